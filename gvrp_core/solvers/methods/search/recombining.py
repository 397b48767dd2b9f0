"""Set partitioning over the routes met on the way, for one region of the best plan at a time.

Where shifts are tight, a better plan may differ in ten routes at once. The annealer seldom lands on all ten together,
though it meets each of them, in good company. The routes of the best company are kept, since a few thousand can be
searched in a moment.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate, takewhile
from random import Random

import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.jit import Floats, Ints
from gvrp_core.solvers.methods.covers import MOST_CUSTOMERS, CoverSearch
from gvrp_core.solvers.methods.highs import new_highs
from gvrp_core.solvers.methods.search.annealing.harvest import Harvest, new_harvest
from gvrp_core.solvers.methods.search.episodes import Job, tours_near
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.problem.routing import BETTER_BY, Routing, Tour
from gvrp_core.solvers.run import Run

SHARE = 0.25  # of the iterations, which its work is counted as
WORK_AN_ITERATION, ITERATIONS_AN_OPTION = 600, 2.5  # that take about as long; the second is for the relaxation
FIRST_AFTER = 600  # iterations a customer
KEPT, OFFERED = 40, (7, 10, 12)  # routes a customer; few are searched in full, and more only in part
MOST_WORK = 12_000_000
COMPANY_WEIGHT = 0.25  # in the order of trying, against a reduced cost as large as the whole gap
ABSOLUTE = 1.0


class Recombiner:
    def __init__(self, run: Run, random: Random) -> None:
        self._run, self._random = run, random
        self._pool, self._harvests = new_harvest(0), list[Harvest]()
        self._due_at: float = run.iterations + FIRST_AFTER * len(run.problem.servable)
        self._waiting = list[int]()  # customers that have not had their turn

    def keep(self, harvest: Harvest, plan_cost: float) -> None:
        harvest.routes["company"] += ABSOLUTE * plan_cost
        self._harvests.append(harvest)

    def next_job(self, should_stop: Callable[[], bool]) -> Job | None:
        run, plan = self._run, self._run.best
        if run.iterations < self._due_at or not (self._harvests and plan.tours):
            return None
        self._pool = _best_of([self._pool, *self._harvests], KEPT * len(run.problem.servable))
        self._harvests, self._due_at = [], math.inf
        region = plan.only(self._next_region(plan))
        spare, offered = run.problem.spare(plan.tours.keys() - region.tours.keys()), self._random.choice(OFFERED)
        work = partial(_recombined, run.problem, region, self._pool, offered, should_stop, spare)
        return Job(work, partial(self._take, plan, region))

    def _next_region(self, plan: Routing) -> list[Tour]:
        self._waiting = self._waiting or list(self._run.problem.servable)
        seed = self._waiting.pop(self._random.randrange(len(self._waiting)))
        near = list(tours_near(self._run.problem, plan, seed))
        sizes = takewhile(lambda size: size <= MOST_CUSTOMERS, accumulate(len(tour.customers) for tour in near))
        region = near[: len(list(sizes))]
        covered = {customer for tour in region for customer in tour.customers}
        self._waiting = [customer for customer in self._waiting if customer not in covered]
        return region

    def _take(self, plan: Routing, region: Routing, answer: tuple[list[Tour], float]) -> None:
        run, (tours, iterations) = self._run, answer
        self._due_at = run.iterations + iterations / SHARE
        if tours and (found := run.problem.priced(tours)).beats(region):
            run.offer(run.best.merged_with(plan.replacing(region.tours, found), run.problem.fits))


def _best_of(harvests: list[Harvest], most: int) -> Harvest:
    """Each route once, in its cheapest order, and the best company first."""
    routes, customers = (np.concatenate(parts) for parts in zip(*harvests, strict=True))
    order = np.lexsort((routes["cost"], routes["key"]))
    firsts = np.unique(routes["key"][order], return_index=True)[1]
    routes["company"][order[firsts]] = np.minimum.reduceat(routes["company"][order], firsts) if len(firsts) else 0
    kept = order[firsts][np.argsort(routes["company"][order[firsts]], kind="stable")[:most]]
    return Harvest(routes[kept], customers[kept])


class _Options:
    """The region's own routes, and then the pool's that lie within it."""

    def __init__(self, problem: Problem, region: Routing, pool: Harvest, a_customer: int) -> None:
        members = sorted(region.tour_of, key=lambda customer: -problem.home_miles[customer])
        column = np.full(problem.network.first_station, -1)
        column[[*members, 0]] = range(len(members) + 1)
        inside = np.flatnonzero((column[pool.customers] >= 0).all(axis=1))[: a_customer * len(members)]
        self._own, self._pool = list(region.tours), Harvest(pool.routes[inside], pool.customers[inside])
        serves = np.zeros((len(self._own) + len(inside), len(members) + 1), bool)
        for row, tour in enumerate(self._own):
            serves[row, column[list(tour.customers)]] = True
        np.put_along_axis(serves[len(self._own) :], column[self._pool.customers], True, axis=1)
        self.serves, met = serves[:, :-1], self._pool.routes
        vehicles = problem.network.vehicles[np.append([tour.vehicle for tour in self._own], met["vehicle"])]
        met_costs = met["cost"] + vehicles["surcharge"][len(self._own) :]
        self.costs, self.types = np.append([each.cost for each in region.tours.values()], met_costs), vehicles["type"]

    def tour(self, index: int) -> Tour:
        if index < len(self._own):
            return self._own[index]
        route, customers = self._pool.routes[index - len(self._own)], self._pool.customers[index - len(self._own)]
        return Tour(int(route["vehicle"]), tuple(customers[: route["size"]].tolist()))


def _recombined(
    problem: Problem, region: Routing, pool: Harvest, a_customer: int, should_stop: Callable[[], bool], spare: Ints
) -> tuple[list[Tour], float]:
    """Tours that serve the region for less, if any are found; and the iterations that this counts as."""
    if len(region.tours) < 2:
        return [], math.inf
    options, best, cost = _Options(problem, region, pool, a_customer), list[Tour](), region.cost - BETTER_BY
    counted = problem.tariffs.counts_vehicles or problem.has_fixed_costs  # or fractions of them would mislead
    takes_one, vehicles = np.full(len(options.costs), counted), len(region.tours) * counted
    bound, excess = _relaxed(options, spare, takes_one, vehicles)
    order = np.argsort(excess + np.linspace(0, COMPANY_WEIGHT * (cost - bound), len(excess)))
    search = CoverSearch(options.serves[order], excess[order], takes_one, vehicles)
    while (cover := search.next_within(cost - bound, lambda: search.work > MOST_WORK or should_stop())) is not None:
        cover = order[cover]
        fits = (np.bincount(options.types[cover], minlength=len(spare)) <= spare).all()
        if fits and options.costs[cover].sum() < cost:
            best, cost = list(map(options.tour, cover)), options.costs[cover].sum() - BETTER_BY
        search.work += 10 * WORK_AN_ITERATION
    return best, search.work / WORK_AN_ITERATION + ITERATIONS_AN_OPTION * (len(options.costs) + 500)


def _relaxed(options: _Options, spare: Ints, takes_one: NDArray[np.bool_], vehicles: int) -> tuple[float, Floats]:
    """The linear relaxation's bound, and each option's reduced cost."""
    (count, customers), highs = options.serves.shape, new_highs()
    highs.setOptionValue("presolve", "off")
    least, most = (np.concatenate([np.ones(customers), types, [vehicles]]) for types in (0 * spare, spare))
    highs.addRows(len(least), least, most, 0, [], [], [])
    columns, rows = np.nonzero(np.column_stack([options.serves, np.eye(len(spare), dtype=bool)[options.types], takes_one]))
    starts, limits = np.searchsorted(columns, np.arange(count)), (np.zeros(count), np.full(count, math.inf))
    highs.addCols(count, options.costs, *limits, len(rows), starts, rows, np.ones(len(rows)))
    highs.run()
    return highs.getInfo().objective_function_value, np.array(highs.getSolution().col_dual)
