"""Correcting a place's data from the map, as the server sees it."""

from dataclasses import replace

import pytest

from dashboard.app import create_app
from dashboard.components.map import elements
from dashboard.store.cases import CaseRepository
from dashboard.store.database import Database
from solvers.railway import Settings
from tests.rescheduling.hand_built import railway

LINE = railway(
    {"1": "A100 B110 C120"},
    stations={"B": {"loop": False}, "C": {"tracks": 3}, "D": {"depot": True}},
    segments={"AB": {"single_track": True}},
    settings=Settings(name="Line"),
)


class Server:
    def __init__(self, folder):
        self.cases = CaseRepository(Database(folder), "corridor")
        self.client = create_app(self.cases).server.test_client()
        self.line = self.cases.add(LINE)

    def correct(self, kind, name, column, value, **page):
        case = page.get("case", self.line)
        correction = {"kind": kind, "id": name, "column": column, "value": value}
        asked = {"case": case, "version": self.cases.latest(case), "correction": correction}
        return self.client.patch("/_cases", json=asked | page).json

    @property
    def case(self):
        return self.cases.get(self.line)


@pytest.fixture
def server(tmp_path):
    return Server(tmp_path)


def test_a_correction_is_a_new_version_and_the_former_is_kept(server):
    assert server.correct("station", "C", "tracks", None)["id"] == server.line
    assert server.case.station["C"].tracks is None
    assert server.cases.get(server.line, "1").station["C"].tracks == 3


def test_a_bundled_case_is_corrected_in_copies_with_names_of_their_own(server):
    first, second = (server.correct("station", "Q", "depot", True, case="corridor") for _ in "12")
    assert first["name"].endswith("(corrected)")
    assert second["name"].endswith("(corrected 2)")
    assert server.cases.get(first["id"]).station["Q"].depot
    assert not server.cases.get("corridor").station["Q"].depot


def test_single_track_follows_the_number_of_tracks(server):
    server.correct("segment", "AB", "tracks", 2)
    server.correct("segment", "BC", "tracks", 1)
    assert [(s.track_count, s.single_track) for s in server.case.segments[:2]] == [
        (2, False),
        (1, True),
    ]


def test_the_first_word_on_turning_leaves_the_other_stations_as_they_were(server):
    server.correct("station", "C", "can_turn", False)
    assert [s.can_turn for s in server.case.stations] == [True, False, False, True, True]


def test_a_correction_of_an_older_version_is_only_saved_as_a_copy(server):
    server.correct("station", "C", "tracks", 4)
    assert server.correct("station", "C", "tracks", 5, version="1")["isConflict"]
    copy = server.correct("station", "C", "tracks", 5, version="1", asCopy=True)["id"]
    assert [case.station["C"].tracks for case in (server.case, server.cases.get(copy))] == [4, 5]


@pytest.mark.parametrize(
    ("correction", "words"),
    [
        (("station", "C", "tracks", 0), "Give 1 to 200 tracks"),
        (("station", "C", "tracks", True), "Give 1 to 200 tracks"),
        (("segment", "AB", "depot", True), "no correction of a place"),
        (("station", "Z", "depot", True), 'no station "Z"'),
    ],
)
def test_a_bad_correction_is_refused(server, correction, words):
    assert words in server.correct(*correction)["refusal"]
    assert server.cases.latest(server.line) == "1"


def test_the_map_carries_each_place_s_data_and_says_which_are_estimates():
    case = replace(LINE, settings=Settings(estimated=["stations.tracks", "segments"]))
    data = {place["data"]["id"]: place["data"] for place in elements(case)}
    places = "station:A", "station:C", "station:D", "segment:AB", "segment:BC"
    assert [data[place].get("layout") for place in places] == [
        None,
        "3 tracks",
        "depot",
        "single track",
        "2 tracks",
    ]
    assert [data[f"station:{name}"].get("can_turn") for name in "AB"] == [True, None]
    assert data["station:C"]["estimated"] == data["segment:AB"]["estimated"] == ["tracks"]
