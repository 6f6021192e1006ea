"""Telling what each column of a block holds: a train's times, kilometres, days, or none."""

from dataclasses import dataclass, field

from solvers.files.printed.blocks import Block
from solvers.files.printed.words import Event, caption_of, event_of

KM_PER_UNIT = {"km": 1.0, "mi": 1.609344}


@dataclass
class TrainColumns:
    """The one column of a train, or those of its arrivals and departures."""

    heading: str
    events: dict[int, Event | None]
    days_at: int | None = None
    """The column that counts the days of its run."""

    @property
    def first(self) -> int:
        """The column on the left."""
        return min(self.events)


@dataclass
class BlockColumns:
    """A block's columns, by what they hold."""

    trains: list[TrainColumns] = field(default_factory=list)
    distances: tuple[int, float] | None = None
    """The column, and the km in its unit."""
    unread: list[int] = field(default_factory=list)


def sort_columns(block: Block) -> BlockColumns:
    """Go through a block from left to right."""
    found, shared_days = BlockColumns(), None
    numbers = block.numbers.cells if block.numbers else {}
    above = [*filter(None, [block.numbers]), *block.headings, *block.texts]
    for at in sorted({*numbers, *(at for line in block.body for at in line.cells)}):
        headings = [line.cells[at] for line in above if at in line.cells]
        captions = set(map(caption_of, headings))
        event = next(filter(None, map(event_of, headings)), None)
        heading = "" if event_of(numbers.get(at, "")) else numbers.get(at, "")
        has_times = at in block.strip.timed and any(
            block.grid.entry(line.number, at).kind in ("time", "fault") for line in block.body
        )
        last = found.trains[-1] if found.trains else None
        unit = next((unit for unit in KM_PER_UNIT if unit in captions), None)
        if has_times and event and last and _is_second_column(last, heading, event):
            last.events[at], last.heading = event, last.heading or heading
        elif has_times:
            # A train's number may stand over its column of arrivals, though that is empty.
            heading = heading or (
                numbers.get(at - 1, "") if event and at - 1 in found.unread else ""
            )
            found.trains.append(TrainColumns(heading, {at: event}, shared_days))
        elif unit and not found.distances:
            found.distances = at, KM_PER_UNIT[unit]
        elif "day" in captions and last:
            last.days_at = at
        elif "day" in captions:
            shared_days = at
        elif not unit:
            found.unread.append(at)
    return found


def _is_second_column(train: TrainColumns, heading: str, event: Event) -> bool:
    events = train.events.values()
    is_same = heading in ("", train.heading) or (not train.heading and event == "departs")
    return is_same and None not in events and event not in events
