"""Briefings for managers."""
