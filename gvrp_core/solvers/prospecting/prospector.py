"""Makes the search's long jobs, and takes in the plans that they find."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from gvrp_core.check import plan_of
from gvrp_core.model import Route
from gvrp_core.solvers.bounds.bounding import warm_up
from gvrp_core.solvers.bounds.errors import CutShort, NoBound
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Relaxation, rules_relaxed
from gvrp_core.solvers.bounds.routes import Routes
from gvrp_core.solvers.compiling import BOUNDS, COMPILER, Part
from gvrp_core.solvers.methods.search.episodes import Episode, Job
from gvrp_core.solvers.methods.search.pool import Pool
from gvrp_core.solvers.prospecting.shortlists import Shortlist
from gvrp_core.solvers.routing import Routing, Tour
from gvrp_core.solvers.run import Run

FIRST_AFTER = 200  # iterations a customer
NEXT_LIST_AFTER = 3  # times the iterations so far, since other prices list other routes
FIRST_KNOWN = 14  # routes a customer
TRIES_A_JOB, JOBS_A_ROUND = 20, 3  # each round takes in the routes that annealing has met since the last
COVERING_SHARE = 0.1  # of the time, if that is more than a round


def made_ready(run: Run) -> bool:
    """False where the bound's routes may break a rule, or where a page would have to wait for it to compile."""
    if rules_relaxed(run.problem.scenario):
        return False
    if COMPILER.enabled and not (part := Part(BOUNDS)).is_compiled:
        COMPILER.begin(part)
        return False
    warm_up(run.progress)
    return True


class Prospector:
    """For one type at one depot. Its jobs are long, and one follows another: the list, then covers of the best plan."""

    def __init__(
        self, run: Run, seed: int, pool: Pool, on_draft: Callable[[Episode], object], should_stop: Callable[[], bool]
    ) -> None:
        self._run, self._random, self._pool = run, np.random.default_rng(seed), pool
        self._on_draft, self._should_stop = on_draft, should_stop
        self._due_at: float = run.iterations + FIRST_AFTER * len(run.problem.servable)
        self._shortlist: Shortlist | None = None
        self._jobs, self._covers_until, self._scale = 0, 0.0, 0.0
        nodes, servable = run.problem.nodes, set(run.problem.servable)
        self._scenario = nodes.scenario.without_sites(nodes.sites[c] for c in nodes.customers if c not in servable)
        # The search and the bound number their nodes apart.
        self._to_search = np.array([0, *(nodes.of_customer[site.id] for site in self._scenario.customers)])
        self._to_bound = np.zeros(nodes.first_station, np.int16)
        self._to_bound[self._to_search] = range(len(self._to_search))

    def next_job(self) -> Job | None:
        run, plan = self._run, self._run.best
        if run.iterations < self._due_at or self._pool.is_empty or run.problem.absent(plan):
            return None
        if self._shortlist is None:
            self._due_at, self._scale = math.inf, PLAN_COST / plan.cost
            known = self._met().only(slice(FIRST_KNOWN * plan.served))
            return Job(partial(self._listed, run.problem.routes(plan), known), self._take_list)
        if self._jobs >= JOBS_A_ROUND and run.seconds > self._covers_until:
            self._shortlist, self._jobs, self._due_at = None, 0, NEXT_LIST_AFTER * run.iterations
            return None
        more = None if self._jobs % JOBS_A_ROUND else self._met()
        self._jobs += 1
        return Job(partial(self._covered, self._shortlist, plan, more), partial(self._take_cover, plan))

    def _met(self) -> Routes:
        routes, customers = self._pool.routes()
        stops = np.pad(self._to_bound[customers[:, : routes["size"].max()]], ((0, 0), (1, 1)))
        return Routes(np.zeros(len(routes), np.intp), self._scale * routes["cost"], stops)

    def _listed(self, routes: tuple[Route, ...], known: Routes) -> Shortlist | None:
        with suppress(CutShort, NoBound):
            relaxation = Relaxation(self._scenario, plan_of(self._scenario, routes, ()), self._should_stop)
            return Shortlist(relaxation, known, self._should_stop)
        return None

    def _take_list(self, shortlist: Shortlist | None) -> None:
        if shortlist:
            self._shortlist, self._due_at = shortlist, 0
            self._covers_until = self._run.seconds + COVERING_SHARE * self._run.seconds_left

    def _covered(self, shortlist: Shortlist, plan: Routing, more: Routes | None) -> list[Tour]:
        if more:
            shortlist.add(more)
        orders = [self._to_bound[list(tour.customers)].tolist() for tour in plan.tours]
        routes = Routes.of([0] * len(orders), [self._scale * worth.cost for worth in plan.tours.values()], orders)
        for _ in range(TRIES_A_JOB):
            if cover := shortlist.improved(routes, self._random):
                return [Tour(0, tuple(self._to_search[cover.order(row)].tolist())) for row in range(cover.size)]
        return []

    def _take_cover(self, plan: Routing, tours: list[Tour]) -> None:
        """On a road map the evaluator tries fewer short cuts, and may refuse a route. Annealing mends that."""
        if tours:
            run, problem = self._run, self._run.problem
            found = problem.priced(tours, problem.spare(()))
            run.offer(run.best.merged_with(found, problem.fits))
            self._on_draft(Episode(plan, list(plan.tours), list(found.tours), problem.absent(found)))
