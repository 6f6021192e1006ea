"""Rescheduling on the clock: holds, order, diversions, cancellations and turning short."""
