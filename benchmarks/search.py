"""The default method and the proof."""

import multiprocessing
import resource
from collections.abc import Callable
from dataclasses import replace
from random import Random
from statistics import mean, median

import numpy as np

from benchmarks.instances import AB, LARGE, MEDIUM, SMALL, Rows, files, gap_percent, generated, solved, virginia
from gvrp_core import Fleet, Kind, Scenario, read, solve
from gvrp_core.model import Roads
from gvrp_core.travel.maps import highway_map
from gvrp_core.travel.tables import travel_between

HEADER = "Instances", "Seconds", "Runs at or below the reference", "Mean gap", "Worst gap", "Longest overrun (s)"


def quality(seeds: range) -> Rows:
    yield HEADER
    yield _row("40 small EMH", SMALL, 1, seeds)
    yield _row("Five of 111 customers", MEDIUM, 2, seeds)


def tight_shifts(seeds: range) -> Rows:
    yield HEADER
    yield _row("15 AB", AB, 5, seeds)


def large(seeds: range) -> Rows:
    yield HEADER
    yield _row("Seven of 200 to 500 customers", LARGE, 5, seeds)


def long_runs(seeds: range) -> Rows:
    yield HEADER
    yield _row("Seven of 200 to 500 customers", LARGE, 60, seeds)


def _row(name: str, pattern: str, seconds: float, seeds: range) -> tuple[object, ...]:
    runs = [(path, solved(path, seconds=seconds, seed=seed)) for path in files(pattern) for seed in seeds]
    gaps, overrun = [gap_percent(path, result.plan) for path, result in runs], max(r.seconds for _, r in runs) - seconds
    reached = f"{sum(gap <= 0 for gap in gaps)} of {len(gaps)}"
    return name, seconds, reached, f"{mean(gaps):+.3f}%", f"{max(gaps):+.3f}%", f"{overrun:.2f}"


def pace(seeds: range) -> Rows:
    """Loads that never bind, and roads as long as the straight lines or within 3%, leave the problem as it was.

    The highways change it, so they stand beside straight lines with their own median detour and speed.
    """
    yield "Instance", "Iterations a second", "With loads", "On a road matrix", "On a one-way matrix", "On the highways"
    for name in "111c_21s", "500c_21s":
        plain = read(virginia(name))
        sites = tuple(replace(site, demand=float(site.kind is Kind.CUSTOMER)) for site in plain.sites)
        roads = Roads(tuple(f"{site.kind}:{site.id}" for site in sites), travel_between(plain, sites, sites).miles)
        uneven = replace(roads, miles=roads.miles * np.random.default_rng(0).uniform(0.97, 1.03, roads.miles.shape))
        highways = highway_map().with_roads(plain, [])
        miles, minutes = (table[roads.miles > 10] for table in travel_between(highways, sites, sites))
        alike = plain.with_rules(detour=plain.rules.detour * np.median(miles / roads.miles[roads.miles > 10]))
        loaded = replace(plain, sites=sites).with_fleet(capacity=len(sites))
        scenarios = [plain, loaded, replace(plain, roads=roads), replace(plain, roads=uneven)]
        scenarios += [alike.with_fleet(speed_mph=np.median(60 * miles / minutes)), highways]
        runs = [[solve(scenario, seconds=3, threads=1, seed=seed) for scenario in scenarios] for seed in seeds]
        usual, *others, beside, on_highways = (
            mean(r.iterations / r.seconds for r in each) for each in zip(*runs, strict=True)
        )
        ratios = *(other / usual for other in others), on_highways / beside
        yield name, f"{usual:,.0f}", *(f"{ratio - 1:+.0%}" for ratio in ratios)


def proofs(seeds: range) -> Rows:
    yield "Instances", "Proven at the published value", "Median seconds", "Longest"
    for name, paths in ("40 small EMH", files(SMALL)), ("AB101 and AB201, 50 customers", files("ab/AB?01.dat")):
        results = {path: solved(path, improve="exact") for path in paths}
        proven = sum(result.plan.optimal and gap_percent(path, result.plan) == 0 for path, result in results.items())
        seconds = [result.seconds for result in results.values()]
        yield name, f"{proven} of {len(paths)}", f"{median(seconds):.2f}", f"{max(seconds):.2f}"


def scale(seeds: range) -> Rows:
    """Each in a process of its own, so that the peak memory is that run's."""
    yield (
        "Scenario",
        "Served",
        "First plan (s)",
        "Its miles",
        "Miles at 30 s",
        "Change",
        "Seconds in all",
        "Peak memory (GB)",
    )
    for name, make in ("1,000 stations", _with_many_stations), ("Windows, 5 depots, 4 types", _real_fleet):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            yield name, *pool.apply(_five_thousand, [make])


def _with_many_stations() -> Scenario:
    return generated(5000, 1000, Fleet(range_miles=200))


def _real_fleet() -> Scenario:
    scenario, random = generated(5000, 44, Fleet(service_minutes=10)), Random(0)
    depots = [replace(site, kind=Kind.DEPOT) for site in scenario.stations[:4]]
    timed = (
        replace(customer, opens_minutes=(opens := random.randrange(480, 840, 30)), closes_minutes=opens + 180)
        for customer in scenario.customers
    )
    types = (replace(scenario.fleet, name=f"T{n}", range_miles=150 + 50 * n, capacity=160 - 30 * n) for n in range(4))
    return replace(scenario, sites=(scenario.depot, *depots, *timed, *scenario.stations[4:])).with_types(types)


def _five_thousand(make: Callable[[], Scenario]) -> tuple[object, ...]:
    scenario = make()
    first, best = solve(scenario, improve="none"), solve(scenario, seconds=30)
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    miles = (
        f"{first.plan.miles:,.0f}",
        f"{best.plan.miles:,.0f}",
        f"{100 * (best.plan.miles / first.plan.miles - 1):+.1f}%",
    )
    return f"{best.plan.served:,}", f"{first.seconds:.1f}", *miles, f"{best.seconds:.1f}", f"{gigabytes:.2f}"
