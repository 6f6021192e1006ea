"""Writing the generated tables of the bundled cases."""

import csv
from io import StringIO
from pathlib import Path


def as_csv(rows: list[dict[str, object]]) -> str:
    text = StringIO()
    writer = csv.DictWriter(text, fieldnames=rows[0], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def write_tables(folder: Path, tables: dict[str, str]) -> None:
    folder.mkdir(exist_ok=True)
    for name, text in tables.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")


def stale_files(folder: Path, tables: dict[str, str]) -> list[str]:
    """The names of the files that are not what a generator would write."""
    return [
        name
        for name, text in tables.items()
        if (folder / name).read_text(encoding="utf-8").splitlines() != text.splitlines()
    ]
