"""What every method's result offers: a short printed summary, and a pandas DataFrame."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

Summary = Mapping[str, str | float | None]
"""Figures by their labels. One that is None is not printed."""


class Result(ABC):
    """The base of all results. A dataclass needs `repr=False` to print as its summary."""

    __slots__ = ()

    @abstractmethod
    def to_frame(self) -> "DataFrame":
        """The result as a table, whose columns are the same even if it has no rows."""

    @abstractmethod
    def _summary(self) -> Summary:
        """The status, the main figures and the seconds taken."""

    def __repr__(self) -> str:
        package = type(self).__module__.split(".")[1]
        name = type(self).__name__
        # Five packages have a class called Plan.
        title = f"{package}.{name}" if name == "Plan" else name
        shown = {label: value for label, value in self._summary().items() if value is not None}
        width = max(map(len, shown))
        lines = (f"  {label:<{width}}  {_text(value)}" for label, value in shown.items())
        return "\n".join([title, *lines])


def frame(rows: Iterable[Sequence[object]], columns: Sequence[str]) -> "DataFrame":
    """A DataFrame of some rows. pandas is slow to load, so it is imported only when needed."""
    import pandas as pd

    return pd.DataFrame(list(rows), columns=list(columns))


def attribute_frame(items: Iterable[object], columns: Sequence[str]) -> "DataFrame":
    """A row for each item, with its attributes of those names."""
    return frame(([getattr(item, name) for name in columns] for item in items), columns)


def _text(value: str | float) -> str:
    if isinstance(value, str):
        return value
    # Adding zero turns a rounded -0.0 into 0.0.
    return f"{round(value, 2) + 0:,.2f}".removesuffix(".00")
