"""From the sheets of a case to a `Case`."""
