"""Journeys from a station-by-station matrix for one day, or from a daily total."""
