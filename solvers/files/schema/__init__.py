"""The tables and columns of the format, and the names that people give them."""
