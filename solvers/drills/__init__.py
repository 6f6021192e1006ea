"""Drills for trainees."""
