"""Drills in which the trainee says what each train does."""
