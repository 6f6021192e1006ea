"""The failed formulas of an xls workbook, which calamine gives as blank cells.

The workbook is a stream of records ([MS-XLS]) within a compound file ([MS-CFB]).
"""

import struct
from collections.abc import Iterator, Sequence
from itertools import islice

from solvers.files.sheets.formulas import Failures, FormulaFailure
from solvers.files.sheets.limits import check_area

_SHEET, _END, _FORMULA, _CONSTANT = 0x85, 0x0A, 0x06, 0x205
_PASSWORD = 0x2F
# The others are numbers and text, each in its several forms.
_CELLS = {_FORMULA, _CONSTANT, 0x203, 0x27E, 0xBD, 0x204, 0xFD}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_ENTRY = struct.Struct("<64sH50xII4x")
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_SECTOR_SHIFTS = (9, 12)


def survey(file: str, data: bytes) -> list[Failures]:
    """The failed formulas of each sheet, in the workbook's order. Refuses one that is too large."""
    stream = _workbook_stream(data)
    records = list(_records(stream, 0))
    if any(kind == _PASSWORD for kind, _ in records):
        return []
    starts = [int.from_bytes(body[:4], "little") for kind, body in records if kind == _SHEET]
    for start in starts:
        bodies = (body for kind, body in _records(stream, start) if kind in _CELLS)
        if cells := [struct.unpack_from("<HH", body) for body in bodies]:
            rows, columns = zip(*cells, strict=True)
            check_area(file, max(rows) + 1, max(columns) + 1, len(cells))
    return [dict(_failures(stream, start)) for start in starts]


def _failures(stream: bytes, start: int) -> Iterator[tuple[tuple[int, int], FormulaFailure]]:
    for kind, body in _records(stream, start):
        if kind == _FORMULA and body[6:7] == b"\2" and body[12:14] == b"\xff\xff":
            code = body[8]
        elif kind == _CONSTANT and body[7:8] == b"\1":
            code = body[6]
        else:
            continue
        row, column = struct.unpack_from("<HH", body)
        yield (row, column), FormulaFailure(_ERRORS.get(code, "#N/A"))


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    shift, directory, small_table, more_index = struct.unpack_from("<30xH16xI8xI4xI", data)
    if shift not in _SECTOR_SHIFTS:
        return b""
    sectors = _split(data, 1 << shift)[1:]
    index = _numbers(data[76:512])
    for _ in sectors:
        if more_index >= len(sectors) or not _numbers(sectors[more_index]):
            break
        *further, more_index = _numbers(sectors[more_index])
        index += further
    table = _numbers(b"".join(sectors[at] for at in index if at < len(sectors)))
    entries = list(_ENTRY.iter_unpack(_chain(sectors, table, directory)))
    for name, length, start, size in entries:
        if name[: length - 2].decode("utf-16-le", "replace") in ("Workbook", "Book"):
            if size < _SMALL_STREAM:
                small = _split(_chain(sectors, table, entries[0][2]), _SMALL_SECTOR)
                sectors, table = small, _numbers(_chain(sectors, table, small_table))
            return _chain(sectors, table, start)[:size]
    return b""


def _chain(sectors: Sequence[bytes], table: Sequence[int], start: int) -> bytes:
    def parts(at: int) -> Iterator[bytes]:
        while at < min(len(sectors), len(table)):
            yield sectors[at]
            at = table[at]

    # The chain of a damaged file may be a loop.
    return b"".join(islice(parts(start), len(sectors)))


def _split(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))
