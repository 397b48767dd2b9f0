"""Chooses the cheapest routes that serve each customer once, among up to millions.

The linear relaxation is weak mostly because it uses fractions of vehicles, so each whole number of vehicles is
tried apart. Its duals then rule out nearly every route, and the few that are left go to the integer solver.
"""

import math
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.core.jit import Floats
from gvrp_core.solvers.highs import is_settled, new_highs, run_highs
from gvrp_core.solvers.run import Run

ROUTES_A_ROUND = 200
FIRST_TRY_ROUTES = 1500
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


class _Relaxation(NamedTuple):
    bound: float
    vehicles: float
    reduced_miles: Floats


def cheapest_partition(run: Run, choices: Choices, known_cost: float) -> Partition:
    most = min(run.problem.vehicles, choices.customers)
    free = _relax(run, choices, 0, most)
    best, cost, bound = None, known_cost, math.inf
    middle = min(math.floor(free.vehicles + TOLERANCE), most)
    for counts in range(middle + 1, most + 1), range(middle, -1, -1):
        for vehicles in counts:
            relaxation = _relax(run, choices, vehicles, vehicles)
            if relaxation.bound >= cost - TOLERANCE:
                break  # the bound is convex in the number of vehicles
            routes, found, floor = _settle(run, choices, vehicles, relaxation, cost)
            if routes is not None:
                best, cost = routes, found
            bound = min(bound, floor)
            if run.interrupted:
                return Partition(best, min(free.bound, cost))
    return Partition(best, min(bound, cost))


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
            return _Relaxation(bound, solution.row_value[-1], reduced)
        _add_routes(highs, choices, entering)


def _settle(
    run: Run, choices: Choices, vehicles: int, relaxation: _Relaxation, cost: float
) -> tuple[list[int] | None, float, float]:
    """The best routes under `cost` with this many vehicles, their cost, and a bound."""
    by_promise, best, size = np.argsort(relaxation.reduced_miles), None, FIRST_TRY_ROUTES

    def hopeful() -> int:
        return int((relaxation.reduced_miles <= cost - relaxation.bound + TOLERANCE).sum())

    while True:
        routes = by_promise[: min(hopeful(), size)]
        highs = _model(choices, vehicles, vehicles)
        if choices.all_served:
            highs.changeColsBounds(choices.customers, np.arange(choices.customers), *np.zeros((2, choices.customers)))
        _add_routes(highs, choices, routes)
        columns = np.arange(highs.getNumCol())
        highs.changeColsIntegrality(len(columns), columns, np.full(len(columns), highspy.HighsVarType.kInteger))
        highs.setOptionValue("objective_bound", cost)
        highs.setOptionValue("presolve", "off")
        values = run_highs(highs, run, "Choosing among the routes")
        if values is not None and (found := highs.getInfo().objective_function_value) < cost - TOLERANCE:
            best, cost = routes[values[choices.customers :] > 0.5].tolist(), found
        if not is_settled(highs):
            return best, cost, relaxation.bound
        if hopeful() <= size:
            return best, cost, cost
        size *= 50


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
