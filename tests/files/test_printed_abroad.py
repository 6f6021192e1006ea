"""The habits of many countries' printed timetables. All are made up."""

from datetime import date

import pytest

from solvers.files import read_case, sheets_in
from solvers.files.printed.days import days_in_note, days_in_title
from solvers.files.tables.weekdays import parse_weekdays
from tests.files.test_printed import BOTH_WAYS, TWO, errors, links, note, read, stops

SATURDAY = date(2026, 3, 14)
THREE = "Station,101,103\nAsh,18:00,19:00\nElm,18:10,19:12\nOak,18:25,19:28\n"


def trains_on(day, **files):
    sheets = sheets_in({f"{name}.csv": text.encode() for name, text in files.items()})
    return list(read_case(sheets, "Made up", day=day).calls)


@BOTH_WAYS
@pytest.mark.parametrize(
    "text",
    [
        ",,101,103\nOak,arr,8:20,13:18\nElm,dep,8:12,|\n,arr,8:10,|\nAsh,dep,8:00,13:00",
        ",,101,103\nOak,arr,8:20,13:18\n,dep,8:12,|\nElm,arr,8:10,|\nAsh,dep,8:00,13:00",
        "站名,101,103\nAsh,-- 8:00,--/13:00\nElm,8:10/12,\nOak,8:20 --,13:18",
        "车次,,101,103\nAsh,开,8:00,13:00\nElm,到,10,\n,开,12,\nOak,到,8:20,18",
        "车次,,101,103\nOak,到,8:20,13:18\nElm,开,12,\n,到,8:10,\nAsh,开,8:00,13:00",
        "Станция,101,,103,\n,приб.,отпр.,приб.,отпр.\nAsh,,8:00,,13:00\nElm,8:10,8:12\n"
        "Oak,8:20,,13:18",
        "Zug,,101,103\nAsh,ab,8:00,13:00\nLaituri,,10,2a\nElm,an,8:10\n,ab,8:12\nOak,an,8:20,13:18",
        "Station,,101,103\nAsh,dep,0800,1300\nElm,arr,0810\n,dep,0812\nOak,arr,0820,1318",
        "Train Number,,,101,103\nDays of departure,,,Daily,Daily\nKm,Station\n0,Ash,d,8.00,13.00\n"
        "9,Elm,a,8.10\n,,d,8.12\n20,Oak,a,8.20,13.18",
    ],
)
def test_layouts_give_the_same_trains(text, turn):
    assert stops(read(turn(text))) == TWO


@pytest.mark.parametrize("ends", [slice(None), slice(1, -1)], ids=["whole", "part of a line"])
def test_each_direction_may_have_its_own_arrivals_and_departures(ends):
    lines = [
        "7:50,dep,0,Fir,arr,11:35",
        "7:58,arr,5,Ash,dep,11:27",
        "8:00,dep,,,arr,11:25",
        "8:10,arr,15,Elm,dep,11:15",
        "8:12,dep,,,arr,11:13",
        "8:25,arr,27,Oak,dep,11:00",
        "8:27,dep,,,arr,10:58",
        "8:35,arr,33,Yew,dep,10:50",
    ]
    found = stops(read("\n".join(["1,,Km,Station,,2", *lines[ends]])))
    assert "Ash 07:58-08:00, Elm 08:10-08:12, Oak 08:25-08:27" in found["1"]
    assert "Oak 10:58-11:00, Elm 11:13-11:15, Ash 11:25-11:27" in found["2"]


@pytest.mark.parametrize(
    ("days", "texts"),
    [
        ("01234", "Lun à Ven|du lundi au vendredi|Montag-Freitag|ma t/m vr|①-⑤|平日|月〜金|工作日"),
        ("01234", "周一至周五|周一至五|土休日運休|werktags außer Sa|lunes a viernes|по будням"),
        (
            "56",
            "SaSu|Sam Dim|Sa, So|⑥⑦|土休日|土曜・休日|土・日・祝|双休日|周六、日",
        ),
        ("6", "Sonn- und Feiertage|dimanches et fêtes|日曜日|星期天|domenica"),
        ("012345", "tous les jours sauf dim|周日停运|除周日|täglich außer So"),
        ("024", "MoWeFr|Mo, Mi, Fr|周一、三、五|月水金"),
    ],
)
def test_days_are_read_in_many_languages(days, texts):
    for text in texts.split("|"):
        assert parse_weekdays(text) == days_in_note(text) == set(map(int, days)), text


@pytest.mark.parametrize(
    "text",
    [
        "MAR|VR|①|金|M W|日本線|金山|Gültig ab Sonntag, 14. Dezember|à partir du lundi 5 mai",
        "2026年3月14日(土曜日)改正|Hält nur samstags|Valid from Sunday 5 May|Monday, May 5",
    ],
)
def test_codes_names_dates_and_footnotes_are_no_days(text):
    assert [words for words in text.split("|") if days_in_title(words)] == []


@pytest.mark.parametrize(
    ("week", "weekend"),
    [("Montag-Freitag", "Samstag"), ("Mo-Fr", "Sa"), ("平日", "土休日"), ("工作日", "双休日")],
)
def test_days_may_stand_in_a_name_a_title_a_row_or_a_column(week, weekend):
    one, two = "Train,1,3\nAsh,8:00,9:00\nOak,8:20,9:20\n", "Train,5\nAsh,8:30\nOak,8:50\n"
    row = f"Train,1,3,5\nCircule,{week},{week},{weekend}\nAsh,8:00,9:00,8:30\nOak,8:20,9:20,8:50"
    forms = [{week: one, weekend: two}, {"line": row}]
    if weekend != "Sa":
        forms.append({"line": f"Line 7 {week}\n{one}\nLine 7 {weekend}\n{two}"})
    for files in forms:
        assert (trains_on(None, **files), trains_on(SATURDAY, **files)) == (["1", "3"], ["5"])
    calls = f"1,A,8:00,{week}\n1,B,8:20\n5,A,8:30,{weekend}\n5,B,8:50"
    assert trains_on(SATURDAY, timetable=f"train,station,departs,days\n{calls}") == ["5"]


def test_days_that_are_not_understood_get_a_note():
    case = read(timetable="train,station,departs,days\n1,A,8:00,Koulupäivät\n1,B,8:20")
    assert '"Koulupäivät"' in note(case, "not understood")


def test_a_day_may_be_chosen_where_all_trains_are_daily():
    assert trains_on(SATURDAY, line=THREE + "Days,Daily,Daily") == ["101", "103"]


@BOTH_WAYS
@pytest.mark.parametrize(
    "text",
    [
        THREE + "Journey time,0:25,0:30",
        THREE + "Matka-aika,0:25,0:28",
        THREE.replace("Ash", "Matka-aika,0:25,0:28\nAsh"),
        "Station,Run time,101,103\nAsh,0:00,18:00,19:00\nElm,0:30,18:10,19:12\n"
        "Oak,1:00,18:25,19:28",
        "Station,Aika,101,103\nAsh,0:00,18:00,19:00\nElm,0:11,18:10,19:12\nOak,0:26,18:25,19:28",
        "Station,101,103,Aika\nAsh,18:00,19:00\nElm,18:10,19:12,0:10\nOak,18:25,19:28,0:15",
    ],
)
def test_durations_are_neither_stations_nor_trains(text, turn):
    case = read(turn(text))
    assert stops(case) == stops(read(THREE))
    assert note(case, "lengths of time" if "Journey" not in text else "not used")


def test_times_that_only_look_like_durations_are_kept():
    assert len(read("Station,1\nAsh,8:00\nElm,12:00\nOak,20:00").stations) == 3
    night = "Station,1,101\nAsh,0:00,8:00\nElm,0:10,8:10\nOak,0:20,8:20"
    assert list(read(night).calls) == ["1", "101"]


@pytest.mark.parametrize("top", ["", "Train,,12951\n"])
def test_a_column_of_halts_is_no_train(top):
    case = read(f"{top}Station,Arr,Dep,Halt\nAsh,,6:00\nElm,8:00,8:10,0:10\nOak,9:00,9:02,0:02")
    assert [*stops(case).values()] == ["Ash 06:00, Elm 08:00-08:10, Oak 09:00-09:02"]


def test_a_short_or_faulty_timetable_with_distances_is_no_table_of_stations():
    text = "Station,km,101,103\nAsh,0,8.00,9.00\nElm,10,8.10,9.10\nOak,20,8.25,9.25"
    assert list(read(text).calls) == ["101", "103"]
    assert "goes back in time" in errors(text.replace(".25", ".05").replace(".", ":"))[0]


def test_two_times_far_apart_go_the_way_that_the_other_trains_make_likely():
    text = "Station,1,3,5\nAsh,8:00,9:00,{}\nElm,12:00,13:00,|\nOak,{},{},8:00"
    assert stops(read(text.format("19:00", "20:00", "21:00")))["5"] == "Ash 19:00, Oak 32:00"
    assert stops(read(text.format("17:00", "17:00", "18:00")))["5"] == "Oak 08:00, Ash 17:00"
    assert stops(read("Station,1\nAsh,19:00\nOak,8:00")) == {"1": "Ash 19:00, Oak 32:00"}


def test_local_times_are_put_in_one_zone():
    text = "Station,Mile,1,3\nAsh (ET),0,8:00 AM,1:00 PM\nElm,40,8:45 AM,1:45 PM\n"
    text += "Oak (CT),60,8:05 AM,1:05 PM\nYew,110,9:00 AM,2:00 PM"
    assert stops(read(text))["1"] == "Ash (ET) 08:00, Elm 08:45, Oak (CT) 09:05, Yew 10:00"
    assert 'Train "1" goes back in time' in errors(text.replace(" (CT)", ""))[0]


@pytest.mark.parametrize("miles", ["6¼", "6 1/4", "6.25"])
def test_miles_may_have_fractions(miles):
    case = read(f"Miles,Station,1\n0,Ash,8:00\n{miles},Elm,8:10\n13¾,Oak,8:20")
    assert links(case) == pytest.approx({"Ash-Elm": 10.058, "Elm-Oak": 12.07}, abs=0.001)


@pytest.mark.parametrize("label", ["発車番線", "Laituri"])
def test_a_row_of_platforms_is_no_station(label):
    case = read(
        f"列車番号,,1M,3M,5M\nAsh,発,600,700,800\n{label},,3,4,3\nElm,〃,610,レ,810\n"
        "Oak,着,625,718,825"
    )
    assert stops(case)["1M"] == "Ash 06:00, Elm 06:10, Oak 06:25"


@pytest.mark.parametrize(
    "text",
    [
        "车次,站序,站名,到达时间,出发时间,里程\nK1,1,C,----,22:00,0\n"
        "K1,2,B,23:50,00:02,9\nK1,3,A,2:00,----,20",
        "train,seq,station,arr,dep\nK1,10,A,2:00,\nK1,9,B,23:50,0:02\nK1,1,C,,22:00",
        "train,seq,station,arr,dep\nK1,3,C,,22:00\nK1,2,B,23:50,0:02\nK1,1,A,2:00,",
    ],
    ids=["in Chinese", "sorted by station", "numbered along the line"],
)
def test_a_list_of_calls_may_number_them(text):
    assert stops(read(text)) == {"K1": "C 22:00, B 23:50-24:02, A 26:00"}


def test_most_times_may_have_lost_their_zeros():
    case = read(
        "Station,901,903,905,907\nAsh,6,7,8,9\nElm,6.1,7.1,8.1,9.1\nOak,6.25,7.25,8.2,9.25\n"
        "Yew,6.3,7.3,8.3,9.3"
    )
    assert len(case.trains) == 4
    assert stops(case)["905"] == "Ash 08:00, Elm 08:10, Oak 08:20, Yew 08:30"
