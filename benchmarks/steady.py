"""How far a short search is from the same answer every time."""

from collections import Counter
from dataclasses import replace
from random import Random
from statistics import mean

from benchmarks.electric import electric_hospitals
from benchmarks.instances import Rows
from dashboard.actions.settling import settling_settings
from dashboard.actions.solving import quick_settings
from gvrp_core import Kind, Scenario, read, read_plan, solve
from gvrp_core.model import Result
from gvrp_core.progress import Progress
from gvrp_core.solvers.settings import Settings
from gvrp_core.studies.compare import after_edit
from sample_data import PLANS, STRAIGHT_SAMPLE

DRAG_DEGREES = 0.8


def same_answer(seeds: range) -> Rows:
    """The straight-line sample at the default effort, with 20 seeds, against the plan that it ships with."""
    yield "Miles", "Vehicles", "Above the best known", "Seeds"
    best, scenario = read_plan(PLANS[STRAIGHT_SAMPLE]), read(STRAIGHT_SAMPLE)
    plans = (solve(scenario, seed=seed).plan for seed in range(20))
    for (miles, vehicles), count in sorted(Counter((round(plan.miles, 1), len(plan.routes)) for plan in plans).items()):
        yield f"{miles:,.1f}", vehicles, f"{max(miles / best.miles - 1, 0):.2%}", count


def after_a_drag(seeds: range, size: int = 6) -> Rows:
    """The page's two searches after a customer of that sample is moved, beside one of 60 s from the same plan."""
    yield "Drag", "First figure (s)", "Above 60 s", "Settled (s)", "Above 60 s"
    scenario = read(STRAIGHT_SAMPLE)
    before = Result(scenario, read_plan(PLANS[STRAIGHT_SAMPLE]), "")
    for number in range(size):
        edited = _dragged(scenario, Random(number))
        first = after_edit(before, edited, quick_settings(Settings(), edited), Progress())
        last = after_edit(first.base, edited, settling_settings(Settings(), edited), Progress(), first.variant.plan)
        long = solve(edited, start=before.plan, seconds=60, seed=2).plan
        quick, more = (change.base.seconds + change.variant.seconds for change in (first, last))
        gaps = [f"{change.variant.plan.miles / long.miles - 1:+.2%}" for change in (first, last)]
        yield number, f"{quick:.1f}", gaps[0], f"{quick + more:.1f}", gaps[1]


def _dragged(scenario: Scenario, random: Random) -> Scenario:
    site, (north, east) = random.choice(scenario.customers), (random.uniform(-1, 1) * DRAG_DEGREES for _ in range(2))
    moved = replace(site, lat=site.lat + north, lon=site.lon + east)
    return replace(scenario, sites=tuple(moved if each is site else each for each in scenario.sites))


def hospitals(seeds: range) -> Rows:
    yield "Chargers", "Served, each seed", "Mean miles", "The worst above the best", "Longest run (s)"
    scenario = timed_hospitals()
    results = [solve(scenario, seconds=10, seed=seed) for seed in range(5)]
    miles, served = [result.plan.miles for result in results], ", ".join(str(each.plan.served) for each in results)
    longest = max(result.seconds for result in results)
    yield len(scenario.stations), served, f"{mean(miles):,.0f}", f"{max(miles) / min(miles) - 1:.2%}", f"{longest:.1f}"


def timed_hospitals(seed: int = 0) -> Scenario:
    """On the highways, with the AFDC's chargers. The windows are made up: six hours, opening from 7:00 to 11:00."""
    scenario, random = electric_hospitals(roads="highways", start_minutes=360), Random(seed)
    sites = (
        replace(site, opens_minutes=(opens := random.randrange(420, 661, 60)), closes_minutes=opens + 360)
        if site.kind is Kind.CUSTOMER
        else site
        for site in scenario.sites
    )
    return replace(scenario, sites=tuple(sites))
