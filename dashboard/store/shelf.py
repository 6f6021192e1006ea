"""The cases that one server offers. Pages refer to them by id."""

from hashlib import sha256
from pathlib import Path
from threading import Lock

from solvers.files import bundled_cases, load_case
from solvers.railway import Case, InputError, Problem

DEFAULT_CASE = "eastern-china"


class Shelf:
    """The bundled cases, and the one that the server was started with."""

    def __init__(self, source: str | None = None) -> None:
        self._paths = bundled_cases()
        self._loaded: dict[str, tuple[object, Case]] = {}
        self._lock = Lock()
        self.opening = source or DEFAULT_CASE
        """The id of the case that a new page shows."""
        if source and Path(source).exists():
            path = Path(source).resolve()
            self.opening = f"file-{sha256(bytes(path)).hexdigest()[:10]}"
            self._paths = {self.opening: path, **self._paths}
        elif self.opening not in self._paths:
            load_case(self.opening)  # Raises, naming the bundled cases.

    def titles(self) -> dict[str, str]:
        """Each case's title by id, the opening one first."""
        names = dict.fromkeys([self.opening, *self._paths])
        return {name: self._title(name) for name in names}

    def open(self, case_id: str) -> Case:
        """The case as its files now stand. Raises `InputError` if they cannot be used."""
        if case_id not in self._paths:
            raise InputError([Problem("This server does not have that case.", "Choose another.")])
        path = self._paths[case_id]
        files = sorted(path.rglob("*")) if path.is_dir() else [path]
        stamp = [(file, file.stat().st_mtime_ns) for file in files if file.is_file()]
        with self._lock:
            if case_id not in self._loaded or self._loaded[case_id][0] != stamp:
                self._loaded.pop(case_id, None)
                self._loaded[case_id] = stamp, load_case(path)
            return self._loaded[case_id][1]

    def __getitem__(self, case_id: str) -> Case:
        """The case as it was last opened, which is the one that pages have drawn."""
        loaded = self._loaded.get(case_id)
        return loaded[1] if loaded else self.open(case_id)

    def _title(self, case_id: str) -> str:
        try:
            return self[case_id].settings.name
        except InputError:
            return self._paths[case_id].name
