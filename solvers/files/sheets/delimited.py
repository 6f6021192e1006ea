"""Text files of separated values."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import PurePosixPath

from solvers.files.problem_log import refusal
from solvers.files.schema.headings import is_heading
from solvers.files.sheets.decoding import decode
from solvers.files.sheets.formulas import has_guards_or_errors, unguarded
from solvers.files.sheets.limits import check_rows
from solvers.files.sheets.sheet import Line, Sheet, tidy

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*(?=\s*$)", re.MULTILINE)
_SAMPLE_CHARACTERS = 32_768
_SAMPLE_ROWS = 30
_TWO_NAMES = re.compile(r"(\w+),(\w+)[,\r\n]")

# A long route passes the default of 131,072 characters. Windows takes no more than 31 bits.
csv.field_size_limit(2**31 - 1)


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
        separator = _separator(text[:_SAMPLE_CHARACTERS])
    text = _without_padding(text, separator)
    lines = partial(_lines, text.encode(), separator, file, _cleaning(text, separator))
    name = PurePosixPath(file).stem
    return Sheet(source=file, name=name, lines=lines, separator=separator, notes=notes)


def _separator(sample: str) -> str:
    if (names := _TWO_NAMES.match(sample)) and all(map(is_heading, names.groups())):
        return ","
    return max(_SEPARATORS, key=partial(_fitness, sample))


def _without_padding(text: str, separator: str) -> str:
    """Strict parsing finds unclosed quotes, but would also refuse spaces after a closing one."""
    edge = rf"[{re.escape(separator)}\r\n]"
    if not re.search(rf'" +(?:{edge}|\Z)', text):
        return text
    return re.sub(rf'((?:\A|(?<={edge})) *+"(?:[^"]++|"")*+") *(?={edge}|\Z)', r"\1", text)


def _fitness(sample: str, separator: str) -> tuple[int, int]:
    """How well a separator splits the text: into known headings, and into rows of one width."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    rows = [row for row in islice(reader, _SAMPLE_ROWS) if len(row) > 1]
    headings = max((sum(map(is_heading, row)) for row in rows), default=0)
    return headings, max(Counter(map(len, rows)).values(), default=0)


def _cleaning(text: str, separator: str) -> Callable[[str], str] | None:
    """What has to be done to each cell, which in most large files is nothing."""
    if has_guards_or_errors(text):
        return lambda cell: unguarded(cell.strip())
    # The reader itself drops the spaces at the start of a cell.
    signs = {'"', " \n", f" {separator}", "\t", "\v", "\f"} - {separator}
    is_trim = text.isascii() and not text.endswith(" ") and not any(s in text for s in signs)
    return None if is_trim else str.strip


def _lines(
    utf8: bytes, separator: str, file: str, clean: Callable[[str], str] | None
) -> Iterator[Line]:
    # A StringIO would copy the whole text at four bytes a character.
    stream = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            cells = list(map(clean, row)) if clean else row
            if any(cells):
                yield number, cells
    except csv.Error:
        cause = "A cell opens with a quotation mark that is not closed at the cell's end."
        remedy = 'Close the quote or remove it. Within quotes, write a quotation mark as "".'
        raise refusal(file, cause, remedy, number + 1) from None
