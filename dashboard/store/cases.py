"""The cases that one server offers: bundled, stored, and the one it was started with.

Pages refer to a case by id and *version*. A version never changes, so a tab keeps getting answers
that match its map while another tab edits the case.
"""

from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from threading import Lock

from dashboard.store.database import ConflictError, DamagedCaseError, Database, new_id
from solvers.files import bundled_cases, load_case
from solvers.railway import Case, InputError, Problem

DEFAULT_CASE = "eastern-china"
_VERSIONS_IN_MEMORY = 12


class CaseRepository:
    def __init__(self, database: Database, source: str | None = None) -> None:
        self.database = database
        self._bundled = bundled_cases()
        self._paths = dict(self._bundled)
        self._loaded: OrderedDict[tuple[str, str], Case] = OrderedDict()
        self._saved_at: dict[tuple[str, str], str] = {}
        self._lock = Lock()
        self.opening = source or DEFAULT_CASE
        """The id of the case that a new page shows."""
        if source and (path := Path(source).resolve()).exists():
            self.opening = f"file-{_digest(path)}"
            self._paths[self.opening] = path
        elif self.opening not in self._paths:
            load_case(self.opening)  # Raises, naming the bundled cases.

    def titles(self) -> list[tuple[str, str]]:
        """Each case's id and title: the opening one, the user's own, then the other examples."""
        stored = self.database.case_names()
        for case_id in self.database.damaged_cases() & stored.keys():
            stored[case_id] += " (damaged)"
        ids = dict.fromkeys([self.opening, *stored, *self._paths])
        return [(name, stored[name] if name in stored else self._title(name)) for name in ids]

    def is_stored(self, case_id: str) -> bool:
        return case_id not in self._paths

    def latest(self, case_id: str) -> str:
        """The newest version: a stored case's revision, or a stamp of a case's files."""
        if path := self._paths.get(case_id):
            files = sorted(path.glob("*")) if path.is_dir() else [path]
            return _digest([(file, file.stat().st_mtime_ns) for file in files if file.exists()])
        if revisions := self._revisions(case_id):
            return str(max(revisions))
        raise InputError([Problem("This case has been deleted.", "Choose another at the top.")])

    def has(self, case_id: str, version: str | None) -> bool:
        """Whether a version can still be had."""
        revisions = list(map(str, self._revisions(case_id)))
        return (case_id, version) in self._loaded or version in revisions

    def before(self, case_id: str, version: str) -> list[tuple[str, str]]:
        """The earlier versions that are still kept, the latest first, with when they were saved."""
        kept = self.database.revisions(case_id)
        return [(str(number), at) for number, at in kept.items() if number < int(version)]

    def last_sound(self, case_id: str) -> tuple[str, str] | None:
        """The newest version of a stored case that is not damaged, with when it was saved."""
        for number, saved_at in self._revisions(case_id).items():
            with suppress(DamagedCaseError):
                self.get(case_id, str(number))
                return str(number), saved_at
        return None

    def get(self, case_id: str, version: str | None = None) -> Case:
        """A version of a case, by default the newest. Raises `InputError` if there is none."""
        version = version or self.latest(case_id)
        return self._remembered((case_id, version), lambda: self._load(case_id, version))

    def add(self, case: Case) -> str:
        """Store a new case, and give its id."""
        self.replace(case_id := new_id(), "0", case)
        return case_id

    def replace(self, case_id: str, version: str, case: Case) -> None:
        """Store the version after `version`. Raises `ConflictError` if that is not the newest."""
        revision = self.database.save_case(case_id, case, replaces=int(version))
        self._revisions(case_id)
        self._remembered((case_id, str(revision)), lambda: case)

    def lasting(self, case_id: str, version: str) -> str:
        """The id under which a case is still there after a restart. One from files is copied."""
        if case_id in self._bundled:
            return case_id
        if self.is_stored(case_id):
            self.latest(case_id)
            return case_id
        with suppress(ConflictError):  # This version has its copy already.
            self.replace(version, "0", self.get(case_id, version))
        return version

    def _revisions(self, case_id: str) -> dict[int, str]:
        """Those that are stored. It forgets any in memory whose number another save has taken.

        That can happen when a backup brings back a case that was deleted.
        """
        kept = self.database.revisions(case_id)
        with self._lock:
            for number, saved_at in kept.items():
                key = case_id, str(number)
                if self._saved_at.get(key, saved_at) != saved_at:
                    self._loaded.pop(key, None)
                self._saved_at[key] = saved_at
        return kept

    def _load(self, case_id: str, version: str) -> Case:
        if self.is_stored(case_id):
            self._revisions(case_id)
            if case := self.database.case(case_id, int(version)):
                return case
        elif version == self.latest(case_id):
            return load_case(self._paths[case_id])
        cause = "The case has changed since this page opened it."
        raise InputError([Problem(cause, "Reload the page.")])

    def _remembered(self, key: tuple[str, str], load: Callable[[], Case]) -> Case:
        # Loading happens outside the lock, so that a large case does not hold up the others.
        case = self._loaded.get(key) or load()
        with self._lock:
            case = self._loaded.setdefault(key, case)
            self._loaded.move_to_end(key)
            while len(self._loaded) > _VERSIONS_IN_MEMORY:
                self._loaded.popitem(last=False)
        return case

    def _title(self, case_id: str) -> str:
        try:
            return self.get(case_id).settings.name
        except InputError:
            return self._paths[case_id].name


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:12]
