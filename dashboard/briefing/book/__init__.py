"""The contingency book as one HTML file: an index, and a sheet of A4 for each plan."""

from dashboard.briefing.book.document import html_book
from dashboard.briefing.book.words import LOSSES, PERIODS, stretch_name, turning_place_words

__all__ = ["LOSSES", "PERIODS", "html_book", "stretch_name", "turning_place_words"]
