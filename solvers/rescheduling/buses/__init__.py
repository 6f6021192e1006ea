"""Replacement buses: which stations they link, when they leave, and who rides them."""
