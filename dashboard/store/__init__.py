"""Where cases and named scenarios are kept."""
