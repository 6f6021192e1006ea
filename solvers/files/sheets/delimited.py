"""Text files of separated values."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import PurePosixPath

from solvers.files.report import refusal
from solvers.files.schema.headings import is_heading
from solvers.files.sheets.decoding import decode
from solvers.files.sheets.limits import check_rows
from solvers.files.sheets.sheet import Line, Sheet, tidy

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*(?=\s*$)", re.MULTILINE)
_SAMPLE_CHARACTERS = 32_768
_SAMPLE_ROWS = 30


def read_delimited(file: str, data: bytes) -> Sheet:
    """The sheet in a text file, whatever its encoding and separator."""
    check_rows(file, max(data.count(b"\n"), data.count(b"\r")))
    text, notes = decode(data, file)
    text = tidy(text)
    if text.startswith("```"):
        text = _CODE_FENCE.sub("", text)
    if not text.strip():
        raise refusal(file, "The file is empty.", "Export it again, or remove it.")
    if declared := _SEPARATOR_LINE.match(text):
        # A spreadsheet hides this line, so it does not count as a row.
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=partial(_fitness, text[:_SAMPLE_CHARACTERS]))
    # Strict parsing finds unclosed quotes, but would also refuse padding after a closing one.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\r\n]|\Z)', '"', text)
    lines = partial(_lines, text.encode(), separator, file)
    name = PurePosixPath(file).stem
    return Sheet(source=file, name=name, lines=lines, separator=separator, notes=notes)


def _fitness(sample: str, separator: str) -> tuple[int, int]:
    """How well a separator splits the text: into known headings, and into rows of one width."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    rows = [row for row in islice(reader, _SAMPLE_ROWS) if len(row) > 1]
    headings = max((sum(map(is_heading, row)) for row in rows), default=0)
    return headings, max(Counter(map(len, rows)).values(), default=0)


def _lines(utf8: bytes, separator: str, file: str) -> Iterator[Line]:
    # A StringIO would copy the whole text at four bytes a character.
    stream = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            cells = list(map(str.strip, row))
            if any(cells):
                yield number, cells
    except csv.Error:
        cause = "A cell opens with a quotation mark that is not closed at the cell's end."
        remedy = 'Close the quote or remove it. Within quotes, write a quotation mark as "".'
        raise refusal(file, cause, remedy, number + 1) from None
