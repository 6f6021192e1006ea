"""Timetables as railways print them, with a column or a row for each train."""
