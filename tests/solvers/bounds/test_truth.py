"""A bound above an optimum is the worst fault. Each test starts from a poor plan, so that the plan cannot hide one."""

import csv
import math
from contextlib import suppress
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from gvrp_core import Action, Fleet, Kind, PlanError, Reason, Route, Rules, Scenario, Unserved, read, solve
from gvrp_core.check import plan_of, replay
from gvrp_core.progress import Progress
from gvrp_core.solvers.bounds.bounding import lower_bound
from gvrp_core.solvers.bounds.relaxing.relaxation import rules_relaxed
from tests.scenarios import at, changed, fleets_in_traffic, on_a_line, random_fleets, random_scenarios

SECONDS = 600
BOUNDS = "gvrp_core.solvers.bounds"
HANDICAPS = {
    "none": {},
    "no lists": {"tightening.MOST_LISTED_NODES": 0, "tightening.NARROW_GAP": math.inf},
    "early lists": {"tightening.NARROW_GAP": math.inf},
    "cuts first": {
        "tree.GREAT_SPLIT": math.inf,
        "tree.GOOD_SPLIT": math.inf,
        "tightening.NARROW_GAP": math.inf,
        "tightening.MOST_LISTED_NODES": 0,
        "tree.FIRST_NEIGHBOURS": 1,
        "workloads.NEIGHBOURS": 1,
    },
}


def bound_of(scenario, plan, handicap="none", progress=None):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (HANDICAPS[handicap] if isinstance(handicap, str) else handicap).items():
            patch.setattr(f"{BOUNDS}.{name}", value)
        return lower_bound(scenario, plan, SECONDS, progress or Progress())


def poor_plan(scenario):
    return solve(scenario, construct="greedy", improve="none").plan


def busy_day(seed, customers=14):
    """Everyone can be served, in routes of a few customers that often refuel."""
    random = np.random.default_rng(seed)
    sites = [at(Kind.DEPOT, "D", 0), *(at(Kind.STATION, f"S{n}", *random.uniform(-45, 45, 2)) for n in range(4))]
    sites += [
        at(Kind.CUSTOMER, f"C{n}", *random.uniform(-40, 40, 2), demand=float(random.integers(1, 7)))
        for n in range(customers)
    ]
    fleet = Fleet(120, speed_mph=60, shift_minutes=random.uniform(260, 420), capacity=random.choice([None, 14.0]))
    return Scenario(tuple(sites), fleet, Rules(1.0))


@settings(max_examples=40)
@given(random_scenarios(most_customers=9), st.sampled_from(list(HANDICAPS)))
def test_the_bound_ends_at_the_optimum_that_listing_every_route_finds(scenario, handicap):
    best, poor = solve(scenario, improve="exact").plan, poor_plan(scenario)
    assume(poor.served and poor.served == best.served)
    assert best.optimal
    assert bound_of(scenario, poor, handicap).value == pytest.approx(best.miles, abs=1e-3)


@pytest.mark.parametrize("handicap", HANDICAPS)
@pytest.mark.parametrize("seed", range(3))
def test_cuts_splits_and_lists_lose_no_optimum(seed, handicap):
    scenario = busy_day(seed)
    best, poor = solve(scenario, improve="exact").plan, poor_plan(scenario)
    assert poor.miles > best.miles + 1
    assert bound_of(scenario, poor, handicap).value == pytest.approx(best.miles, abs=1e-3)


def stopped_after(looks, scenario, plan):
    """The bound when it has looked at the clock so often, and how often it looked."""
    seen = []

    def look(news):
        seen.append(news)
        if len(seen) >= looks:
            progress.cancel()

    progress = Progress(look)
    return bound_of(scenario, plan, {"bounding.REPORT_EVERY_SECONDS": 0}, progress).value or 0.0, len(seen)


def test_a_bound_that_is_stopped_at_any_point_is_true_and_rises_with_time():
    scenario = busy_day(0)
    best, poor = solve(scenario, improve="exact").plan, poor_plan(scenario)
    _, looks = stopped_after(math.inf, scenario, poor)
    values = [stopped_after(looks * tenths // 10, scenario, poor)[0] for tenths in range(10)]
    assert values == sorted(values)
    assert values[-1] <= best.miles + 1e-3
    assert any(0 < value < best.miles - 1 for value in values)


@pytest.mark.parametrize(
    "handicap", [{"relaxing.ways.MOST_WORK_IN_FULL": 0}, {"pricing.labeller.MOST_LABELS": 250}], ids=["ways", "labels"]
)
def test_too_many_stations_or_labels_leave_a_true_bound_or_none(handicap):
    scenarios = [busy_day(seed, 10) for seed in range(3)]
    found = [(bound_of(s, poor_plan(s), handicap).value, solve(s, improve="exact").plan.miles) for s in scenarios]
    assert all(bound <= best + 1e-3 for bound, best in found if bound)
    assert any(bound for bound, _ in found)


@settings(max_examples=30)
@given(st.one_of(random_fleets(), random_fleets(), random_fleets(charging=True), fleets_in_traffic(6)))
def test_no_plan_of_a_mixed_fleet_is_under_the_bound_and_with_nothing_relaxed_the_best_meets_it(scenario):
    good, poor = solve(scenario, iterations=3000).plan, poor_plan(scenario)
    found = bound_of(scenario, poor)
    assume(found.value is not None)
    assert found.value <= good.value + 1e-3
    if not rules_relaxed(scenario) and good.served == poor.served:
        assert found.value == pytest.approx(good.value, abs=1e-3)


@st.composite
def working_days(draw):
    scenario, random = draw(random_fleets(4, 1)), np.random.default_rng(draw(st.integers(0, 2**32)))

    def some(share, **options):
        return {name: value for name, value in options.items() if random.random() < share}

    def order(site):
        details = some(0.2, pickup=4.0, ready_minutes=420.0, skills=("lift",), priority=2, prize=random.uniform(1, 90))
        return replace(site, **details | (some(0.3, more_windows=((800.0, 900.0),)) if site.has_window else {}))

    first, second, *others = map(order, scenario.customers)
    if random.random() < 0.3:
        plain = {"shipment": "box", "demand": 5.0, "demand_2": 0.0, "pickup": 0.0, "prize": first.prize, "priority": 0}
        first, second = replace(first, action="pickup", **plain), replace(second, action="delivery", **plain)
    types = [
        replace(
            fleet,
            end=random.choice([None, "any", "none", "Home"]),
            **some(0.3, starts_minutes=400.0, ends_minutes=850.0, skills=("lift",), max_stops=2, max_miles=150.0),
            **({"break_minutes": 30.0, "break_after_hours": 1.5} if random.random() < 0.2 else {}),
        )
        for fleet in (scenario.fleet, *scenario.more_types)
    ]
    home = at(Kind.DEPOT, "Home", *random.uniform(-30, 30, 2), end_only=True, fuel="none")
    sites = (*scenario.depots, home, *scenario.stations, first, second, *others)
    return replace(scenario, sites=sites, roads=None).with_types(types)


def every_route(scenario):
    """With at most one stop to refuel or reload. It keeps the shortest for each order and type."""
    for fleet in scenario.available_types:
        for size in range(1, len(scenario.customers) + 1):
            for order in permutations(scenario.customers, size):
                if driven := list(_drivable(scenario, fleet, order)):
                    yield min(driven, key=lambda each: each[0])[1]


def _drivable(scenario, fleet, order):
    for depot in scenario.depots_of(fleet):
        extras = [(site, Action()) for site in scenario.stations] + [(depot, Action(reload=True))]
        for end in scenario.ends_of(fleet, depot):
            calls = [(site, Action()) for site in (depot, *order, end) if site]
            detours = ([*calls[:place], extra, *calls[place:]] for place in range(1, len(calls)) for extra in extras)
            for sites, actions in (zip(*each, strict=True) for each in (calls, *detours)):
                with suppress(PlanError):
                    route = Route(tuple(site.stop for site in sites), fleet.name, actions)
                    yield replay(scenario, route).miles, route
                    break


def every_plan(scenario, routes, chosen=(), served=frozenset()):
    with suppress(PlanError):
        yield plan_of(
            scenario, chosen, (Unserved(c.id, Reason.FLEET) for c in scenario.customers if c.id not in served)
        )
        for number, route in enumerate(routes, start=1):
            if served.isdisjoint(route.customer_ids):
                yield from every_plan(scenario, routes[number:], (*chosen, route), served.union(route.customer_ids))


@settings(max_examples=20)
@given(working_days())
def test_no_plan_of_a_working_day_is_under_the_bound(scenario):
    plans = list(every_plan(scenario, list(every_route(scenario))))
    merit = max(plan.merit for plan in plans)
    rivals = sorted((plan for plan in plans if plan.merit == merit), key=lambda plan: plan.value)
    found = bound_of(scenario, rivals[-1])
    assume(found.value is not None)
    assert found.value <= rivals[0].value + 1e-3


def test_a_charger_at_a_customer_is_allowed_for():
    scenario = changed(on_a_line([80, 20], service_minutes=60, fuel_per_mile=0.5), C1={"power_kw": 50.0})
    depot, far, near = (site.stop for site in scenario.sites)
    charging = Route((depot, far, depot), None, (Action(), Action(100.0), Action()))
    apart = plan_of(scenario, [charging, Route((depot, near, depot))], ())
    assert (apart.miles, bound_of(scenario, apart).value) == pytest.approx((200, 160))


@pytest.mark.filterwarnings("ignore::gvrp_core.InputWarning")
def test_from_a_first_plan_the_bound_ends_at_each_published_optimum(data):
    with (data / "benchmarks" / "published.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["file"].startswith("emh/S")]
    for row in rows[::6]:
        scenario = read(data / "benchmarks" / row["file"])
        found = bound_of(scenario, poor_plan(scenario))
        assert found.value == pytest.approx(float(row["published"]), abs=0.011), row["file"]
