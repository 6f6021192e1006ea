"""Finding a case by path or by name."""

import csv
import os
from pathlib import Path
from typing import Any, get_origin

from solvers.railway import Case, InputError, Problem, Settings
from solvers.railway.clock import parse_clock
from solvers.railway.fields import Record
from solvers.railway.validation import TABLES


def bundled_cases() -> dict[str, Path]:
    """The folders of the cases that come with Turnout, by name."""
    package = Path(__file__).resolve().parents[1]
    data = package / "data" if (package / "data").is_dir() else package.parent / "data"
    return {file.parent.name: file.parent for file in sorted(data.glob("*/settings.csv"))}


def load_case(source: str | os.PathLike[str]) -> Case:
    """Read a folder of CSV tables, or the bundled case of that name."""
    folder = Path(source) if Path(source).is_dir() else bundled_cases().get(str(source))
    if folder is None:
        raise InputError([Problem(f'There is no case "{source}".', "Check the path.")])
    tables: dict[str, Any] = {
        name: [_record(record, row) for row in _rows(folder / f"{name}.csv")]
        for name, record in TABLES.items()
    }
    pairs = {row["key"]: row["value"] for row in _rows(folder / "settings.csv")}
    return Case(settings=_record(Settings, {"name": folder.name, **pairs}), **tables)


def _rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text("utf-8").splitlines())) if file.exists() else []


def _record(record: type[Record], row: dict[str, str]) -> Any:
    values: dict[str, object] = {}
    for name, field in record.model_fields.items():
        if text := row.get(field.alias or name):
            if get_origin(field.annotation) is tuple:
                values[name] = text.split("|")
            else:
                values[name] = parse_clock(text) if "IsClock" in repr(field) else text
    return record.model_validate(values)
