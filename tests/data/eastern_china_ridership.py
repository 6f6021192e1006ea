"""Made-up passengers for Eastern China: seven weeks with Qingming in them, up to Labour Day."""

from datetime import date, timedelta
from math import exp
from random import Random

FIRST_DAY, DAYS, HOURS = date(2026, 3, 12), 49, range(7, 21)
HOLIDAYS = {
    **{date(2026, 4, day): "Qingming" for day in (4, 5, 6)},
    **{date(2026, 5, day): "Labour Day" for day in (1, 2, 3, 4, 5)},
}
# From the larger city to the smaller, with the passengers each way on a working day.
PAIRS = (
    ("hongqiao", "nanjing-south", 9000),
    ("hongqiao", "hangzhou-east", 7500),
    ("nanjing-south", "hefei-south", 4200),
    ("hongqiao", "hefei-south", 3100),
)
WEEK = (1.0, 0.94, 0.95, 0.98, 1.2, 1.08, 1.16)
# The factors on leaving the larger city and on coming back, around Qingming.
RUSH = {3: (1.35, 1.05), 4: (1.9, 1.3), 5: (1.4, 1.35), 6: (1.3, 1.85)}


def ridership_tables():
    rng, rows = Random(11), []
    for day in (FIRST_DAY + timedelta(n) for n in range(DAYS)):
        is_off = day.weekday() >= 5 or day in HOLIDAYS
        shape = [_share(hour, is_off) for hour in HOURS]
        rush = RUSH.get(day.day, (1, 1)) if day.month == 4 else (1, 1)
        for city, town, usual in PAIRS:
            for ends, factor in zip(((city, town), (town, city)), rush, strict=True):
                total = usual * WEEK[day.weekday()] * factor * rng.gauss(1, 0.03)
                rows += [
                    {
                        "time": f"{day} {hour:02}:00",
                        "passengers": round(total * share / sum(shape) * rng.gauss(1, 0.06)),
                        "origin": ends[0],
                        "destination": ends[1],
                    }
                    for hour, share in zip(HOURS, shape, strict=True)
                ]
    holidays = [{"date": day, "name": name} for day, name in HOLIDAYS.items()]
    return {"ridership.csv": rows, "holidays.csv": holidays}


def _share(hour, is_off):
    peaks = ((10, 2.5, 1.0), (16, 2.5, 0.8)) if is_off else ((8, 1.3, 1.2), (18, 1.6, 1.1))
    return 0.45 + sum(height * exp(-(((hour - at) / width) ** 2)) for at, width, height in peaks)
