"""Making the rows of a national timetable, which are too many to make one by one."""

import gc
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from pydantic import TypeAdapter

from solvers.railway.fields import Record

R = TypeVar("R", bound=Record)


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """For work that keeps millions of small objects, which Python would search again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def validated(record: type[R], rows: Iterable[Mapping[str, object]]) -> list[R]:
    """Each row as a record. The first that is faulty raises pydantic's `ValidationError`."""
    validate = TypeAdapter(record).validator.validate_python
    # The set of the columns that were given is most of a record's memory, so alike rows share it.
    given: dict[tuple[str, ...], set[str]] = {}
    records = []
    for values in rows:
        made = validate(values)
        shared = given.setdefault(tuple(values), made.__pydantic_fields_set__)
        object.__setattr__(made, "__pydantic_fields_set__", shared)
        records.append(made)
    return records
