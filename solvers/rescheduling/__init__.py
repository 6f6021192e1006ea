"""Rescheduling on the clock: holds, the order of trains, diversions, cancellations and turns.

Its public face is `solvers.response`.
"""
