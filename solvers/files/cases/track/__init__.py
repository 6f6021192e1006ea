"""Making the track of a case that has no segments, from its timetable or its kilometre posts."""
