"""From the text of one cell to its value."""

import math
import re
import unicodedata

from solvers.files.report import quoted
from solvers.files.schema.columns import Column
from solvers.files.schema.headings import Meaning
from solvers.files.schema.vocabulary import key
from solvers.files.sheets.xlsx import UNCALCULATED
from solvers.files.tables.numbers import IsDecimal, TwoReadingsError, parse_number
from solvers.railway.clock import DAY_MIN, parse_clock
from solvers.railway.problems import suggestion

_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "1,0", "ja", "wahr", "oui", "是"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "0,0", "nein", "falsch", "non"), False),
    "否": False,
}
_FORMULA_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!)")
_WITH_UNIT = re.compile(r"(.*\d) ?([a-z/%]+)", re.IGNORECASE)
_TIME = re.compile(
    r"(?:(?P<days>\d{1,3}) days?,? )?(?P<clock>\d+[:h]\d\d(?::\d\d(?:[.,]0+)?)?|\d+(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
)
_NOON_MIN = DAY_MIN // 2


class CellError(ValueError):
    """Text that is not a value of its column."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(f"{cause} {remedy}")
        self.cause, self.remedy = cause, remedy


def parse_cell(text: str, meaning: Meaning, is_decimal: IsDecimal) -> object:
    """The value of a cell that is not blank. Its range is for the row's class to check."""
    column = meaning.column
    if text.startswith("#"):
        _refuse_failed_formula(text)
    match column.kind:
        case "text":
            return text
        case "list":
            return tuple(filter(None, map(str.strip, text.split("|"))))
        case "choice":
            return _choice(text, column)
        case "yes/no":
            return _yes_or_no(text, column)
        case "time":
            return _time(text, column)
        case "number" | "whole number":
            return _number(text, meaning, is_decimal)


def _refuse_failed_formula(text: str) -> None:
    if text == UNCALCULATED:
        cause = "The cell has a formula that was never calculated."
        raise CellError(cause, "Open the workbook in a spreadsheet, and save it again.")
    if _FORMULA_ERROR.fullmatch(text):
        raise CellError(f"The cell shows the error {text}.", "Mend its formula, or type the value.")


def _choice(text: str, column: Column) -> str:
    for choice in column.choices:
        if key(text) in (key(choice), key(f"{column.name} {choice}")):
            return choice
    remedy = column.remedy(f"one of: {', '.join(column.choices)}")
    raise CellError(f"{quoted(text)} is not known.", suggestion(text, column.choices) + remedy)


def _yes_or_no(text: str, column: Column) -> bool:
    if (answer := _YES_NO.get(_narrowed(text).casefold())) is None:
        raise CellError(f"{quoted(text)} is neither yes nor no.", column.remedy("yes or no"))
    return answer


def _time(text: str, column: Column) -> float:
    refused = CellError(f"{quoted(text)} is not a time.", column.remedy("it as HH:MM, like 08:05"))
    if not (parts := _TIME.fullmatch(_narrowed(text).lower())):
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
    return minutes + DAY_MIN * int(parts["days"] or 0)


def _number(text: str, meaning: Meaning, is_decimal: IsDecimal) -> float:
    column, digits, factor = meaning.column, _narrowed(text), meaning.factor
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


def _narrowed(text: str) -> str:
    """Full-width digits and a typeset minus as their plain forms."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")
