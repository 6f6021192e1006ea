"""From the text of one cell to its value."""

import math
import re
import sys
import unicodedata
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from solvers.files.problem_log import quoted
from solvers.files.schema.columns import Column
from solvers.files.schema.headings import HeadingMeaning
from solvers.files.schema.vocabulary import key
from solvers.files.sheets.formulas import UNCALCULATED, FormulaFailure
from solvers.files.tables.dates import TwoOrdersError, split_date
from solvers.files.tables.lists import split_list
from solvers.files.tables.numbers import IsDecimal, TwoReadingsError, parse_number
from solvers.railway.problems import suggestion
from solvers.railway.times import DAY_MIN, parse_clock

_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "1,0", "ja", "wahr", "oui", "是"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "0,0", "nein", "falsch", "non"), False),
    "否": False,
}
_WITH_UNIT = re.compile(r"(.*\d) ?([a-z/%]+)", re.IGNORECASE)
_TIME = re.compile(
    r"(?:(?P<days>\d{1,3}) days?,? )?(?P<clock>\d+[:h]\d\d(?::\d\d(?:[.,]0+)?)?|\d+(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
)
_NEXT_DAYS = re.compile(r"(?<=[\dm.]) ?\(?\+(\d)d?\)?$")
_NO_TIME = {"", "0", "na", "none", "null", "nan", "source", "origin", "start", "starts", "first"}
_NO_TIME |= {"destination", "dest", "dstn", "src", "end", "ends", "last"}
_CHAINAGE = re.compile(r"(?:[dp]?km? ?)?(\d+)\+(\d{3})", re.IGNORECASE)
_NOON_MIN = DAY_MIN // 2
_ZONE = re.compile(r" ?(?:z|utc|gmt|(?:utc|gmt)?[+-](?:0\d|1[0-4])(?::?[034][05])?)$")
_CLEAN_MOMENT = re.compile(r"\d{4}-\d\d-\d\d[ T](?:[01]\d|2[0-3]):\d\d(?::\d\d)?", re.ASCII)
_FRACTION = re.compile(r"(?<=:\d\d:\d\d)[.,](\d+)")


class CellError(ValueError):
    """Text that is not a value of its column."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(f"{cause} {remedy}")
        self.cause, self.remedy = cause, remedy


def is_no_time(text: str) -> bool:
    """Whether a timetable's cell only marks that there is no time, as at a train's ends."""
    return not isinstance(text, FormulaFailure) and key(text) in _NO_TIME


def parse_cell(
    text: str,
    meaning: HeadingMeaning,
    is_decimal: IsDecimal,
    day_orders: Callable[[], set[bool]] = set,
) -> object:
    """The value of a cell that is not blank. Its range is for the row's class to check."""
    column = meaning.column
    if isinstance(text, FormulaFailure):
        raise _failed_formula(text)
    match column.kind:
        case "text":
            # Many rows name each id. One copy of it saves memory, and is found sooner.
            return sys.intern(str(text))
        case "list":
            return split_list(text)
        case "choice":
            return _choice(text, column)
        case "yes/no":
            return _yes_or_no(text, column)
        case "time":
            return parse_time(text, column)
        case "date":
            return _date(text, column, day_orders)
        case "date and time":
            return parse_moment(text, column, day_orders)
        case "number" | "whole number":
            return _number(text, meaning, is_decimal)


def _failed_formula(shown: FormulaFailure) -> CellError:
    if shown == UNCALCULATED:
        cause = "The cell has a formula that was never calculated."
        return CellError(cause, "Open the workbook in a spreadsheet, and save it again.")
    return CellError(f"The cell shows the error {shown}.", "Mend its formula, or type the value.")


def _choice(text: str, column: Column) -> str:
    for choice in column.choices:
        if key(text) in (key(choice), key(f"{column.name} {choice}")):
            return choice
    remedy = column.remedy(f"one of: {', '.join(column.choices)}")
    raise CellError(f"{quoted(text)} is not known.", suggestion(text, column.choices) + remedy)


def _yes_or_no(text: str, column: Column) -> bool:
    if (answer := _YES_NO.get(narrowed(text).casefold())) is None:
        raise CellError(f"{quoted(text)} is neither yes nor no.", column.remedy("yes or no"))
    return answer


def parse_time(text: str, column: Column, *, zoned: bool = False) -> float:
    """Minutes after midnight. If `zoned`, an offset from UTC may follow, and is dropped."""
    refused = CellError(f"{quoted(text)} is not a time.", column.remedy("it as HH:MM, like 08:05"))
    plain = narrowed(text).lower().strip("'")
    plain, *later = _NEXT_DAYS.split(_ZONE.sub("", plain) if zoned else plain)
    if not (parts := _TIME.fullmatch(plain)):
        raise refused
    clock = ":".join([*re.findall(r"\d+", parts["clock"]), "00"][:3])
    try:
        minutes = parse_clock(clock)
    except ValueError:
        raise refused from None
    if parts["half"]:
        if minutes >= (DAY_MIN if parts["half"] == "p" else _NOON_MIN + 60):
            raise refused
        minutes = minutes % _NOON_MIN + (_NOON_MIN if parts["half"] == "p" else 0)
    return minutes + DAY_MIN * int(parts["days"] or (later[0] if later else 0))


def _date(text: str, column: Column, day_orders: Callable[[], set[bool]]) -> date:
    moment = parse_moment(text, column, day_orders)
    if moment.time() != time():
        raise CellError(f"{quoted(text)} has a time of day.", column.remedy("the date alone"))
    return moment.date()


def parse_moment(text: str, column: Column, day_orders: Callable[[], set[bool]]) -> datetime:
    """A date and a time as the local clock showed it, whatever zone follows."""
    try:
        if _CLEAN_MOMENT.fullmatch(text):  # Many times faster, for a year of counts.
            return datetime.fromisoformat(text)
        day, clock = split_date(narrowed(text), day_orders)
        fraction = _FRACTION.search(clock)
        minutes = parse_time(_FRACTION.sub("", _ZONE.sub("", clock)), column) if clock else 0
        since_midnight = timedelta(
            minutes=minutes, seconds=float(f".{fraction[1]}") if fraction else 0
        )
        return datetime.combine(day, time()) + since_midnight
    except TwoOrdersError as error:
        one, other = error.readings
        cause = (
            f"{quoted(text)} is ambiguous: it could be {one.day} {one:%B} or {other.day} "
            f"{other:%B}, and the column's other dates do not settle whether the day comes first."
        )
        raise CellError(cause, f"Write the date as {one} or {other}.") from None
    except (ValueError, OverflowError):
        example = "2024-12-31" if column.kind == "date" else "2024-12-31 08:00"
        cause = f"{quoted(text)} is not a {column.kind}."
        raise CellError(cause, column.remedy(f"it like {example}")) from None


def _number(text: str, meaning: HeadingMeaning, is_decimal: IsDecimal) -> float:
    column, digits, factor = meaning.column, narrowed(text), meaning.factor
    if column.name == "km" and (post := _CHAINAGE.fullmatch(digits)):
        return float(f"{post[1]}.{post[2]}")
    if (parts := _WITH_UNIT.fullmatch(digits)) and key(parts[2]) in column.units:
        digits, factor = parts[1], column.units[key(parts[2])]
    try:
        value = parse_number(digits, is_decimal)
    except TwoReadingsError as error:
        large, small = digits.replace(error.mark, ""), digits.replace(error.mark, ".")
        cause = f"{quoted(text)} is ambiguous: its mark could set off thousands or decimals."
        raise CellError(cause, f"Write {large}, or {small}0 with a fourth decimal.") from None
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise CellError(f"{quoted(text)} is not a number.", column.remedy(f"a {column.kind}"))
    if column.kind == "whole number":
        if not value.is_integer():
            raise CellError(f"{text} is not a whole number.", column.remedy("a whole number"))
        return int(value)
    # Rounding sheds the binary dust of converting, so that 700 m is exactly 0.7 km.
    return value if factor == 1 else round(value * factor, 9)


def narrowed(text: str) -> str:
    """Full-width digits and a typeset minus as their plain forms."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")
