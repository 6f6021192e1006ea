"""Timetables as printed. All but the last two tests' are made up."""

import io
from datetime import date, time

import pytest
from xlsxwriter import Workbook

from solvers.files import ProblemLog, SheetOverride, load_case, read_case, recognise, sheets_in
from solvers.railway import InputError, format_clock
from solvers.track import planned_runs

SEGMENTS = "id,from,to,length_km\nAB,A,B,10\nBC,B,C,10\nAD,A,D,15\nDC,D,C,15\n"
WIDE = "Station,101,103,105\nA,08:00,09:00,10:00\nB,08:10,|,10:10\nC,08:20,09:18,10:20\n"
TWO = {"101": "Ash 08:00, Elm 08:10-08:12, Oak 08:20", "103": "Ash 13:00, Oak 13:18"}


def read(text=None, choices=None, **files):
    files |= {"sheet": text} if text else {}
    sheets = sheets_in({f"{name}.csv": content.encode() for name, content in files.items()})
    return read_case(sheets, "Made up", choices)


def stops(case):
    """Each train's stops in a line of text."""

    def words(call):
        times = dict.fromkeys(t for t in (call.arrives, call.departs) if t is not None)
        return f"{call.station} {'-'.join(map(format_clock, times))}".strip()

    return {t: ", ".join(words(c) for c in calls if c.stops) for t, calls in case.calls.items()}


def links(case):
    return {"-".join(sorted((s.start, s.end))): s.length_km for s in case.segments}


def note(case, words):
    [found] = [str(problem) for problem in case.warnings if words in problem.cause]
    return found


def errors(*arguments, **files):
    with pytest.raises(InputError) as raised:
        read(*arguments, **files)
    return [f"{problem.where}: {problem.cause}" for problem in raised.value.problems]


def transposed(text):
    rows = [line.split(",") for line in text.splitlines()]
    width = max(map(len, rows))
    padded = (row + [""] * (width - len(row)) for row in rows)
    return "\n".join(map(",".join, zip(*padded, strict=True)))


BOTH_WAYS = pytest.mark.parametrize("turn", [str, transposed], ids=["columns", "rows"])


@BOTH_WAYS
def test_a_wide_timetable_runs_over_the_segments_beside_it(turn):
    case = read(timetable=turn(WIDE), segments=SEGMENTS)
    assert stops(case) == {
        "101": "A 08:00, B 08:10, C 08:20",
        "103": "A 09:00, C 09:18",
        "105": "A 10:00, B 10:10, C 10:20",
    }
    assert [(call.station, call.stops) for call in case.calls["103"]][1] == ("B", False)
    assert [case.segments[arc >> 1].id for arc in planned_runs(case)["103"].arcs] == ["AB", "BC"]


@BOTH_WAYS
@pytest.mark.parametrize(
    "text",
    [
        ",,101,103\nAsh,dep,8:00,13:00\nElm,arr,8:10,|\n,dep,8:12,|\nOak,arr,8:20,13:18",
        ",,101,103\nAsh,D,8:00,13:00\n,A,8:10,--\nElm,D,8:12,--\nOak,A,8:20,13:18",
        "Zug,101,103\nAsh ab,8h00,13h00\nElm an,8h10,\nElm ab,8h12,\nOak an,8h20,13h18",
        "Train,101,103\nDep. Ash,8:00,13:00\nElm (arr),8:10,…\ndep,8:12,…\nOak,8:20,13:18",
        "车次,,101,103\nAsh,开,8:00,13:00\nElm,到,8:10,\nElm,开,8:12,\nOak,到,8:20,13:18",
        "Train,101,,103,\nStation,Arr,Dep,Arr,Dep\nAsh,,8:00,,13:00\nElm,8:10,8:12\nOak,8:20,,13:18",
        "Station,101,103\nAsh,8:00,13:00\nElm,8:10/8:12,pass\nOak,8:20,13:18",
        "Station,101,103\nAsh,8:00d,13:00d\nElm,8:10a,\nElm,8:12d,\nOak,8:20a,13:18a",
        "Station,101,103\nAsh,8:00a,1:00p\nElm,8:10a,\nElm,8:12 AM,\nOak,8:20a,1:18 p.m.",
        "Station,101,103\n,AM,PM\nAsh,8:00,1:00\nElm,8:10-8:12,\nOak,8:20,1:18",
        "Station,101,103\nAsh,8:00,1:00\nElm,8:10-8:12,\nOak,8:20,1:18",
        "Station,101,103\nOak,8:20,13:18\nElm,8:12,↑\nElm,8:10,↑\nAsh,8:00,13:00",
        "101,Station,103\n8:00,Ash,13:00\n8:10,Elm\n8:12,Elm\n8:20,Oak,13:18",
        "Station,101,103\nAsh,8:00,13:00\nElm,8:10-8:12,00:00\nOak,8:20,13:18\nFir,,00:00",
        "North line\nFrom Sunday 5 May\n\nStation,101\nAsh,8:00\nElm,8:10-8:12\nOak,8:20\n\n"
        "Station,103\nASH,13:00\nELM\nOAK,13:18\n\nTimes may change",
        "Ash,8:00,13:00\nElm,8:10/8:12\nOak,8:20,13:18\nTrain,101.0,\uff11\uff10\uff13",
        ",101,103\nAsh,8:00,13:00\nElm,8:10/8:12,|\n\n,101,103\nOak,8:20,13:18",
        "Station,101,,Station,103\nAsh,8:00,,Ash,13:00\nElm,8:10-8:12,,Oak,13:18\nOak,8:20",
        "Station,101,103\nAsh,8:00,13:00\nElm,8:10\n\nStation,101,103\nElm,8:12\nOak,8:20\n\n"
        "Station,103\nAsh,13:00\nOak,13:18",
    ],
)
def test_layouts_give_the_same_trains(text, turn):
    case = read(turn(text))
    assert stops(case) == TWO
    assert links(case).keys() == {"Ash-Elm", "Elm-Oak"}


@BOTH_WAYS
@pytest.mark.parametrize(
    "times",
    [
        "8.00 13.00 8.10 8.12 8.20 13.18",
        "8 13 8.1 8.12 8.2 13.18",
        "0800 1300 0810 0812 0820 1318",
        "800 1300 810 812 820 1318",
        "0.333333 0.541667 0.340278 0.341667 0.347222 0.554167",
    ],
)
def test_a_sheet_may_write_all_its_times_without_a_colon(times, turn):
    text = "Train,km,101,103\nAsh,0,{},{}\nElm,10.25,{}\nElm,,{}\nOak,12.30,{},{}"
    case = read(timetable=turn(text.format(*times.split())))
    assert stops(case) == TWO
    assert links(case) == {"Ash-Elm": 10.25, "Elm-Oak": 2.05}
    assert "with 08:05 written" in note(case, "printed timetable")


def test_a_workbook_may_have_time_cells_merged_cells_and_several_sheets():
    file = io.BytesIO()
    with Workbook(file) as book:
        clock = book.add_format({"num_format": "hh:mm"})
        down, up = book.add_worksheet("Down"), book.add_worksheet("Up")
        down.write_column(0, 0, ["Stations", "Ash", "Elm", "Oak", "Fir"])
        down.write_row(0, 1, ["FIR 901\n12 CAR", "OAK\n903\n15 CAR", "905"])
        down.write_column(1, 1, [time(23, 50), time(23, 58), time(0, 3), time(0, 20)], clock)
        down.merge_range(1, 2, 4, 2, "09:00\n09:08\n09:14\nNOT ON SUN")
        down.merge_range(1, 3, 4, 3, "10:00\n10:40\n11:50")
        up.write_row(0, 0, ["Train", "Fir", "Oak", "Ash"])
        up.write_row(1, 0, [902, 0.25, 0.26, 0.27], clock)
        up.write(1, 0, 902)
    case = read_case(sheets_in({"line.xlsx": file.getvalue()}), "Made up")
    assert stops(case) == {
        "901": "Ash 23:50, Elm 23:58, Oak 24:03, Fir 24:20",
        "903": "Ash 09:00, Elm 09:08, Oak 09:14",
        "902": "Fir 06:00, Oak 06:14:24, Ash 06:28:48",
    }
    assert [train.type for train in case.trains] == ["12 CAR", "15 CAR", "train"]
    assert note(case, "most alike").startswith("line.xlsx, sheet Down, row 2, column C:")
    assert "905 (D2)" in note(case, "nothing tells their stations")


@BOTH_WAYS
def test_days_of_the_run_and_miles_have_columns(turn):
    text = "Train,,12951\nStation,Miles,Arr,Dep,Day\nAsh,0,,06:00,1\nElm,500,20:00,20:10,1\n"
    case = read(turn(text + "Oak,1000,08:00,,3"))
    assert stops(case) == {"12951": "Ash 06:00, Elm 20:00-20:10, Oak 56:00"}
    assert links(case) == {"Ash-Elm": 804.672, "Elm-Oak": 804.672}


def test_stations_may_stand_between_the_trains_that_are_read_down_and_up():
    case = read(
        trains="11,,Mile,Station,,12\nDaily,,,,,Daily\nRead Down,,,,,Read Up\n"
        "11 45A,Dp,0,Ash,Ar,9 10P\n12 20P,Ar,10,Elm,Dp,8 40P\n12 25P,Dp,,,Ar,8 35P\n"
        "1 05P,,20,Fir,,8 05P\n1 35P,,30,Oak,,7 35P\n2 00P,Ar,40,Yew,Dp,7 00P"
    )
    assert stops(case) == {
        "11": "Ash 11:45, Elm 12:20-12:25, Fir 13:05, Oak 13:35, Yew 14:00",
        "12": "Yew 19:00, Oak 19:35, Fir 20:05, Elm 20:35-20:40, Ash 21:10",
    }


def test_one_list_of_stations_serves_both_directions():
    case = read(
        "1,3,,,2\n8:00,9:00,Ash,dep,10:30\n8:10,9:10,Elm,arr,10:20\n8:12,9:12,Elm,dep,10:18\n"
        "8:20,9:20,Oak,arr,10:00"
    )
    assert stops(case)["2"] == "Oak 10:00, Elm 10:18-10:20, Ash 10:30"
    assert stops(case)["3"] == "Ash 09:00, Elm 09:10-09:12, Oak 09:20"
    assert "2 (E1)" in note(case, "against the order")


@BOTH_WAYS
def test_headings_give_types_and_next_workings(turn):
    down = "Train,1,3,5\nType,Fast,Slow,Bus\nTo,Oak,Oak,Oak\nAsh,8:00,9:00,9:30\nElm\n"
    down += "Oak,8:20,9:30,9:59"
    up = "Train,2\nType,Fast\nOak,8:40\nElm,8:50\nAsh,9:00"
    case = read(down=turn(down + "\nForms,2,99"), up=turn(up))
    assert [(t.id, t.type, t.next) for t in case.trains] == [
        ("1", "Fast", "2"),
        ("3", "Slow", None),
        ("2", "Fast", None),
    ]
    assert "99 after 3" in note(case, "next workings")
    assert ": 5 (" in note(case, "Buses")


WEEKDAY = "Train,1,3\nAsh,8:00,9:00\nOak,8:20,9:20\n"
SATURDAY = "Train,1\nAsh,8:30\nOak,8:50\n"


@pytest.mark.parametrize(
    "files",
    [
        {"line_weekday": WEEKDAY, "line_sat": SATURDAY},
        {"line": f"Line 1: Mondays to Fridays\n{WEEKDAY}\nLine 1: Saturdays\n{SATURDAY}"},
        {"line": "Train,1,3,1\nDays,Mo-Fr,SX,Sa\nAsh,8:00,9:00,8:30\nOak,8:20,9:20,8:50"},
        {"line": ",Weekdays,,Weekends\nTrain,1,3,1\nAsh,8:00,9:00,8:30\nOak,8:20,9:20,8:50"},
        {"line": ",1,3,5\nAsh,8:00,9:00,8:30\nOak,8:20,9:20,8:50\nOak,NOT ON,Sun,SUN\nOak,SUN,AC"},
    ],
)
def test_the_case_is_the_day_with_most_trains(files):
    case = read(**files)
    assert stops(case) == {"1": "Ash 08:00, Oak 08:20", "3": "Ash 09:00, Oak 09:20"}
    assert "Monday" in note(case, "other days")


def test_another_day_can_be_chosen():
    sheets = sheets_in({"weekdays.csv": WEEKDAY.encode(), "saturdays.csv": SATURDAY.encode()})
    assert stops(read_case(sheets, "Made up", day=date(2026, 3, 14))) == {
        "1": "Ash 08:30, Oak 08:50"
    }


@BOTH_WAYS
def test_a_title_or_a_footnote_may_start_with_a_time(turn):
    assert stops(read(f"5:00 to 14:00 trains\n{turn(WIDE)}\n* 10:00 has no bar")) == stops(
        read(WIDE)
    )


def test_a_footnote_that_names_a_day_is_no_title():
    later = "Train,5\nAsh,10:00\nOak,10:20"
    assert len(read(f"Weekdays\n{WEEKDAY}# Ladies only on Sundays\n{later}").trains) == 3


def test_trains_with_no_number_or_the_same_are_named_by_their_start():
    times = "Ash,Elm,Oak\n8:00,8:10,8:20\n9:00,9:10,9:20\n10:00,,10:20"
    assert list(stops(read(times))) == ["Ash 08:00", "Ash 09:00", "Ash 10:00"]
    assert list(stops(read("Station,S1,S1\nAsh,8:00,8:30\nOak,8:20,8:50"))) == [
        "S1 08:00",
        "S1 08:30",
    ]


def test_the_list_gives_the_line_and_a_branch_stays_a_branch():
    case = read(
        ",1,3,5\nAsh,8:00,9:00,10:00\nBay,8:05,,10:05\nCove,,9:20\nDell\nElm,8:10,9:30\n"
        "Spur,,,10:30\nOak,8:20,9:40"
    )
    assert links(case).keys() >= {"Ash-Bay", "Cove-Dell", "Dell-Elm", "Elm-Oak", "Bay-Cove"}
    assert len(case.segments) == 6
    assert "Spur" not in case.stations_along("Ash", case.train["1"].route)
    assert "Dell (A5)" in note(case, "stations that trains pass")


def test_nothing_is_dropped_without_a_note_at_its_cell():
    case = read(
        north="Station,1,3,5,7,Remarks\nAsh,8:00,9:00x,then,,\nSo Elm,ask,9:10,hourly,11:00\n"
        "Oak,8:20,9:20",
        south="Station,2\nOak,9:00\nSouth Elm,9:10\nAsh,9:20",
    )
    assert note(case, "Words among").startswith("north.csv, row 3, column B:")
    assert '"x" (C2)' in note(case, "Marks beside")
    assert '"hourly" (D3)' in note(case, "further trains")
    assert '"5" (D1), "Remarks" (F1)' in note(case, "no times under")
    assert "7 (E1)" in note(case, "fewer than two")
    assert note(case, "two stations:").startswith("south.csv, row 3, column A:")


@pytest.mark.parametrize("typed", ["8:65", "08;10", "8.10", "O8:10", "8:1", "#REF!", "13:10 am"])
def test_a_mistyped_time_is_an_error_at_its_cell(typed):
    text = WIDE.replace("08:10", typed)
    assert errors(text) == [f'sheet.csv, row 3, column B: "{typed}" is not a time.']
    assert errors(transposed(text)) == [f'sheet.csv, row 2, column C: "{typed}" is not a time.']


def test_a_failed_formula_is_no_name():
    assert errors(WIDE.replace("103", "#REF!").replace("B,", "#N/A,")) == [
        "sheet.csv, row 1, column C: The cell shows the error #REF!.",
        "sheet.csv, row 3, column A: The times here have no station.",
    ]


def test_the_checks_of_any_timetable_name_the_printed_cell():
    assert errors(WIDE.replace("10:20", "10:02") + "D,08:30,09:30,10:30") == [
        'sheet.csv, row 4, column D: Train "105" goes back in time, from 10:10 to 10:02.'
    ]
    assert errors(WIDE.replace("C,", "Sea,"), segments=SEGMENTS) == [
        'sheet.csv, row 4, column A: There is no station "Sea".'
    ]


@pytest.mark.parametrize(
    "text",
    [
        "train,planned,real\n101,08:00,08:04\n103,09:00,09:12",
        "job,start,scheduled,actual,end\nj1,08:00,08:30,09:00,09:30",
        "Shift,Begin,Finish\nEarly,06:00,14:00\nLate,14:00,22:00",
        "Station,2023,2024,2025\nAsh,812,1320,945\nElm,1210,640,1105\nOak,730,1815,2210\n"
        "Fir,1500,900,310",
        "no,halt,t1,t2\n1,A,8:00,8:01\n1,B,8:10,8:11\n2,A,9:00,9:01\n2,B,9:10,9:11",
    ],
)
def test_other_tables_are_not_taken_for_timetables(text):
    assert not recognise(sheets_in({"sheet.csv": text.encode()}), {}, ProblemLog()).printed


def test_the_user_overrules_what_is_recognised():
    text = "Train,y,z\nq,8:00,8:30\nr,9:00,9:30"
    for form, trains in (("printed_columns", ["y", "z"]), ("printed_rows", ["q", "r"])):
        case = read(text, {"sheet.csv": SheetOverride(table=form)})
        assert list(case.calls) == trains
    assert not read(WIDE, {"sheet.csv": SheetOverride(table=None)}, segments=SEGMENTS).trains
    assert errors(SEGMENTS, {"sheet.csv": SheetOverride(table="printed_rows")}) == [
        "sheet.csv: No row lists stations with times beside them."
    ]


def test_a_printed_sheet_gives_way_to_the_cases_own_timetable(load):
    case = load(plan=WIDE)
    assert list(case.calls) == ["7"]
    assert note(case, "looks like a printed timetable").startswith("plan.csv")


def test_caltrain_is_one_line(shared):
    files = (shared / "real/printed-timetables").glob("caltrain-*.csv")
    case = read_case(sheets_in({file.name: file.read_bytes() for file in files}), "Caltrain")
    assert (len(case.trains), len(case.stations), len(case.segments)) == (112, 30, 29)
    assert len(case.train["503"].route) == 23
    assert stops(case)["503"].count(",") == 10


def test_mumbai_has_every_train_or_a_note_on_it(shared):
    case = load_case(shared / "real/printed-timetables/mumbai-wr-dn.xlsx")
    assert (len(case.trains), len(case.stations), len(case.segments)) == (647, 29, 28)
    assert stops(case)["94095"].startswith("DADAR 21:19, BANDRA 21:26, ANDHERI 21:35")
    assert not any(segment.doubt for segment in case.segments)
    assert case.segment["Malad-Kandivli"].tracks > 2, "Fast trains overtake slow ones here."
