"""Where cases, named scenarios, drills and attempts at them are kept."""
