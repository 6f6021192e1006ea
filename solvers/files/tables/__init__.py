"""From a sheet to typed rows, for any class of row."""
