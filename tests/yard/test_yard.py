import random
from dataclasses import replace
from itertools import combinations, permutations, product
from statistics import NormalDist

import pytest

from solvers.files import load_case
from solvers.railway import (
    Case,
    InputError,
    Scenario,
    Settings,
    YardArrival,
    YardChanges,
    YardDeparture,
)
from solvers.yard import Colony, Cut, check, simulate, solve, trade_offs
from solvers.yard.ants import crossover
from solvers.yard.stock import stock_over_time
from tests.benchmarks.yard import ants_reach

YARD_10 = load_case("yard-10")
EXACT_TIMES = {"lag_sd_min": 0, "hump_sd_min": 0, "assembly_sd_min": 0}


def leaving(name, departs, directions, sizes=(4, 6, 7, 8)):
    shape = dict(zip(("size_min", "size_low", "size_high", "size_max"), sizes, strict=True))
    return YardDeparture(id=name, departs=departs, directions=tuple(directions), **shape)


def yard(arrivals, departures, **settings):
    """Unless the settings say otherwise, an arrival at 0 is sorted by 50 and can leave at 100."""
    coming = [YardArrival(id=name, arrives=at, wagons=wagons) for name, at, wagons in arrivals]
    settings = Settings(**{"yard_start": 0, "yard_end": 300, **EXACT_TIMES, **settings})
    return Case(settings=settings, yard_arrivals=coming, yard_departures=departures)


def solved(case, method="exact", **changes):
    scenario = Scenario(yard=YardChanges(**changes))
    plan = solve(case, scenario, method=method, time_limit_s=120)
    assert check(case, scenario, plan) == []
    return plan


def figures(plan):
    return round(plan.satisfaction, 4), round(plan.residence_min)


@pytest.mark.parametrize("method", ["best", "exact"])
def test_yard_10(method):
    plan = solved(YARD_10, method)
    assert (plan.status, *figures(plan)) == ("optimal", 9.2857, 111_001)
    assert figures(plan.baseline) == (8, 127_638)


@pytest.mark.parametrize("method", ["best", "exact"])
def test_yard_12(shared, method):
    plan = solved(load_case(shared / "cases/yard-12"), method)
    assert (plan.status, *figures(plan)) == ("optimal", 12, 157_167)


def test_yard_20_in_arrival_order(shared):
    plan = solved(load_case(shared / "cases/yard-20"), "arrival-order")
    assert figures(plan) == (18, 310_000)
    assert [job.arrives for job in plan.hump] == sorted(job.arrives for job in plan.hump)


def test_the_ants_reach_the_optimum_of_yard_10():
    """The benchmark counts how often they do, over ten seeds."""
    assert ants_reach(YARD_10, (9.2857, 111_001), seed=0, time_limit_s=600)


def test_the_ants_repeat_themselves_for_one_seed():
    orders = [
        solve(YARD_10, method="ants", seed=seed, colony=Colony(iterations=3), time_limit_s=600).hump
        for seed in (1, 1, 2)
    ]
    assert orders[0] == orders[1] != orders[2]


def test_crossover_mends_repeats_with_the_missing_trains_in_rising_order():
    assert crossover((0, 1, 2, 3, 4), (4, 3, 0, 1, 2), 1, 3) == ((1, 3, 0, 2, 4), (4, 1, 2, 0, 3))


@pytest.mark.parametrize(("departs", "formed"), [(100, 1), (99.9, 0)])
def test_each_step_takes_its_time(departs, formed):
    plan = solved(yard([("in", 0, {"A": 6})], [leaving("out", departs, "A")]))
    assert len(plan.departures) == formed


def test_confidence_adds_unrounded_margins():
    case = yard([("in", 0, {"A": 6})], [leaving("out", 200, "A")], lag_sd_min=5, hump_sd_min=2)
    [job], z = solved(case, confidence=0.9).hump, NormalDist().inv_cdf(0.9)
    assert (job.start, job.end) == pytest.approx((35 + 5 * z, 50 + 7 * z))


def test_a_second_engine_forms_a_second_train():
    case = yard([("in", 0, {"A": 6, "B": 6})], [leaving("a", 100, "A"), leaving("b", 100, "B")])
    assert "Its wagons are there" in solved(case).unformed[0].reason
    assert [train.engine for train in solved(case, assembly_engines=2).departures] == [1, 2]


def test_satisfaction_can_be_traded_for_residence():
    case = yard([("in", 0, {"A": 9})], [leaving("out", 100, "A")])
    assert solved(case).departures[0].size == 7
    assert solved(case, satisfaction_worth_min=199).departures[0].size == 8
    assert solved(case, satisfaction_worth_min=201).departures[0].size == 7


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"cancelled": ["in"]}, "3 wagons short for B."),
        (
            {"delays_min": {"in": 1}},
            "3 wagons short for B. 5 more have arrived, but are not humped in time.",
        ),
        (
            {"hump_closed": [(40, 45)]},
            "3 wagons short for B. 5 more have arrived, but are not humped in time.",
        ),
        ({"assembly_mean_min": 70}, "It would have to be assembled before the stage starts."),
        ({"sizes": (15, 16, 17, 18)}, "9 wagons short for B."),
    ],
)
def test_a_train_that_is_not_formed_says_why(changes, reason):
    case = yard([("stock", None, {"B": 1}), ("in", 0, {"B": 5})], [leaving("out", 100, "B")])
    assert [train.reason for train in solved(case, **changes).unformed] == [reason]


def test_wagons_that_no_train_serves_stay_with_a_warning():
    case = yard([("in", 0, {"A": 6, "Z": 3})], [leaving("out", 100, "A")])
    plan = solved(case)
    assert (plan.left, plan.residence_min) == ((Cut("in", "Z", 3),), 6 * 100 + 3 * 300)
    assert '"Z"' in str(*case.warnings)
    assert stock_over_time(plan) == {"A": [(0, 0), (50, 6), (65, 0)], "Z": [(0, 0), (50, 3)]}


@pytest.mark.parametrize("method", ["best", "exact", "ants", "arrival-order"])
@pytest.mark.parametrize(
    ("arrivals", "departures"),
    [
        ([], []),
        ([("in", 0, {})], []),
        ([], [leaving("out", 100, "A")]),
        ([], [leaving("out", 9, "A")]),
    ],
)
def test_a_yard_with_nothing_to_do(arrivals, departures, method):
    plan = solved(yard(arrivals, departures), method)
    assert figures(plan) == (0, 0)
    assert plan.status == "optimal" or method in ("ants", "arrival-order")


@pytest.mark.parametrize(
    "stage", ["yard_start,23:00\nyard_end,03:00", "yard_start,23:00", "name,x"]
)
def test_a_stage_that_passes_midnight(tmp_path, stage):
    for name, text in {
        "settings": f"key,value\n{stage}",
        "yard_arrivals": "id,arrives,A\nlate,23:50,3\nearly,00:10,3",
        "yard_departures": "id,departs,directions,size_min,size_low,size_high,size_max\n"
        "out,02:30,A,4,6,7,8",
    }.items():
        (tmp_path / f"{name}.csv").write_text(text)
    assert figures(solved(load_case(tmp_path))) == (1, 3 * 160 + 3 * 140)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"confidence": 0}, "above 0 and below 1"),
        ({"confidence": 1}, "above 0 and below 1"),
        ({"sizes": (40, 50, 45, 55)}, "do not rise"),
        ({"hump_closed": [(1200, 1100)]}, "before it closes"),
        ({"cancelled": ["2100"]}, 'no yard arrival "2100"'),
    ],
)
def test_bad_changes_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        solved(YARD_10, **changes)


def test_a_hump_closure_in_the_small_hours_falls_within_an_overnight_stage():
    case = yard(
        [("in", 1440, {"A": 6})], [leaving("out", 1700, "A")], yard_start=1300, yard_end=1800
    )
    assert solved(case, hump_closed=[(30, 90)]).hump[0].start == 1440 + 90


def test_stock_alone_forms_a_train_when_no_stage_is_given():
    case = yard(
        [("stock", None, {"A": 6})], [leaving("out", 600, "A")], yard_start=None, yard_end=None
    )
    assert solved(case).satisfaction == 1


def test_a_train_after_the_end_of_the_stage_is_a_warning():
    case = yard([("in", 0, {"A": 6})], [leaving("out", 400, "A")])
    assert "after the stage ends" in str(*case.warnings)


def test_the_simulation_matches_the_normal_distribution():
    case = yard([("in", 0, {"A": 6})], [leaving("out", 105, "A")], lag_sd_min=3, hump_sd_min=4)
    plan = solved(case, confidence=0.5)
    assert simulate(plan, runs=40_000)["out"] == pytest.approx(NormalDist().cdf(1), abs=0.01)
    assert simulate(plan, seed=1) == simulate(plan, seed=1) != simulate(plan, seed=2)


def test_confidence_buys_punctuality_with_residence():
    case = yard(
        [("in", 0, {"A": 6})], [leaving("tight", 101, "A"), leaving("safe", 200, "A")], lag_sd_min=5
    )
    bold, careful = trade_offs(case, Scenario(), (0.5, 0.95), time_limit_s=120)
    assert (bold.residence_min, careful.residence_min) == (606, 1200)
    assert (bold.mean_chance, careful.mean_chance) == pytest.approx((0.579, 1), abs=0.02)


def spoil(plan, field, index, **changes):
    jobs = list(getattr(plan, field))
    jobs[index] = replace(jobs[index], **changes)
    return replace(plan, **{field: tuple(jobs)})


@pytest.mark.parametrize(
    ("field", "index", "changes", "complaint"),
    [
        ("hump", 0, {"start": 30}, "before it is ready"),
        ("hump", 1, {"start": 45}, "on the hump at once"),
        ("hump", 1, {"start": 60}, "humped too quickly"),
        ("hump", 1, {"end": 999}, "is assembled before y is humped"),
        ("hump", 0, {"train": "y"}, "not the trains that arrive"),
        ("departures", 1, {"end": 999}, "its deadline"),
        ("departures", 1, {"start": 64}, "at once"),
        ("departures", 0, {"engine": 2}, "no engine 2"),
        ("departures", 0, {"wagons": (Cut("x", "A", 3),)}, "cannot leave with 3"),
        ("departures", 0, {"wagons": (Cut("x", "A", 7),)}, "not the wagons that came"),
        ("departures", 0, {"wagons": (Cut("y", "B", 6),)}, "does not take wagons for B"),
        ("departures", 0, {"wagons": (Cut("x", "A", 5),)}, "The satisfaction is 1.5"),
    ],
)
def test_the_checker_objects(field, index, changes, complaint):
    case = yard(
        [("x", 0, {"A": 6}), ("y", 0, {"B": 6})], [leaving("a", 100, "A"), leaving("b", 115, "B")]
    )
    assert complaint in " ".join(
        check(case, Scenario(), spoil(solved(case), field, index, **changes))
    )


def random_yard(seed, arrivals, departures):
    rng = random.Random(seed)

    def wagons():
        return {direction: rng.choice([0, 1, 2, 3]) for direction in "AB"}

    coming = [
        ("stock", None, wagons()),
        *((f"i{i}", rng.randint(0, 8 * arrivals), wagons()) for i in range(arrivals)),
    ]
    going = [
        leaving(
            f"o{j}",
            rng.randint(95, 110 + 14 * arrivals),
            rng.choice(["A", "B", "AB"]),
            sorted(rng.choices(range(7), k=4)),
        )
        for j in range(departures)
    ]
    closes = rng.randint(30, 70)
    changes = {
        "assembly_engines": rng.choice([1, 1, 2]),
        "hump_closed": rng.choice([[], [], [(closes, closes + 12)]]),
        "satisfaction_worth_min": rng.choice([None, None, 400]),
    }
    return yard(coming, going), changes


def brute_force(case, changes):
    """Every hump order, every sequence and engine for every set of trains, every train's load."""
    stock, *arrivals = case.yard_arrivals
    worth, best = changes["satisfaction_worth_min"], (0, 0)
    for order in permutations(arrivals):
        free, sorted_at = 0, [(0, stock.wagons)]
        for train in order:
            start = max(free, train.arrives + 35)
            start = max(
                [start, *(b for a, b in changes["hump_closed"] if start < b and start + 15 > a)]
            )
            sorted_at.append((free := start + 15, train.wagons))
        for starts in every_timing(case.yard_departures, changes["assembly_engines"]):
            for happy, saved in every_loading(
                sorted(starts, key=lambda s: s[0]), sorted_at, {"A": 0, "B": 0}
            ):
                best = max(
                    best,
                    (round(happy, 6), saved)
                    if worth is None
                    else (round(worth * happy + saved, 3), 0),
                )
    return best


def every_timing(departures, engines):
    seen = set()
    for count in range(1, len(departures) + 1):
        for formed in combinations(departures, count):
            for order, used in product(permutations(formed), product(range(engines), repeat=count)):
                busy, starts = [9999] * engines, []
                for train, engine in zip(order, used, strict=True):
                    busy[engine] = min(train.departs - 35, busy[engine]) - 15
                    starts.append((busy[engine], train))
                if frozenset(starts) not in seen:
                    seen.add(frozenset(starts))
                    yield starts


def every_loading(starts, sorted_at, gone):
    if not starts:
        yield 0, 0
        return
    (start, train), *rest = starts
    there = {d: sum(w[d] for at, w in sorted_at if at <= start) - gone[d] for d in "AB"}
    for a, b in product(*(range(there[d] + 1 if d in train.directions else 1) for d in "AB")):
        size, (least, low, high, most) = (
            a + b,
            (train.size_min, train.size_low, train.size_high, train.size_max),
        )
        if max(1, least) <= size <= most:
            happy = (
                (size - least) / (low - least)
                if size < low
                else (most - size) / (most - high)
                if size > high
                else 1
            )
            for more, saved in every_loading(
                rest, sorted_at, {"A": gone["A"] + a, "B": gone["B"] + b}
            ):
                yield happy + more, saved + size * (300 - train.departs)


@pytest.mark.parametrize("seed", range(50))
def test_exact_equals_brute_force(seed):
    case, changes = random_yard(seed, arrivals=3, departures=3)
    plan, worth = solved(case, **changes), changes["satisfaction_worth_min"]
    saved = sum(train.size * (300 - train.departs) for train in plan.departures)
    ours = (plan.satisfaction, saved) if worth is None else (worth * plan.satisfaction + saved, 0)
    assert (plan.status, ours) == ("optimal", pytest.approx(brute_force(case, changes), abs=1e-3))


@pytest.mark.parametrize("seed", range(15))
def test_every_method_is_sound_and_no_worse_than_arrival_order_even_with_no_time(seed):
    case, changes = random_yard(seed, arrivals=7, departures=6)
    scenario = Scenario(yard=YardChanges(**changes | {"satisfaction_worth_min": None}))

    def merit(method, seconds):
        plan = solve(
            case, scenario, method=method, colony=Colony(iterations=2), time_limit_s=seconds
        )
        assert check(case, scenario, plan) == []
        return round(plan.satisfaction, 6), -round(plan.residence_min, 3)

    assert merit("best", 0) <= merit("arrival-order", 99) <= merit("ants", 99) <= merit("exact", 99)
