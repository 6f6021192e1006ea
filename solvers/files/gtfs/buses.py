"""Telling the buses that a feed lists on rail routes. No train may be sent along their road."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from solvers.files.gtfs.places import plain_name

_NAMES = ("route_short_name", "route_long_name", "route_desc", "trip_short_name", "trip_long_name")
# All patterns are in lower case, without accents.
_BUS = (
    r"(?:auto|omni|shuttle ?|snel|stop|express? ?|ic ?|fern|bahn|tag|tog)?bus(?:s|es|se|si|sen|z)?"
    r"|autobu[sz]\w{0,2}|autocar(?:ro|es|s)?|coach(?:es)?|onibus|linja-auto|otobus"
    r"|автобус\w?|λεωφορειο|ハス|버스|巴士|公交车?|大巴|公車|حافلة|אוטובוס"
)
_ABBREVIATION = r"sev|bnv|zka|nad|car(?= \d|$)"
_PLACE_FOR_BUSES = r"station|stn|termin|interchange|depot|stop|park|stand|yard|road|street|and|&"
_NAMED_AS_BUS = re.compile(
    # "Bus 110", "SEV S1", "Bus to Elm" and "RE1 (bus)", but not "Bus Station".
    rf"^(?:{_BUS}|{_ABBREVIATION})(?:[ _-]?[a-z]{{0,3}} ?\d|$|:)"
    rf"|^(?:{_BUS}) (?!{_PLACE_FOR_BUSES})|^cars? (?:ter|sncf|region\w*)\b|\bthruway\b"
    rf"|[(\[](?:{_BUS}|{_ABBREVIATION})[)\]]"
    rf"|^[a-z]{{0,3}} ?\d+[ _/-]*(?:{_BUS}|{_ABBREVIATION})$"
    rf"|\b(?:shuttle|by|per|par|en|in|med) (?:{_BUS})$"
)
_REPLACES_A_TRAIN = re.compile(
    r"(?:rail|train|tram|metro)[ -]replacement|replacement (?:bus|coach)|\bbus (?:bridge|replace)"
    r"|substitute bus|bustitution|ersatzverkehr|ersatzbus|bahnersatz|busnotverkehr|\bsev\b(?!\.)"
    r"|(?:bus|car|service|navette)s? de (?:substitution|remplacement)|substitution routiere"
    r"|(?:bus|servizio|corsa) sostitutiv|autosostitu|servicio alternativo por carretera"
    r"|(?:bus|autocarro|servicio|servico|servei)\w* (?:de )?su(?:b)?stitu"
    r"|vervangend\w* (?:bus|vervoer)|vervangbus|treinvervang|bus i\.?p\.?v"
    r"|ersattningsbuss|tagersatt|buss? (?:for|ersatter) t[oa]g|erstatningsbus|\btogbus"
    r"|korvaava (?:bussi|linja)|junabussi|zastepcz\w+ komunikacj|komunikacj\w+ zastepcz"
    r"|autobus\w* zastepcz|nahradn\w+ (?:autobus|doprav)|potlo ?(?:auto)?busz|vonatpotlo"
    r"|nadomestni (?:avtobus|prevoz)|zamjenski (?:autobus|prijevoz)|transbordare auto"
    r"|компенсационн\w+ автобус"
    r"|代行ハス|ハス代行|代行輸送|대체 ?버스|接驳(?:巴士|公交)|接駁(?:巴士|公車)"
)


def route_type(route: Mapping[str, Any], trip: Mapping[str, Any]) -> int:
    """The type of a trip, which some feeds give apart from that of its route."""
    own = trip.get("trip_route_type", trip.get("route_type", ""))
    return int(own if own.isdecimal() else route["route_type"])


def is_named_as_bus(route: Mapping[str, Any], trip: Mapping[str, Any]) -> bool:
    """Whether a name or the sign of a trip or its route says that it goes by road."""
    names = [row[column] for row in (route, trip) for column in _NAMES if column in row]
    if "trip_headsign" in trip:
        names.append(trip["trip_headsign"])
    return any(map(_says_bus, names))


@lru_cache(maxsize=4096)
def _says_bus(name: str) -> bool:
    plain = plain_name(name)
    return bool(_NAMED_AS_BUS.search(plain) or _REPLACES_A_TRAIN.search(plain))
