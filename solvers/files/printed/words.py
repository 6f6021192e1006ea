"""The words in the margins of printed timetables."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, TypeVar

from solvers.files.schema.vocabulary import key

T = TypeVar("T")

Event = Literal["arrives", "departs", "passes"]
"""What the times of a line or a column are times of."""
Caption = Literal[
    "train", "station", "type", "days", "next", "change", "km", "mi", "day", "duration", "other"
]
"""What a line or a column holds, if not times."""

DITTO = {'"', "''", "〃", "do.", "-do-"}


def _by_key(words: Mapping[T, str]) -> dict[str, T]:
    return {key(word): meaning for meaning, listed in words.items() for word in listed.split(",")}


_EVENTS: dict[str, Event] = _by_key(
    {
        "arrives": "a, ar, arr, arrive, arrives, arrival, arrivals, arrival time, arr time, an, "
        "ank, ankunft, arrivée, arrivo, llegada, aankomst, 到, 到达, 到点, 着, "
        "到达时间, 到站时间, приб, прибытие",
        "departs": "d, dp, dep, dept, depart, departs, departure, departures, departure time, "
        "dep time, lv, leave, leaves, ab, abf, abfahrt, départ, partenza, salida, vertrek, "
        "发, 开, 出发, 开点, 発, 出发时间, 开车时间, 发车时间, отпр, отправление",
        "passes": "pass, passes, passing, 通过",
    }
)
_CAPTIONS: dict[str, Caption] = _by_key(
    {
        "train": "train, trains, train no, train nos, train nr, train number, train numbers, "
        "train id, no, nr, number, service no, service number, trip, trip id, headcode, zug, "
        "zugnummer, zug nr, treno, tren, trein, treinnummer, numéro, n° de train, 车次, 列車番号, "
        "поезд, номер поезда",
        "station": "station, stations, station name, stop, stops, stop name, location, bahnhof, "
        "haltestelle, gare, gares, stazione, estación, 车站, 站名, 駅, 駅名, станция, станции",
        "type": "type, train type, service type, category, class, zuggattung, gattung, zugtyp, "
        "种类, 等级, 種別, 列車種別",
        "days": "days, days run, runs, runs on, running days, days of operation, days of service, "
        "days of running, frequency, verkehrstage, jours, 運転日, days of departure, "
        "operating days, circule, jours de circulation, circulation, días, giorni, dagen, 开行日, "
        "开行日期, 运行日, дни, дни следования",
        "next": "next, next train, next working, forms, to form, reversed as, turns to",
        "change": "change, changes, status",
        "km": "km, kms, kilometre, kilometres, kilometer, kilometers, distance, dist, "
        "distance km, dist km, 里程, 公里, 営業キロ, км",
        "mi": "mi, mile, miles, mileage, distance miles, distance mi",
        "day": "day, tag, jour, 天数",
        "duration": "duration, journey time, travel time, trip time, run time, running time, "
        "total time, elapsed time, halt time, stop time, dwell, dwell time, fahrzeit, reisezeit, "
        "dauer, durée, temps de parcours, durata, duración, reistijd, 历时, 运行时间, 停留, "
        "停留时间, 所要時間, в пути, стоянка",
        "other": "from, to, origin, destination, via, note, notes, remark, remarks, platform, "
        "plat, pf, track, gleis, operator, name, train name, line, route, zone, code, "
        "station code, facilities, von, nach, 始发, 终到, 始発, 行先, voie, quai, binario, "
        "andén, spoor, 站台, 股道, 番線, 発車番線, 到着番線, 着発番線, のりば, 列車名",
    }
)
_LEADING_EVENT = re.compile(r"[(\[]?(\w{2,})[.:)\]]*\s+(.+)", re.DOTALL)
_TRAILING_EVENT = re.compile(r"(.+?)[\s,_(\[-]+(\w+)[.)\]]*", re.DOTALL)
_STATIONS_AND_MORE = re.compile(r"stations\b|station\s*[/\\]|train\s*[/\\]", re.IGNORECASE)
_TRAIN_TYPE = re.compile(
    r"\d\d?[ -]?(?:cars?|coach(?:es)?)|local|limited|express|bullet|fast|semi-?fast|slow|rapid|"
    r"regional|intercity|sleeper|freight|ice|ic|ec|en|ir|re|rb|rj|tgv|ter|bus|coach|sev",
    re.IGNORECASE,
)
_BUS = re.compile(r"(?:(?:rail )?replacement )?(?:bus|sev)(?: ?\d+)?|coach", re.IGNORECASE)


@lru_cache(4096)
def event_of(text: str, *, is_expected: bool = False) -> Event | None:
    """One or two capitals, as "A" or "AB", are a station's code unless an event `is_expected`."""
    is_code = len(text) <= 2 and text.isupper()
    return None if is_code and not is_expected else _EVENTS.get(key(text))


@lru_cache(4096)
def caption_of(text: str) -> Caption | None:
    """What a heading announces, if it is one that timetables use."""
    return "station" if _STATIONS_AND_MORE.match(text) else _CAPTIONS.get(key(text))


def split_label(text: str) -> tuple[str, Event | None]:
    """The station and the event in a label such as "Bern arr", "Dep. Bern" or "dep"."""
    if event := event_of(text):
        return "", event
    if (parts := _TRAILING_EVENT.fullmatch(text)) and (event := event_of(parts[2])):
        return parts[1], event
    # "An der Alster" and "Pass Lueg" are names.
    parts = _LEADING_EVENT.fullmatch(text)
    if parts and key(parts[1]) not in ("an", "pass") and (event := event_of(parts[1])):
        return parts[2], event
    return text, None


def is_train_type(text: str) -> bool:
    """Whether words with no caption of their own are a well-known kind of train."""
    return _TRAIN_TYPE.fullmatch(text) is not None


def is_bus(text: str) -> bool:
    """Whether a train's type or number says that it goes by road."""
    return _BUS.fullmatch(text) is not None


def half_of(text: str) -> str:
    """The letter "a" for AM, "p" for PM, and none for any other text."""
    return key(text)[0] if key(text) in ("am", "pm") else ""
