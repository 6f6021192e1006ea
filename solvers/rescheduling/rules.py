"""The margins that a timed plan keeps, in minutes."""

CLEAR_MIN = 1.0
"""A station track is free again this long after a train leaves."""
CRAWL_MIN = 3.0
"""The most that a train loses between two stations. For longer, it is held at a platform."""
REVERSAL_MIN = 10.0
"""What a diverted train loses where it must change direction."""
USUAL_TURN_MIN = 10.0
"""From a set's arrival to its next departure, where its type gives no time."""
NOTICEABLE_MIN = 1.0
"""A shorter wait is left to the signals, and needs no order."""
LATE_MIN = 1e-4
"""A train that arrives less late than this is on time."""
TOUCH_MIN = 1e-6
"""Times that differ by less are the same."""
