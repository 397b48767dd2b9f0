"""Chooses the cheapest routes that serve each customer once, among up to millions.

The linear relaxation is weak mostly because it uses fractions of vehicles, so each whole number of vehicles is
tried apart. Its duals then rule out nearly every route, and the few that are left are searched in full.
"""

import math
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.jit import Floats
from gvrp_core.solvers.methods.covers import CoverSearch
from gvrp_core.solvers.methods.highs import new_highs
from gvrp_core.solvers.run import Run

ROUTES_A_ROUND = 200
FIRST_TRY_ROUTES = 1500
MOST_ROUTES_SEARCHED = 200_000
TOLERANCE = 1e-6


class Choices(NamedTuple):
    """Routes as bit sets with their miles. Leaving a customer out costs `absence_miles`, if it is allowed."""

    members: NDArray[np.int64]
    miles: Floats
    customers: int
    absence_miles: float
    all_served: bool


class Partition(NamedTuple):
    routes: list[int] | None  # None if nothing beat the plan that was known
    bound: float
    proven: bool


class _Relaxation(NamedTuple):
    bound: float
    vehicles: float
    reduced_miles: Floats
    prizes: Floats  # the customers' duals


def cheapest_partition(run: Run, choices: Choices, known_cost: float) -> Partition:
    most = min(run.problem.vehicles, choices.customers)
    free = _relax(run, choices, 0, most)
    best, cost, bound = None, known_cost, math.inf
    middle = min(math.floor(free.vehicles + TOLERANCE), most)
    for counts in range(middle + 1, most + 1), range(middle, -1, -1):
        for vehicles in counts:
            relaxation = _relax(run, choices, vehicles, vehicles)
            provable = bound >= cost - TOLERANCE
            routes, found, floor = _settle(run, choices, vehicles, relaxation, cost, provable)
            if routes is not None:
                best, cost = routes, found
            if relaxation.bound >= cost - TOLERANCE:  # checked after the search, so that any warm-up compiles it
                break  # the bound is convex in the number of vehicles
            bound = min(bound, floor)
            if run.interrupted:
                return Partition(best, min(free.bound, cost), proven=False)
    return Partition(best, min(bound, cost), proven=bound >= cost - TOLERANCE)


def _relax(run: Run, choices: Choices, least: int, most: int) -> _Relaxation:
    """Column generation. The bound is Lagrangian, so it holds even if the rounds are cut short."""
    highs = _model(choices, least, most)
    highs.addCol(choices.absence_miles * choices.customers, 0, math.inf, 1, [choices.customers], [1.0])
    while True:
        highs.run()
        solution = highs.getSolution()
        duals = np.array(solution.row_dual)
        reduced = choices.miles - _sums(choices.members, duals[:-1]) - duals[-1]
        cheapest = np.argpartition(reduced, min(ROUTES_A_ROUND, len(reduced) - 1))[:ROUTES_A_ROUND]
        entering = cheapest[reduced[cheapest] < -TOLERANCE]
        if not len(entering) or run.interrupted:
            bound = highs.getInfo().objective_function_value + most * min(float(reduced.min()), 0.0)
            return _Relaxation(bound, solution.row_value[-1], reduced, duals[:-1])
        _add_routes(highs, choices, entering)


def _settle(
    run: Run, choices: Choices, vehicles: int, relaxation: _Relaxation, cost: float, in_full: bool
) -> tuple[list[int] | None, float, float]:
    """The best routes under `cost` with this many vehicles, their cost, and a bound.

    Once another count has proved too large, there is no proof to be had, and a search `in_full` is not worth its time.
    """
    best = None

    def allowance() -> float:
        return cost - relaxation.bound - TOLERANCE

    def should_stop() -> bool:
        run.report("Choosing among the routes")
        return run.interrupted

    hopeful = np.flatnonzero(relaxation.reduced_miles < allowance())
    hopeful = hopeful[np.argsort(relaxation.reduced_miles[hopeful])]
    for size in FIRST_TRY_ROUTES, MOST_ROUTES_SEARCHED:  # a first try may lower the cost, and so rule out more
        routes = hopeful[:size]
        search = _cover_search(choices, relaxation, routes, vehicles)
        while (cover := search.next_within(allowance(), should_stop)) is not None:
            driven = routes[cover[cover < len(routes)]]
            if (found := choices.miles[driven].sum() + choices.absence_miles * (len(cover) - len(driven))) < cost:
                best, cost = driven.tolist(), float(found)
        hopeful = hopeful[relaxation.reduced_miles[hopeful] < allowance()]
        if run.interrupted or len(hopeful) > MOST_ROUTES_SEARCHED:
            break
        if len(hopeful) <= size:
            return best, cost, cost
        if not in_full:
            break
    return best, cost, relaxation.bound


def _cover_search(choices: Choices, relaxation: _Relaxation, routes: NDArray[np.intp], vehicles: int) -> CoverSearch:
    """Its options are the routes, then each customer's absence if one is allowed."""
    absent = np.arange(0 if choices.all_served else choices.customers, dtype=np.int64)
    members = np.append(choices.members[routes], 1 << absent).astype("<i8").view(np.uint8).reshape(-1, 8)
    serves = np.unpackbits(members, axis=1, count=choices.customers, bitorder="little").view(bool)
    reduced = np.append(relaxation.reduced_miles[routes], choices.absence_miles - relaxation.prizes[absent])
    return CoverSearch(serves, reduced, np.arange(len(serves)) < len(routes), vehicles, learns=False)


def _model(choices: Choices, least: int, most: int) -> highspy.Highs:
    """A row for each customer, with a column for its absence, then the row that counts vehicles."""
    highs = new_highs()
    for customer in range(choices.customers):
        highs.addRow(1, 1, 0, [], [])
        highs.addCol(choices.absence_miles, 0, math.inf, 1, [customer], [1.0])
    highs.addRow(least, most, 0, [], [])
    return highs


def _add_routes(highs: highspy.Highs, choices: Choices, routes: NDArray[np.intp]) -> None:
    counted = choices.members[routes] | 1 << choices.customers
    columns, rows = np.nonzero(counted[:, None] >> np.arange(choices.customers + 1) & 1)
    starts, count = np.searchsorted(columns, np.arange(len(routes))), len(routes)
    lower, upper = np.zeros(count), np.full(count, math.inf)
    highs.addCols(count, choices.miles[routes], lower, upper, len(rows), starts, rows, np.ones(len(rows)))


def _sums(members: NDArray[np.int64], values: Floats) -> Floats:
    """Each set's total, looked up eleven bits at a time."""
    total = np.zeros(len(members))
    for first in range(0, len(values), 11):
        table = np.zeros(1)
        for value in values[first : first + 11]:
            table = np.concatenate([table, table + value])
        total += table[members >> first & len(table) - 1]
    return total
