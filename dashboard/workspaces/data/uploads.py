"""Files that a page has sent, and the case in them. Nothing is stored until the user accepts it."""

from collections import OrderedDict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from pathlib import PurePath
from threading import Lock
from typing import Annotated

from pydantic import BeforeValidator, Field

from dashboard.jobs import Job
from dashboard.state import AppContext, CaseRequest, Request
from dashboard.workspaces.data.matrix import MatrixChoices, MatrixUpload
from solvers.files import (
    Layout,
    PrintedSheet,
    ProblemLog,
    Sheet,
    SheetOverride,
    UnreadableSheet,
    gtfs,
    matrices_in,
    read_case,
    recognise,
    sheets_in,
)
from solvers.files.writing import case_tables, sheet_of
from solvers.railway import Case, InputError, Problem

MOST_UPLOAD_MB = 512
AS_HEADED = "*"
"""The choice for a column of counts that its own heading describes."""
_UPLOADS_KEPT = 4
_BLANK_IS_NONE = BeforeValidator(lambda value: value or None)


class SheetChoice(Request):
    table: str
    header: int | None = None
    columns: dict[int, str] = Field(default_factory=dict)
    """What each column means, by its position."""


class UploadRequest(Request):
    """Some uploaded files, and what the user has chosen in their preview."""

    tab: str
    token: str
    step: str = ""
    """Differs for each preview."""
    sheets: dict[str, SheetChoice] = Field(default_factory=dict)
    keeping: Annotated[CaseRequest | None, _BLANK_IS_NONE] = None
    """The case whose other tables are kept."""
    open: CaseRequest | None = None
    """The case that a matrix of journeys is for. Without it, no sheet is read as a matrix."""
    matrix: MatrixChoices = MatrixChoices()
    year: Annotated[int | None, _BLANK_IS_NONE] = None
    zone: str = ""
    add_stations: bool = False
    day: Annotated[date | None, _BLANK_IS_NONE] = None
    start: Annotated[float | None, _BLANK_IS_NONE] = None
    end: Annotated[float | None, _BLANK_IS_NONE] = None


@dataclass(frozen=True, eq=False)
class Upload:
    files: Mapping[str, bytes]

    @property
    def name(self) -> str:
        return PurePath(next(iter(self.files))).stem if len(self.files) == 1 else "My railway"

    @cached_property
    def sheets(self) -> list[Sheet | UnreadableSheet]:
        return sheets_in(self.files)

    @cached_property
    def feed(self) -> gtfs.Feed | None:
        return gtfs.Feed(self.sheets, self.name) if gtfs.is_feed(self.sheets) else None

    @cached_property
    def has_matrix(self) -> bool:
        """Whether it has a matrix of journeys, and no track that would make it a case."""
        matrices = [place.sheet for place in matrices_in(self.sheets)]
        others = [sheet for sheet in self.sheets if sheet not in matrices]
        return bool(matrices) and not recognise(others, {}, ProblemLog()).tables["segments"]

    def printed(self, asked: UploadRequest) -> list[PrintedSheet]:
        """The sheets that are read as printed timetables."""
        return recognise(self.sheets, _choices(asked), ProblemLog()).printed

    def layouts(self, asked: UploadRequest) -> dict[str, tuple[str, Layout]]:
        """For each sheet that is read, by its source: as which table, and how."""
        found = recognise(self.sheets, _choices(asked), ProblemLog())
        tables = {**found.tables, "segments": [*found.tables["segments"], *found.limits]}
        return {x.sheet.source: (table, x) for table, layouts in tables.items() for x in layouts}


class Uploads:
    """The last few uploads, each under a token that its page chose."""

    def __init__(self, context: AppContext) -> None:
        self._context, self._lock = context, Lock()
        self._uploads: OrderedDict[str, Upload] = OrderedDict()

    def add(self, token: str, name: str, content: bytes) -> None:
        with self._lock:
            files = {**self._uploads.get(token, Upload({})).files, name: content}
            if sum(map(len, files.values())) > MOST_UPLOAD_MB * 2**20:
                raise too_large()
            self._uploads[token] = Upload(files)
            self._uploads.move_to_end(token)
            while len(self._uploads) > _UPLOADS_KEPT:
                self._uploads.popitem(last=False)

    def forget(self, token: str) -> None:
        with self._lock:
            self._uploads.pop(token, None)

    def get(self, token: str) -> Upload:
        if upload := self._uploads.get(token):
            return upload
        raise InputError([Problem("The server no longer has these files.", "Drop them again.")])

    def matrix(self, asked: UploadRequest) -> MatrixUpload | None:
        """The upload as journeys for the open case, unless it is a railway of its own."""
        upload = self.get(asked.token)
        if not asked.open or upload.feed or not upload.has_matrix:
            return None
        return MatrixUpload(self._context.case(asked.open), upload.sheets, asked.matrix)

    def read(self, asked: UploadRequest) -> Case:
        """The case in an upload, with the user's choices. Raises `InputError`."""
        upload = self.get(asked.token)
        base = self._context.case(asked.keeping) if asked.keeping else None

        def work(job: Job) -> Case:
            def progress(share: float, words: str) -> None:
                if job.stop.is_set():
                    raise InputError([Problem("The import was stopped.", "Nothing has changed.")])
                job.report(share, words)

            if matrix := self.matrix(asked):
                return matrix.case()
            if upload.feed is None:
                return _read_tables(upload, asked, base)
            return upload.feed.to_case(asked.day, asked.start, asked.end, progress)

        # The key names the files and does not hold them, so that forgetting them frees them.
        key = "import", repr(asked)
        return self._context.jobs.run(asked.tab, "import", key, work)


def too_large() -> InputError:
    cause = f"The files are larger than the limit of {MOST_UPLOAD_MB} MB."
    return InputError([Problem(cause, "Zip them, or use the command turnout import.")])


def _read_tables(upload: Upload, asked: UploadRequest, base: Case | None) -> Case:
    sheets: Sequence[Sheet | UnreadableSheet] = upload.sheets
    read = partial(
        read_case,
        name=upload.name,
        choices=_choices(asked),
        year=asked.year,
        time_zone=asked.zone,
        day=asked.day,
        add_stations=asked.add_stations,
    )
    if base is None:
        return read(sheets)
    given = {table for table, _ in upload.layouts(asked).values()}
    if upload.printed(asked):
        given |= {"trains", "timetable"}
    kept = [sheet_of(name, table) for name, table in case_tables(base).items() if name not in given]
    case = read([*sheets, *kept])
    name = f"{base.settings.name} with {', '.join(sorted(given)) or 'nothing'} replaced"
    return replace(case, settings=case.settings.model_copy(update={"name": name}))


def _choices(asked: UploadRequest) -> dict[str, SheetOverride]:
    return {
        source: SheetOverride(
            table=chosen.table or None,
            header_row=chosen.header,
            columns={at: name or None for at, name in chosen.columns.items() if name != AS_HEADED},
        )
        for source, chosen in asked.sheets.items()
    }
