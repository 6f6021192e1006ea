"""Shorter names for the stations, since a sheet repeats them so often."""

from dataclasses import replace

from solvers.railway import Case

_FEWEST_STATIONS = 8


def with_short_names(case: Case) -> Case:
    """The case without the ending, such as an operator's name, that all stations have."""
    names = [station.label.split() for station in case.stations]
    shared = set.intersection(*(set(words[1:]) for words in names))
    short = [
        " ".join(words[: min((words.index(word, 1) for word in shared), default=len(words))])
        for words in names
    ]
    if not shared or len(names) < _FEWEST_STATIONS or len(set(short)) < len(short):
        return case
    renamed = zip(case.stations, short, strict=True)
    return replace(case, stations=[s.model_copy(update={"name": name}) for s, name in renamed])
