"""The contingency book: a checked plan, made in advance, for losing each stretch of line."""

from solvers.book.compiling import Book, compile_book
from solvers.book.pages import Page
from solvers.book.situations import Situation
from solvers.book.turning_places import TurningPlace

# isort: split
# For the application only. These names are not public, and may change.
from solvers.book.advice_zones import Zone as Zone
from solvers.book.advice_zones import zones as zones
from solvers.book.compiling import DEFAULT_TIME_LIMIT_S as DEFAULT_TIME_LIMIT_S
from solvers.book.journal import BookJournal as BookJournal
from solvers.book.lines import through_lines as through_lines
from solvers.book.patterns import BusLink as BusLink
from solvers.book.patterns import Measure as Measure
from solvers.book.patterns import Service as Service
from solvers.book.patterns import TurningPair as TurningPair
from solvers.book.patterns import bus_links as bus_links
from solvers.book.patterns import bus_starts as bus_starts
from solvers.book.patterns import services as services
from solvers.book.patterns import turning_pairs as turning_pairs
from solvers.book.situations import Stretch as Stretch

__all__ = ["Book", "Page", "Situation", "TurningPlace", "compile_book"]
