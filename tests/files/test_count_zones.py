"""Made-up counts that are stamped in UTC or with an offset."""

import json
from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from dashboard.cli import main
from solvers.files import load_ridership
from solvers.railway import InputError

BERLIN, NEW_YORK = ZoneInfo("Europe/Berlin"), ZoneInfo("America/New_York")
FORMS = {
    "Z": ("time", lambda t: f"{t:%Y-%m-%dT%H:%M:%S}.000Z"),
    "UTC": ("time", lambda t: f"{t:%d.%m.%Y %H:%M} UTC"),
    "+00:00": ("time", str),
    "+0530": ("time", lambda t: f"{t.astimezone(timezone(timedelta(hours=5.5))):%FT%R%z}"),
    "-05:00": ("time", lambda t: f"{t - timedelta(hours=5):%F %R}-05:00"),
    "two columns": ("date,time", lambda t: f"{t:%F,%R}Z"),
    "heading": ("time (UTC)", lambda t: f"{t:%F %R}"),
}


def hours(first, count=72):
    start = datetime.fromisoformat(first).replace(tzinfo=UTC)
    return [start + timedelta(hours=n) for n in range(count)]


def write(folder, times, heading, stamp, count=lambda _: 5):
    rows = [f"{heading},passengers", *(f"{stamp(time)},{count(time)}" for time in times)]
    (path := folder / "ridership.csv").write_text("\n".join(rows))
    return path


def local(times, zone):
    return [time.astimezone(zone).replace(tzinfo=None) for time in times]


def times_of(case):
    return [row.time for row in case.ridership]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("first", "twos"), [("2025-03-29", 0), ("2025-10-25", 2)])
def test_stamps_are_put_on_the_local_clock_across_its_change(tmp_path, form, first, twos):
    path = write(tmp_path, times := hours(first), *FORMS[form])
    case = load_ridership(path, time_zone="europe/berlin")
    assert times_of(case) == local(times, BERLIN)
    assert times_of(case).count(datetime.fromisoformat(first) + timedelta(hours=26)) == twos
    assert len(case.warnings) == 1
    (note,) = load_ridership(path).warnings
    assert (note.row, "72 rows" in note.cause, "--time-zone" in note.remedy) == (2, True, True)


def test_the_setting_gives_the_zone_unless_another_is_asked_for(tmp_path):
    write(tmp_path, times := hours("2025-10-25"), *FORMS["Z"])
    (tmp_path / "settings.csv").write_text("key,value\ntime_zone,Europe/Berlin\n")
    assert times_of(load_ridership(tmp_path)) == local(times, BERLIN)
    asked = load_ridership(tmp_path, time_zone="America/New_York")
    assert times_of(asked) == local(times, NEW_YORK)
    with pytest.raises(InputError, match='Did you mean "Europe/Berlin"'):
        load_ridership(tmp_path, time_zone="Europe/Berln")


def test_offsets_that_follow_the_local_clock_need_no_zone(tmp_path):
    times = hours("2025-11-01")
    case = load_ridership(write(tmp_path, times, "time", lambda t: t.astimezone(NEW_YORK)))
    assert (times_of(case), case.warnings) == (local(times, NEW_YORK), ())


@pytest.mark.parametrize(
    ("step", "stamp"),
    [
        (1, lambda t: f"{t:%F %R}"),
        (1, lambda t: f"{t:%F %R}-{t + timedelta(hours=1):%R}"),
        (24, lambda t: f"{t:%FT%T}Z"),
    ],
)
def test_local_times_ranges_and_whole_days_do_not_move(tmp_path, step, stamp):
    times = hours("2025-11-01")[::step]
    case = load_ridership(write(tmp_path, times, "time", stamp), time_zone="America/New_York")
    assert (times_of(case), case.warnings) == (local(times, UTC), ())


@pytest.mark.parametrize("first", ["2025-03-17", "2025-10-13"])
def test_the_peak_keeps_its_hour_after_the_clocks_change(tmp_path, capsys, first):
    def count(time):
        return 1000 if time.astimezone(BERLIN).hour == 8 else 100

    path = write(tmp_path, hours(first, 16 * 24), *FORMS["Z"], count)
    main(["forecast", str(path), "--time-zone", "Europe/Berlin", "--json"])
    ahead = json.loads(capsys.readouterr().out)["forecast"]
    peak = max(ahead, key=lambda row: row["value"])
    assert (peak["time"][11:16], round(peak["value"])) == ("08:00", 1000)
