"""A scenario as a JSON file, to hand on or to keep. It names its case, but does not hold it."""

import json
from dataclasses import replace

from pydantic import BaseModel, Field, ValidationError

from solvers.railway import Case, InputError, Problem, Scenario, require_fit

FORMAT = 1
_STAMP = "turnout_scenario"
_MOST_PROBLEMS = 6
_SAVE_AGAIN = "Save it to a file again."


class ScenarioFile(BaseModel, extra="forbid", frozen=True):
    turnout_scenario: int = Field(default=FORMAT, ge=1, strict=True)
    name: str = ""
    case: str = ""
    """The name of the case that it was saved for."""
    scenario: Scenario

    def to_bytes(self) -> bytes:
        content = self.model_dump(mode="json", exclude={"scenario"})
        content["scenario"] = self.scenario.model_dump(mode="json", exclude_defaults=True)
        return json.dumps(content, ensure_ascii=False, indent=2).encode()


def read_scenario_file(content: bytes, case: Case) -> ScenarioFile:
    """Raises `InputError` unless the file is a scenario that fits the case."""
    try:
        file = ScenarioFile.model_validate(_stamped(content))
    except ValidationError as error:
        entries = (
            (".".join(map(str, fault["loc"])), fault["msg"].rstrip(".")) for fault in error.errors()
        )
        problems = [Problem(f'The entry "{at}" is not valid:', f"{why}.") for at, why in entries]
        raise _refusal(Problem("The file is damaged.", _SAVE_AGAIN), problems) from error
    try:
        require_fit(case, file.scenario)
    except InputError as error:
        misfits = [replace(problem, remedy="") for problem in dict.fromkeys(error.problems)]
        raise _refusal(_misfit(file.case, case.settings.name), misfits) from error
    return file


def _stamped(content: bytes) -> dict[str, object]:
    foreign = Problem("This is not a scenario file.", 'Choose one made with "Save to a file".')
    try:
        found = json.loads(content)
    except (ValueError, RecursionError) as error:
        damaged = Problem("The file is damaged or cut short.", _SAVE_AGAIN)
        raise InputError([damaged if _STAMP.encode() in content else foreign]) from error
    if not isinstance(found, dict) or _STAMP not in found:
        raise InputError([foreign])
    if isinstance(found[_STAMP], int) and found[_STAMP] > FORMAT:
        cause = f"A newer Turnout saved this, in format {found[_STAMP]}; this one reads {FORMAT}."
        raise InputError([Problem(cause, "Upgrade Turnout.")])
    return found


def _misfit(saved_for: str, open_case: str) -> Problem:
    if saved_for in ("", open_case):
        cause = f'It does not fit "{open_case}" as that case is now.'
        return Problem(cause, "Open the version of the case that it was saved for.")
    cause = f'It was saved for "{saved_for}", and does not fit "{open_case}".'
    return Problem(cause, "Open that case first.")


def _refusal(lead: Problem, details: list[Problem]) -> InputError:
    if rest := details[_MOST_PROBLEMS:]:
        details = [*details[:_MOST_PROBLEMS], Problem(f"And {len(rest):,} more.", "")]
    return InputError([lead, *details])
