"""What a timetable does not say, estimated from it: tracks, speeds, passengers and costs."""
