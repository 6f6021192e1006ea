"""Passenger counts, in the shapes that operators publish them."""
