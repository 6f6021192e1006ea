"""What dispatchers call the causes."""

import re
import unicodedata
from collections.abc import Iterator

UNKNOWN = "unknown"
"""The cause that stands for any incident."""

# Each line is one cause, and starts with its name in the shipped figures.
_SAME = (
    "unknown, cause yet unknown, cause unknown, unknown cause, not known, any",
    "broken down train, train failure, failed train, train breakdown, breakdown, train fault",
    "collision, person hit by a train, person struck by a train, person under a train, fatality",
    "signal failure, signalling failure, signaling failure, signal fault, track circuit failure",
    "points failure, point failure, points fault, switch failure, turnout failure",
    "signalling and points failure, signal and points failure, interlocking failure",
    "an emergency call, emergency services, medical emergency, ill passenger",
    "stranded train, stalled train",
    "person on the railway track, person on the track, person on the line, trespasser, trespass",
    "people on the railway track, people on the track, people on the line, trespassers",
    "an animal on the railway track, animal on the track, animal on the line, animals on the line",
    "vehicle on the railway track, vehicle on the track, vehicle on the line, car on the track",
    "hindrance on the railway, obstruction, obstruction on the line, object on the track",
    "tree on the track, tree on the line, fallen tree",
    "damaged overhead wires, overhead line failure, overhead line damage, wires down, dewirement",
    "damaged railway bridge, bridge failure, damaged bridge, bridge strike",
    "defective railway track, track defect, track fault, broken rail",
    "level crossing failure, crossing failure, grade crossing failure",
    "power failure, power cut, power outage",
    "repair works, repairs, urgent repairs",
    "over-running engineering works, overrunning works, engineering overrun",
    "staffing problems, staff shortage, crew shortage",
    "police action, police activity, police incident",
    "derailed train, derailment",
    "copper theft, cable theft",
    "slippery railway tracks, slippery rails, leaves on the line, low adhesion",
    "weather circumstances, weather, bad weather, severe weather",
    "flooding, flood",
    "strike, industrial action",
)


def key(name: str) -> str:
    """What is left of a name without its case, spacing, punctuation and articles."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold())
    # A last "a" is no article, but a code, as in "type A".
    kept = [word for word in words[:-1] if word not in ("a", "an", "the")]
    return "".join(kept + words[-1:])


_GROUP = {key(name): line.split(", ") for line in _SAME for name in line.split(", ")}


def spellings(name: str) -> Iterator[str]:
    """The name, and then all that means the same."""
    yield name
    yield from _GROUP.get(key(name), ())


def is_unknown(name: str) -> bool:
    """Whether the name is blank, or says only that the cause is not known."""
    return not name.strip() or UNKNOWN in spellings(name)
