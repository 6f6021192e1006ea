"""Turnout's library: railway data, its files, and the methods that plan on it.

The public names are those in `__all__` of `solvers.files`, `solvers.fuzzy`, `solvers.railway`
and each method's package. The modules inside those packages may change.
"""
