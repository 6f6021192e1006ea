"""Keeps the column tables of docs/format.md in step with the row classes. Run it to write them."""

import re
from pathlib import Path

from solvers.files.schema.columns import columns_of, free_column
from solvers.files.schema.sheet_records import SHEET_RECORDS
from solvers.railway import Settings

PAGE = Path(__file__).resolve().parents[2] / "docs" / "format.md"
GENERATED = re.compile(r"(?<=<!-- generated -->\n).*(?=<!-- end generated -->)", re.DOTALL)


def describe(column):
    holds = ", ".join(f"`{choice}`" for choice in column.choices) or column.kind
    if column.refers_to:
        holds = f"{'list of ids' if column.kind == 'list' else 'id'} in `{column.refers_to}`"
    match column.default:
        case bool(answer):
            default = "yes" if answer else "no"
        case int(number) | float(number):
            default = f"{number:g}"
        case _:
            default = ""
    name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
    return f"| {name} | {holds} | {default} | {column.meaning} | {', '.join(column.synonyms)} |"


def current_page():
    lines = []
    for table, record in {**SHEET_RECORDS, "settings": Settings}.items():
        first = "Key" if record is Settings else "Column"
        lines += [f"### {table}", "", record.__doc__, ""]
        lines += [f"| {first} | Holds | Default | Meaning | Also called |", "|---|---|---|---|---|"]
        lines += [*map(describe, columns_of(record).values()), ""]
        if free := free_column(record):
            lines += [free.meaning, ""]
    return GENERATED.sub(lambda _: "\n".join(lines), PAGE.read_text("utf-8"))


def test_the_page_is_up_to_date():
    assert PAGE.read_text("utf-8") == current_page(), "Run: python tests/files/test_format_page.py"


if __name__ == "__main__":
    PAGE.write_text(current_page(), "utf-8")
