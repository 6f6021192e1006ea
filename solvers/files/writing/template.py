"""A workbook to start a case from."""

from typing import Any

from solvers.files.schema.columns import Column, columns_of, free_column
from solvers.files.schema.sheet_records import RECORDS
from solvers.files.schema.vocabulary import READ_ME
from solvers.files.writing.cases import case_tables
from solvers.files.writing.table import Table
from solvers.files.writing.workbook import LAST_ROW, WorkbookWriter
from solvers.railway import Call, Case, Segment, Settings, Station, Train, TrainType
from solvers.railway.costs import DEFAULT_COSTS

_ADVICE = (
    "Each sheet is a table. Replace the made-up rows with yours.",
    "To repath trains, fill in segments and trains.",
    "For plans on the clock, add the timetable, the stations' tracks, the stock and the journeys.",
    "Sheets and columns that you do not need may stay empty.",
    "Point at a heading to see what its column means.",
    "A blank cell takes the default.",
    "Write times as 08:05, or as 24:10 after midnight.",
    "Put a bar between the items of a list: A-B|B-C.",
    "A station's name can be used in place of its id.",
)


def template_bytes() -> bytes:
    """Make a workbook to start a case from.

    Returns:
        An xlsx file with every table and column explained, and a small example to overwrite.
    """
    book = WorkbookWriter()
    book.add(READ_ME, Table(["How to describe your railway"], [[line] for line in _ADVICE]))
    for name, table in case_tables(_example(), complete=True).items():
        columns = list(columns_of(RECORDS[name]).values())
        as_text = [at for at, column in enumerate(columns) if not column.is_numeric]
        sheet = book.add(name, table, as_text)
        for at, column in enumerate(columns):
            _explain(sheet, 0, at, column)
            _offer_choices(sheet, at, column)
        if free := free_column(RECORDS[name]):
            _explain(sheet, 0, len(columns), free)
        if name == "settings":
            for row, setting in enumerate(columns_of(Settings).values(), 1):
                _explain(sheet, row, 0, setting)
    return book.finish()


def _explain(sheet: Any, row: int, at: int, column: Column) -> None:
    need = "required" if column.required else "optional"
    text = f"{column.meaning.replace('`', '')}\n({column.kind}, {need})"
    sheet.write_comment(row, at, text, {"x_scale": 2, "y_scale": 1.2})


def _offer_choices(sheet: Any, at: int, column: Column) -> None:
    if choices := ("yes", "no") if column.kind == "yes/no" else column.choices:
        sheet.data_validation(1, at, LAST_ROW - 1, at, {"validate": "list", "source": [*choices]})


def _example() -> Case:
    """A main line and a longer way round, so that closing a segment diverts the train."""
    places = (("Aston", 0, 1), ("Barton", 2, 1), ("Carlton", 4, 1), ("Dalton", 2, 0))
    lines = (("A", "B", 20), ("B", "C", 25), ("A", "D", 30), ("D", "C", 35))
    return Case(
        settings=Settings(name="My railway"),
        stations=[Station(id=name[0], name=name, x=x, y=y) for name, x, y in places],
        segments=[
            Segment(id=f"{a}-{b}", start=a, end=b, length_km=km, capacity=40) for a, b, km in lines
        ],
        train_types=[TrainType(id="regional", name="Regional", speed_kmh=120)],
        trains=[
            Train(id="101", type="regional", origin="A", destination="C", route=("A-B", "B-C"))
        ],
        timetable=[
            Call(train="101", station="A", departs=480),
            Call(train="101", station="B", arrives=494, departs=495),
            Call(train="101", station="C", arrives=512),
        ],
        costs=DEFAULT_COSTS,
    )
