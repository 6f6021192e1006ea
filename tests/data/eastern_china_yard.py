"""A made-up day in Eastern China's yard, for the freight trains that end and start there."""

from random import Random

from solvers.railway.times import DAY_MIN, format_clock

YARD = "nanjing-east"
FIRST_DEPARTURE_MIN = 13 * 60
OPENING_STOCK = {"Xuzhou": 38, "Shanghai": 41, "Nantong": 12, "Fuyang": 52, "Xuancheng": 9}
SIZES = {"size_min": 38, "size_low": 45, "size_high": 50, "size_max": 54}


def yard_tables(runs):
    """Each run is a train's id, origin, time of leaving, destination and time of arriving."""
    rng = Random(7)
    arrivals = [{"id": "stock", "arrives": "", **OPENING_STOCK}]
    for name, origin, _, _, arrives in sorted(
        (r for r in runs if r[3] == YARD), key=lambda r: r[4]
    ):
        onward = rng.sample([city for city in OPENING_STOCK if city != origin.title()], 3)
        wagons = rng.choices(onward, weights=(5, 3, 1), k=rng.randint(44, 52))
        counts = {city: wagons.count(city) for city in OPENING_STOCK}
        arrivals.append({"id": name, "arrives": format_clock(arrives), **counts})

    # The morning's trains are formed from the wagons of the day before.
    leaving = sorted(
        (leaves + DAY_MIN * (leaves < FIRST_DEPARTURE_MIN), name, destination.title())
        for name, origin, leaves, destination, _ in runs
        if origin == YARD
    )
    departures = [
        {"id": name, "departs": format_clock(time), "directions": city, **SIZES}
        for time, name, city in leaving
    ]
    return {"yard_arrivals.csv": arrivals, "yard_departures.csv": departures}
