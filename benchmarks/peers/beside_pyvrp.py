"""Ours and PyVRP side by side: at the same time, on one thread each."""

import math
import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

from benchmarks.instances import Rows
from benchmarks.sets import planar
from gvrp_core import Fleet, Kind, Rules, Scenario, Site, solve
from gvrp_core.model import UNLIMITED_RANGE_MILES, UNLIMITED_SHIFT_MINUTES, Placement
from gvrp_core.travel.tables import travel_between

ROUNDINGS = {"cvrp": "round", "vrptw": "dimacs", "mdvrptw": "exact", "hfvrp": "exact"}
RELOAD_SECONDS, RELOAD_MINUTES, DAY_MINUTES = 10, 20, 720
BARRED = 10**8


def short_runs(seeds: range) -> Rows:
    return _public_sets(list(ROUNDINGS), 10, seeds)


def long_runs(seeds: range, size: int | None = None) -> Rows:
    return _public_sets(list(ROUNDINGS), 60, seeds, size)


def _public_sets(folders: list[str], seconds: float, seeds: range, size: int | None = None) -> Rows:
    yield "Set", "Seconds", "Our mean gap", "PyVRP's", "Our worst", "Runs that we win or tie", "PyVRP's infeasible runs"
    for folder in folders:
        runs = [
            (path, seconds, seed) for path in planar.evenly(list(planar.references(folder)), size) for seed in seeds
        ]
        ours, theirs = zip(*_side_by_side(_our_gap, _their_gap, runs), strict=True)
        feasible = [gap for gap in theirs if gap < math.inf]
        won = f"{sum(a <= b + 1e-3 for a, b in zip(ours, theirs, strict=True))} of {len(runs)}"
        gaps = (f"{gap:.2f}%" for gap in (mean(ours), mean(feasible), max(ours)))
        yield f"`{folder}`", seconds, *gaps, won, len(theirs) - len(feasible)


def reloads(seeds: range) -> Rows:
    yield "Customers", "Vehicles", "Our miles", "PyVRP's", "Ours / theirs"
    for customers in 50, 100, 200, 400:
        runs = [(multi_trip(customers, seed), seed) for seed in seeds]
        ours, theirs = map(mean, zip(*_side_by_side(_our_miles, _their_miles, runs), strict=True))
        yield customers, runs[0][0].fleet.vehicles, f"{ours:,.0f}", f"{theirs:,.0f}", f"{ours / theirs:.4f}"


def _side_by_side(
    ours: Callable[..., float], theirs: Callable[..., float], runs: list[Any]
) -> Iterator[tuple[float, float]]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as other_core:
        for run in runs:
            future = other_core.submit(theirs, *run)
            yield ours(*run), future.result()


def _our_gap(path: Path, seconds: float, seed: int) -> float:
    return planar.solved(path, seconds=seconds, seed=seed, threads=1).gap_percent


def _their_gap(path: Path, seconds: float, seed: int) -> float:
    plan = vrplib_plan(path, ROUNDINGS[path.parent.name], seconds, seed)
    return planar.replayed(path, plan).gap_percent if plan else math.inf


def vrplib_plan(path: Path, rounding: str, seconds: float, seed: int) -> dict[str, Any] | None:
    """PyVRP's, as the outside checkers read it. None if it found no feasible one."""
    import pyvrp

    data = pyvrp.read(path, round_func=rounding)
    if data.num_profiles > 1:  # with its own, far greater, mark for a barred customer, its search did not return
        distances, durations = (
            list(np.minimum(t, BARRED)) for t in (data.distance_matrices(), data.duration_matrices())
        )
        data = data.replace(distance_matrices=distances, duration_matrices=durations)
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=seed, display=False).best
    if not best.is_feasible():
        return None
    numbers, routes = [iter(kind.name.split(",")) for kind in data.vehicle_types()], []
    for route in best.routes():
        places = (stop.idx + data.num_depots * stop.is_client() for stop in route)
        routes.append(
            {"vehicle": int(next(numbers[route.vehicle_type()])) + 1, "stops": [{"id": n + 1} for n in places]}
        )
    return {"routes": routes}


def multi_trip(customers: int, seed: int) -> Scenario:
    """A square of 60 miles. Three in four customers have a window of 2 to 4 hours; a vehicle makes about four trips."""
    random = np.random.default_rng([customers, seed])
    sites = [Site(Kind.DEPOT, "D", 0, 0, closes_minutes=DAY_MINUTES, placement=Placement.PLANAR)]
    for number, (y, x) in enumerate(random.uniform(-30, 30, (customers, 2)).tolist()):
        site = Site(Kind.CUSTOMER, f"C{number}", y, x, demand=int(random.integers(5, 26)), placement=Placement.PLANAR)
        opens, length = int(random.integers(0, 480)), int(random.integers(120, 240))
        sites.append(replace(site, opens_minutes=opens, closes_minutes=opens + length) if number % 4 else site)
    fleet = Fleet(
        UNLIMITED_RANGE_MILES, 0.2, 0, 60, UNLIMITED_SHIFT_MINUTES, 10, 0, vehicles=customers // 20 + 1, capacity=100
    )
    return Scenario(tuple(sites), fleet, Rules(1, reload_minutes=RELOAD_MINUTES, rounding="thousandths"))


def _our_miles(scenario: Scenario, seed: int) -> float:
    plan = solve(scenario, seconds=RELOAD_SECONDS, seed=seed, threads=1).plan
    return math.inf if plan.unserved else plan.miles


def _their_miles(scenario: Scenario, seed: int) -> float:
    """It works in thousandths. Its depots take their time before every trip, so its day starts that much sooner."""
    import pyvrp

    table = np.rint(1000 * travel_between(scenario, scenario.sites, scenario.sites).miles).astype(int)

    def window(site: Site) -> dict[str, int]:
        opens, closes = (int(1000 * (RELOAD_MINUTES + min(time, DAY_MINUTES))) for time in site.hours)
        return {"tw_early": opens * (site.kind is Kind.CUSTOMER), "tw_late": closes}

    clients = [
        pyvrp.Client(
            place, [1000 * int(site.demand)], service_duration=int(1000 * scenario.minutes_at(site)), **window(site)
        )
        for place, site in enumerate(scenario.customers, start=1)
    ]
    depot = pyvrp.Depot(0, service_duration=1000 * RELOAD_MINUTES, **window(scenario.depot))
    vehicles = pyvrp.VehicleType(scenario.fleet.vehicles, [int(1000 * scenario.fleet.capacities[0])], reload_depots=[0])
    locations = [pyvrp.Location(site.lon, site.lat) for site in scenario.sites]
    data = pyvrp.ProblemData(locations, clients, [depot], [vehicles], [table], [table])
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(RELOAD_SECONDS), seed=seed, display=False).best
    return best.distance() / 1000 if best.is_feasible() else math.inf
