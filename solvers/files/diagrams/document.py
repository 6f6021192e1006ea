"""The parts of a diagram's JSON that are read. Its keys are mostly pinyin."""

import json
import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from solvers.files.problem_log import quoted, refusal
from solvers.files.sheets.sheet import tidy

DOWN, UP = 1, 2
"""The bits of a station's `directions`. Down trains run towards the higher kilometres."""

_TIME = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?")
_RESAVE = "Open it in pyETRC or qETRC, mend it there, and save it again."


def _minutes(time: Any) -> float:
    if not (parts := _TIME.fullmatch(str(time).strip())):
        raise ValueError(f"{quoted(str(time))} is not a time such as 08:15:00")
    return 60 * int(parts[1]) + int(parts[2]) + int(parts[3] or 0) / 60


def _tidied(text: str) -> str:
    return tidy(text).strip().replace("|", "/")


_Text = Annotated[str, BeforeValidator(lambda text: text or ""), AfterValidator(_tidied)]
_Time = Annotated[float, BeforeValidator(_minutes)]


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


class LineStation(_Part):
    name: _Text = Field(alias="zhanming", min_length=1)
    km: float = Field(alias="licheng")
    directions: Literal[0, 1, 2, 3] = Field(3, alias="direction")
    is_single_before: bool = Field(False, alias="prevSingle")
    """Whether the line from the station before it is single track."""


class Line(_Part):
    name: _Text = ""
    stations: Sequence[LineStation]


class Timing(_Part):
    station: _Text = Field(alias="zhanming")
    arrives: _Time = Field(alias="ddsj")
    departs: _Time = Field(alias="cfsj")
    is_public: bool | None = Field(None, alias="business")
    """Whether people or goods are taken on here. Older files do not say."""


class DiagramTrain(_Part):
    numbers: Sequence[_Text] = Field(alias="checi", min_length=1)
    """The full number, then those that it has going down and going up."""
    type: _Text = ""
    carries_people: Literal[0, 1, 2] = Field(1, alias="passenger")
    """0 is no, 2 is yes, and 1 leaves it to the train's number."""
    timings: Sequence[Timing] = Field(alias="timetable")


class Working(_Part):
    number: _Text = Field(alias="checi")


class Circuit(_Part):
    """The trains that one set runs in turn."""

    order: Sequence[Working] = ()


class TrainDiagram(_Part):
    line: Line
    further_lines: Sequence[Line] = Field((), alias="lines")
    trains: Sequence[DiagramTrain]
    circuits: Sequence[Circuit] = ()

    @property
    def lines(self) -> list[Line]:
        return [self.line, *self.further_lines]


def parse_diagram(text: str, source: str) -> TrainDiagram:
    """Raises `InputError`, which says where in the file the first fault is."""
    try:
        return TrainDiagram.model_validate(json.loads(text))
    except json.JSONDecodeError as error:
        cause = f"The train diagram is damaged or cut short, at character {error.pos + 1:,}."
        raise refusal(source, cause, "Save it again from pyETRC or qETRC.") from None
    except RecursionError:
        raise refusal(source, "The train diagram is nested too deeply.", _RESAVE) from None
    except ValidationError as error:
        first, count = error.errors()[0], error.error_count()
        steps = (f"no. {step + 1}" if isinstance(step, int) else step for step in first["loc"])
        why = first["msg"].removeprefix("Value error, ")
        more = f" The diagram has {count:,} such faults." if count > 1 else ""
        raise refusal(
            source, f"At {', '.join(steps) or 'its top'}: {why}.{more}", _RESAVE
        ) from None
