"""Charging: the public sets, one route beside frvcpy, and a real list of chargers."""

import contextlib
import io
import math
import re
import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import mean
from typing import Any

import numpy as np

from benchmarks.instances import Rows, data
from benchmarks.sets import planar
from gvrp_core import Kind, Scenario, read, solve
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.routes.pricing import forget
from gvrp_core.solvers.routes.tours import assign_vehicles, read_tours, tours_of
from gvrp_core.solvers.routing import Tour

LEVEL_WITH = 0.01  # percent
ROUTES = 1000


def with_windows(seeds: range, size: int | None = None) -> Rows:
    return _evrptw(10, seeds, size)


def with_windows_long(seeds: range, size: int | None = None) -> Rows:
    return _evrptw(60, seeds, size)


def _evrptw(seconds: float, seeds: range, size: int | None) -> Rows:
    yield "Instances", "Seconds", "Vehicles", "The reference's", "Counts that are equal", "Their mean gap"
    references = planar.references("evrptw")
    paths = planar.evenly(list(references), size)
    counts = [int(references[path]["routes"]) for path in paths]
    for seed in seeds:
        scores = [planar.solved(path, seconds=seconds, seed=seed) for path in paths]
        gaps = [score.gap_percent for score, count in zip(scores, counts, strict=True) if score.routes == count]
        yield len(paths), seconds, sum(score.routes for score in scores), sum(counts), len(gaps), f"{mean(gaps):+.2f}%"


def with_curves(seeds: range, size: int | None = None) -> Rows:
    paths = sorted(planar.references("nonlinear"), key=customers_in)
    yield _HEADER
    yield _row("`nonlinear`, up to 40 customers", [path for path in paths if customers_in(path) <= 40], 5, seeds)
    large = planar.evenly([path for path in paths if customers_in(path) > 40], size)
    for seconds in 5, 30:
        yield _row(f"`nonlinear`, {len(large)} of 80 to 320 customers", large, seconds, seeds)


def competition(seeds: range, size: int | None = None) -> Rows:
    yield _HEADER
    yield _row("`cec`", planar.evenly(list(planar.references("cec")), size), 30, seeds)


_HEADER = "Set", "Seconds", "Runs at or below the reference", "Mean gap", "Worst gap"


def _row(name: str, paths: Iterable[Path], seconds: float, seeds: range) -> tuple[object, ...]:
    gaps = [planar.solved(path, seconds=seconds, seed=seed).gap_percent for path in paths for seed in seeds]
    reached = f"{sum(gap <= LEVEL_WITH for gap in gaps)} of {len(gaps)}"
    return name, seconds, reached, f"{mean(gaps):+.2f}%", f"{max(gaps):+.2f}%"


def customers_in(path: Path) -> int:
    return int(re.findall(r"\d+", path.name)[1])


def beside_frvcpy(seeds: range) -> Rows:
    """Routes of 1 to 8 neighbours. Reading the input is not timed. Ours starts with no ways remembered."""
    from frvcpy import solver, translator

    paths, random = [path for path in planar.references("nonlinear") if 20 <= customers_in(path) <= 80], Random(0)
    differences, ours_seconds, their_seconds, feasible = [], 0.0, 0.0, 0
    for number, path in enumerate(paths):
        problem = Problem(_with_a_charger_at_home(read(path)))
        with contextlib.redirect_stdout(io.StringIO()):
            instance = translator.translate(str(path))
        tours = [_neighbours(problem, random) for _ in range(number, ROUTES, len(paths))]
        forget(problem.evaluator)
        table, spare = tours_of(problem.network, tours), np.array([len(tours)], np.int32)
        started = time.perf_counter()
        assign_vehicles(problem.network, problem.evaluator, table, spare)
        ours_seconds += time.perf_counter() - started
        priced = read_tours(problem.network, table)
        for tour in tours:
            stops = [0, *(int(problem.nodes.sites[node].id) for node in tour.customers), 0]
            their_solver, started = solver.Solver(instance, stops, instance["max_q"]), time.perf_counter()
            theirs = their_solver.solve()[0]
            their_seconds += time.perf_counter() - started
            ours = problem.value(priced.only([tour])) if tour in priced.tours else math.inf
            differences.append(0.0 if ours == theirs else 3600 * abs(ours - theirs))
            feasible += ours < math.inf
    yield "Routes", "Feasible", "The same to a second", "Ours (ms a route)", "frvcpy (ms)", "Times as fast"
    times = (f"{1000 * seconds / ROUTES:.3f}" for seconds in (ours_seconds, their_seconds))
    yield ROUTES, feasible, sum(each <= 1 for each in differences), *times, f"{their_seconds / ours_seconds:,.0f}"


def _with_a_charger_at_home(scenario: Scenario) -> Scenario:
    """As frvcpy has it. Without one, it keeps enough charge at the end to go on to a station."""
    fastest, depot = max(scenario.stations, key=lambda station: station.charge_curve[0][1]), scenario.depot
    return scenario.with_sites([replace(fastest, id="home", lat=depot.lat, lon=depot.lon)])


def _neighbours(problem: Problem, random: Random) -> Tour:
    near = problem.neighbours[random.choice(problem.servable), :10].tolist()
    return Tour(0, tuple(random.sample(near, random.randint(1, 8))))


def electric_hospitals(**options: Any) -> Scenario:
    """With the AFDC's chargers, and a range of 150 miles."""
    hospitals, stations = (data() / "files" / f"{name}_va_md_dc.csv" for name in ("hifld_hospitals", "afdc"))
    return read(hospitals, depot=(37.54, -77.44), stations=stations, fuel="ELEC", range_miles=150, **options)


def real_chargers(seeds: range) -> Rows:
    scenario = electric_hospitals(charge_curve="80:100;100:25")
    long, short = solve(scenario, seconds=60, seed=len(seeds)), [solve(scenario, seconds=5, seed=n) for n in seeds]
    yield "Chargers", "Served in 60 s", "Miles", "Served in 5 s", "Gap in 5 s, each seed", "Longest run (s)"
    yield (
        *(sum(site.kind is Kind.STATION for site in scenario.sites), long.plan.served, f"{long.plan.miles:,.1f}"),
        ", ".join(str(result.plan.served) for result in short),
        ", ".join(f"{result.plan.miles / long.plan.miles - 1:+.2%}" for result in short),
        f"{max(result.seconds for result in short):.1f}",
    )
