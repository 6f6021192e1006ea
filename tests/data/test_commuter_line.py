"""The made-up commuter line is sound, and its incident leaves room to turn on both sides."""

from collections import Counter, defaultdict
from itertools import pairwise

import pytest

from dashboard.store.cases import DEFAULT_CASE
from solvers.files import load_case
from tests.data.make_commuter_line import FOLDER, make_tables
from tests.data.tables import stale_files


@pytest.fixture(scope="module")
def case():
    return load_case("commuter-line")


def test_the_files_are_what_the_generator_writes():
    assert stale_files(FOLDER, make_tables()) == []


def test_it_is_labelled_has_no_warnings_and_is_not_the_default(case):
    assert ("made up" in case.settings.note, case.warnings) == (True, ())
    assert FOLDER.name != DEFAULT_CASE


def test_as_many_trains_leave_each_depot_as_come_back(case):
    leaving = Counter(train.origin for train in case.trains)
    assert leaving == Counter(train.destination for train in case.trains)
    assert set(leaving) == {station.id for station in case.stations if station.depot}


def test_trains_keep_the_headway_and_never_share_a_platform(case):
    stays = defaultdict(list)
    for train in case.trains:
        for call in case.calls[train.id]:
            stay = call.arrives or call.departs, call.departs or call.arrives
            stays[call.station, train.origin].append(stay)
    for times in stays.values():
        for (_, left), (came, _) in pairwise(sorted(times)):
            assert came - left >= case.settings.headway_min


def test_the_closure_has_a_turning_place_close_by_on_each_side(case):
    [closure] = case.closures
    at = case.segments.index(case.segment[closure.segment])
    assert [station.can_turn for station in case.stations[at : at + 3]] == [True, False, True]
