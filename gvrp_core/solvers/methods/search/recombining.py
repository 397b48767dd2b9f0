"""Set partitioning over the routes met on the way, for one region of the best plan at a time.

Where shifts are tight, a better plan may differ in ten routes at once. The annealer seldom lands on all ten together,
though it meets each of them in a nearly best plan. Only such routes are offered: with all, the relaxation is too weak.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np

from gvrp_core.solvers.jit import Ints
from gvrp_core.solvers.methods.covers import MOST_CUSTOMERS, CoverSearch
from gvrp_core.solvers.methods.search.episodes import Job, tours_near
from gvrp_core.solvers.methods.search.pool import ITERATIONS_A_ROUTE, Offer, Pool
from gvrp_core.solvers.routing import BETTER_BY, Routing, Tour
from gvrp_core.solvers.run import Run

FIRST_AFTER = 600  # iterations a customer
SHARE, IDLE_SHARE = 0.25, 0.05  # of the annealers' time; the second once it seems to be of no more use
PATIENCE = 800  # iterations a customer that it may spend in vain
FIRST_OFFERED, MOST_OFFERED = 9, 16  # routes a customer
OFFER_STEP = 1.2
MOST_WORK = 12_000_000
PLAN_COST_WEIGHT = 0.25  # in the order of trying, against a reduced cost as large as the whole gap
# Time is reckoned in iterations, so that a run can be repeated.
WORK_AN_ITERATION, ITERATIONS_A_COVER, ITERATIONS_TO_SET_UP = 600, 10, 1200


class _Answer(NamedTuple):
    tours: list[Tour]  # none, unless they cost less than the region's own
    iterations: float
    exhausted: bool


class Recombiner:
    def __init__(self, run: Run, random: Random, pool: Pool, should_stop: Callable[[], bool]) -> None:
        self._run, self._problem, self._random, self._should_stop = run, run.problem, random, should_stop
        self._pool = pool
        self._due_at: float = run.iterations + FIRST_AFTER * len(run.problem.servable)
        self._waiting = list[int]()  # customers that have not had their turn
        self._offered: float = FIRST_OFFERED
        self._in_vain = 0.0

    def next_job(self) -> Job | None:
        plan, problem = self._run.best, self._problem
        if self._run.iterations < self._due_at or self._pool.is_empty:
            return None
        if len((region := plan.only(self._next_region(plan))).tours) < 2:
            self._due_at += FIRST_AFTER * len(problem.servable)
            return None
        offer, self._due_at = Offer(problem, region, self._pool.routes(), round(self._offered)), math.inf
        spare = problem.spare(plan.tours.keys() - region.tours.keys())
        return Job(partial(self._recombined, region, offer, spare), partial(self._take, plan, region))

    def _next_region(self, plan: Routing) -> list[Tour]:
        self._waiting = self._waiting or list(self._problem.servable)
        near = list(tours_near(self._problem, plan, self._waiting.pop(self._random.randrange(len(self._waiting)))))
        region = near[: sum(size <= MOST_CUSTOMERS for size in accumulate(len(tour.customers) for tour in near))]
        self._waiting = sorted(set(self._waiting) - plan.only(region).tour_of.keys())
        return region

    def _recombined(self, region: Routing, offer: Offer, spare: Ints) -> _Answer:
        counted = self._problem.tariffs.counts_vehicles or self._problem.has_fixed_costs  # fractions would mislead
        takes_one, vehicles = np.full(len(offer.costs), counted), len(region.tours) * counted
        bound, excess = offer.relaxed(spare, vehicles if counted else None)
        best, cost, covers = list[Tour](), region.cost, 0
        order = np.argsort(excess + np.linspace(0, PLAN_COST_WEIGHT * (cost - bound), len(excess)))
        search = CoverSearch(offer.serves[order], excess[order], takes_one, vehicles, learns=True)

        def work() -> float:
            return search.work + covers * ITERATIONS_A_COVER * WORK_AN_ITERATION

        def should_stop() -> bool:
            return work() > MOST_WORK or self._should_stop()

        while (cover := search.next_within(cost - bound - BETTER_BY, should_stop)) is not None:
            rows, covers = order[cover], covers + 1
            fits = (np.bincount(offer.types[rows], minlength=len(spare)) <= spare).all()
            if fits and offer.costs[rows].sum() < cost - BETTER_BY:
                best, cost = list(map(offer.tour, rows)), offer.costs[rows].sum()
        iterations = ITERATIONS_TO_SET_UP + ITERATIONS_A_ROUTE * len(excess) + work() / WORK_AN_ITERATION
        return _Answer(best, iterations, work() <= MOST_WORK)

    def _take(self, plan: Routing, region: Routing, answer: _Answer) -> None:
        """The offer settles around the size that can just be searched in full."""
        run, self._in_vain = self._run, 0.0 if answer.tours else self._in_vain + answer.iterations
        barren = answer.exhausted and not answer.tours and self._offered == MOST_OFFERED
        idle = barren or self._in_vain > PATIENCE * len(self._problem.servable)
        self._offered = min(self._offered * OFFER_STEP ** (1 if answer.exhausted else -0.5), MOST_OFFERED)
        self._due_at = run.iterations + answer.iterations / (IDLE_SHARE if idle else SHARE)
        if answer.tours and (found := self._problem.priced(answer.tours)).beats(region):
            run.offer(run.best.merged_with(plan.replacing(region.tours, found), self._problem.fits))
