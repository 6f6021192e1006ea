"""Numbers as they are written around the world."""

import re
from collections.abc import Callable, Iterable

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<group>[.,' ’])(\d{2,3}(?P=group))*\d{3})"
    r"((?!(?P=group))(?P<mark>[.,])(?P<fraction>\d*))?"
)
_OTHER_MARK = {".": ",", ",": "."}

IsDecimal = Callable[[str, str], bool | None]
"""For a number such as 1,234 and the mark in it: whether that is a decimal mark, if known."""


class TwoReadingsError(ValueError):
    """A number whose one mark could set off decimals or thousands."""

    def __init__(self, mark: str) -> None:
        super().__init__(mark)
        self.mark = mark


def parse_number(text: str, is_decimal: IsDecimal) -> float:
    """The value of a number. Raises `ValueError` if the text is not one."""
    if two_ways := _TWO_WAYS.fullmatch(text):
        mark = two_ways[1]
        if (verdict := is_decimal(text, mark)) is None:
            raise TwoReadingsError(mark)
        return float(text.replace(mark, "." if verdict else ""))
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        whole = grouped["whole"].replace(grouped["group"], "")
        return float(f"{whole}.{grouped['fraction'] or 0}")
    raise ValueError(text)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that are proven by numbers which can be read in only one way."""
    marks: set[str] = set()
    for text in texts:
        if _TWO_WAYS.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks.update(mark for mark in ".," if mark in text)
        elif (grouped := _GROUPED.fullmatch(text)) and (
            mark := grouped["mark"] or _OTHER_MARK.get(grouped["group"])
        ):
            marks.add(mark)
    return marks


def judge_mark(mark: str, *, proven: set[str], separator: str, whole: bool) -> bool | None:
    """Whether the mark in a number such as 1.234 is a decimal mark; None if that is open."""
    # Decimal points are the rule where commas separate cells, and in a workbook's number cells.
    if mark == "." and separator in (",", ""):
        return None if proven == {","} else True
    # A workbook's number cells say nothing of how its text cells were typed.
    evidence = proven if separator else proven - {"."}
    if len(evidence) == 1:
        return mark in evidence
    return False if whole else None
