"""A briefing as a PowerPoint deck. All lengths are in points."""
