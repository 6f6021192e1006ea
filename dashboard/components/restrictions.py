"""The places on which each restriction bears, for the maps and the diagram."""

from dataclasses import dataclass
from typing import Literal

from solvers.railway import Case, Restriction, Scenario
from solvers.track import NetworkState

Kind = Literal["single", "slow", "narrow"]
KINDS: dict[Kind, str] = {"single": "One track", "slow": "Speed limit", "narrow": "Fewer tracks"}


@dataclass(frozen=True, slots=True)
class Restricted:
    """One kind of restriction, and where it holds."""

    fact: Restriction
    kind: Kind
    segments: tuple[str, ...] = ()
    """For one track, the whole section between crossovers."""
    stations: tuple[str, ...] = ()

    @property
    def sign(self) -> str:
        """What the map writes on it. A speed stands alone, as on a lineside board."""
        if self.kind == "slow":
            return f"{self.fact.speed_kmh:g}"
        return "1 track" if self.fact.tracks == 1 else f"{self.fact.tracks} tracks"


def restricted(case: Case, scenario: Scenario) -> list[Restricted]:
    """A row with both one track and a speed limit gives one of each."""
    state, found = NetworkState(case, scenario), []
    for fact in state.restrictions:
        if fact.station:
            found.append(Restricted(fact, "narrow", stations=(fact.station,)))
        if section := state.sections.get(fact):
            names = tuple(case.segments[number].id for number in sorted(section.segments))
            found.append(Restricted(fact, "single", names))
        if fact.segment and fact.speed_kmh:
            found.append(Restricted(fact, "slow", (fact.segment,)))
    return found
