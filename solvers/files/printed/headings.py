"""What the lines above and below the times say of each train."""

import re
from collections.abc import Iterator, Sequence

from solvers.files.printed.blocks import Block, PrintedLine
from solvers.files.printed.columns import TrainColumns
from solvers.files.printed.days import Days, days_in_note, days_in_title
from solvers.files.printed.grid import Findings, Place, Remark
from solvers.files.printed.trains import PrintedTrain
from solvers.files.printed.words import caption_of, event_of, half_of, is_train_type
from solvers.files.problem_log import quoted
from solvers.files.sheets.formulas import FormulaFailure
from solvers.files.tables.cells import narrowed
from solvers.files.tables.weekdays import parse_weekdays

_UNUSED = Remark(
    "These titles and headings are not used",
    "Label a row Type, Days or Forms if it gives the trains' types, days or next workings.",
)
_UNKNOWN_DAYS = Remark(
    "These days are not understood, so their trains are taken to run",
    "Write days like Mon-Fri or Sat, or remove the trains that do not run.",
)
_NUMBER = re.compile(r"\w*\d\w*")
# How spreadsheets and data frames may write 101.
_AS_A_NUMBER = re.compile(r"\d+(?:\.0|\.\d+E\+0\d)?", re.ASCII)
_CANCELLED = re.compile(r"cancell?ed", re.IGNORECASE)


def days_of_titles(block: Block, findings: Findings) -> Days | None:
    """The days for which the block's titles say that it holds."""
    days = None
    for line in (*block.texts, *filter(lambda line: _is_title(block, line), block.headings)):
        cells = {block.strip.stations_at: line.label, **line.cells}
        for at, text in cells.items():
            is_above = line.number < block.body[0].number
            if is_above and (named := days_in_title(text)):
                days = named
            elif text and not caption_of(text):
                findings.note(_UNUSED, quoted(text), block.grid.place(line.number, at))
    return days


def headed_train(
    block: Block, columns: TrainColumns, days: Days, findings: Findings
) -> PrintedTrain:
    """A train with no calls yet. It runs on `days` unless its own headings name others."""
    top = block.numbers or block.body[0]
    number, others = _split_number(columns.heading)
    train = PrintedTrain(number, block.grid.place(top.number, columns.first), days=days)
    if isinstance(columns.heading, FormulaFailure):
        cause = f"The cell shows the error {columns.heading}."
        findings.errors.append(train.place.problem(cause, "Type the train's number."))
    for text in others:
        _take_words(train, text, train.place, findings)
    for line, text, place in _headings_of(block, columns):
        if line.caption == "type":
            train.type = " ".join(text.split())
        elif line.caption == "next":
            train.next = _split_number(text)[0]
        elif line.caption == "days":
            if not (named := parse_weekdays(text)):
                findings.note(_UNKNOWN_DAYS, quoted(text), place)
            train.days = (named & days or named) if named else days
        elif text != columns.heading and not event_of(text):
            _take_words(train, text, place, findings)
    return train


def _is_title(block: Block, line: PrintedLine) -> bool:
    """Whether a heading stands alone over the trains' numbers, and so belongs to no one train."""
    is_above = block.numbers is not None and line.number < block.numbers.number
    texts = list(line.cells.values())
    return is_above and len(texts) == 1 and not (line.caption or half_of(texts[0]))


def _headings_of(block: Block, columns: TrainColumns) -> Iterator[tuple[PrintedLine, str, Place]]:
    for line in block.headings:
        if _is_title(block, line):
            continue
        at = next((at for at in columns.events if at in line.cells), None)
        if at is None and _is_banner(block, line):
            at = max((at for at in line.cells if at < columns.first), default=None)
        if at is not None:
            yield line, line.cells[at], block.grid.place(line.number, at)


def _is_banner(block: Block, line: PrintedLine) -> bool:
    """Whether each of a line's cells holds until the next, as cells merged across do."""
    texts = [text for at, text in line.cells.items() if at in block.strip.timed]
    is_above = block.numbers is not None and line.number < block.numbers.number
    are_days = is_above and not line.caption and all(map(days_in_note, texts))
    return are_days or all(map(half_of, texts))


def _take_words(train: PrintedTrain, text: str, place: Place, findings: Findings) -> None:
    if days := days_in_note(text):
        train.days = days & train.days or days
    elif half := half_of(text):
        train.half = half
    elif _CANCELLED.fullmatch(text):
        train.is_cancelled = True
    elif is_train_type(text) and train.type in ("", text):
        train.type = text
    else:
        findings.note(_UNUSED, quoted(text), place)


def _split_number(heading: str) -> tuple[str, Sequence[str]]:
    """A heading of one line is the train's number. Of several, its longest number is."""
    if _AS_A_NUMBER.fullmatch(plain := narrowed(heading)) and float(plain).is_integer():
        return plain if plain.isdigit() else str(int(float(plain))), ()
    lines = [line.strip() for line in heading.splitlines() if line.strip()]
    numbered = [line for line in lines if not is_train_type(line)]
    words = [word for line in numbered for word in _NUMBER.findall(line)]
    if len(lines) < 2 or not words:
        return " ".join(heading.split()), ()
    number = max(words, key=lambda word: sum(map(str.isdigit, word)))
    others = (part.strip() for line in lines for part in line.split(number))
    return number, list(filter(None, others))
