"""Branch, cut and price. The branch with the lowest bound is always next, so the bound rises as time allows."""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from gvrp_core.solvers.bounds.branch import Branch
from gvrp_core.solvers.bounds.branching import Split, best_split
from gvrp_core.solvers.bounds.generation import EXACT, Generation, Proof, by_labels, from_pool
from gvrp_core.solvers.bounds.master import Master, Solution
from gvrp_core.solvers.bounds.pricing.labeller import Labeller
from gvrp_core.solvers.bounds.pricing.memories import Memories
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Relaxation
from gvrp_core.solvers.bounds.routes import Routes
from gvrp_core.solvers.bounds.rows import Duals
from gvrp_core.solvers.bounds.tightening import Tightener
from gvrp_core.solvers.bounds.workloads import Workloads

TOLERANCE = 1e-7 * PLAN_COST
FIRST_TOLERANCES = 0.08 * PLAN_COST, 0.01 * PLAN_COST  # so that a large scenario has some bound early
FIRST_NEIGHBOURS = 5
MOST_UNSETTLED = 0.001 * PLAN_COST
# Shares of a branch's gap:
UNSETTLED = 0.03  # that column generation may leave
TAILING_OFF = 0.1  # that a round of cuts must close
VISITS_TAILING_OFF = 0.04  # the same, for the cuts on visits, which cost the pricing nothing
GREAT_SPLIT = 0.3  # that the first split must promise, to come before the cuts on visits
GOOD_SPLIT = 0.06  # that a split must promise, to come before any cuts
WELL_AHEAD = 0.9  # of the next branch's gap. A branch under that waits its turn again
ROUTES_HANDED_DOWN_A_ROW = 6
MOST_POOLS = 30  # with more, their branches come first, to free the memory


class Tree:
    """`ceiling` is the cost of the best plan known, true or relaxed. `on_plan` gets each better one."""

    def __init__(
        self, relaxation: Relaxation, should_stop: Callable[[], bool], on_plan: Callable[[Routes], None]
    ) -> None:
        self._relaxation, self._should_stop, self._on_plan = relaxation, should_stop, on_plan
        memories = Memories(relaxation.apart, relaxation.everyone, FIRST_NEIGHBOURS)
        self._labeller = Labeller(relaxation.graphs, memories, should_stop)
        self.ceiling, self._least_unsplit, self._numbers = PLAN_COST, math.inf, itertools.count()
        pairs = np.ones((len(relaxation.graphs), relaxation.nodes, relaxation.nodes), bool)
        pairs = self._labeller.useful_pairs(Duals(np.zeros(relaxation.nodes), {}, 0.0), pairs, math.inf)
        self.absences = relaxation.absences(pairs.any(axis=(0, 1)) & relaxation.everyone)
        needed = self.absences.present & ~self.absences.allowed
        workloads = Workloads(relaxation, self._labeller, pairs, needed, should_stop)
        self._tightener = Tightener(relaxation, self._labeller, workloads)
        self._open = [Branch(0.0, next(self._numbers), relaxation.fleet_limits(), pairs, relaxation.planned_routes())]

    @property
    def bound(self) -> float:
        bound = min(self.ceiling, self._least_unsplit, *(branch.bound for branch in self._open))
        step = self._relaxation.step
        return step * math.ceil((bound - TOLERANCE) / step) if step else bound

    @property
    def is_done(self) -> bool:
        return not self._open

    @property
    def _enough(self) -> float:
        """A branch with this bound has no better plan."""
        return self.ceiling - max(self._relaxation.step - 2 * TOLERANCE, TOLERANCE)

    def grow(self) -> None:
        """Works on the lowest branch. It raises CutShort when time runs out."""
        branch = self._open[0]
        self._open = [*self._open[1:], *(self._worked(branch) if branch.bound < self._enough else ())]
        crowded = len({id(each.pool) for each in self._open}) > MOST_POOLS
        self._open.sort(key=lambda each: (crowded and not each.pool, each.bound, each.number))

    def _worked(self, branch: Branch) -> list[Branch]:
        """Raises its bound by rounds of cuts, until a split promises more. Returns what is left open of it."""
        master, last_gap, visits_gap, stalls = self._master(branch), math.inf, math.inf, 0
        if not branch.number:
            self._first_bound(branch, master)
        while True:
            solution, proof = self._settled(branch, master)
            if branch.bound >= self._enough:
                return []
            gap = self.ceiling - branch.bound
            branch.cuts = tuple(row for row in master.rows[len(branch.rows) :] if row in proof.duals.rows)
            if not branch.pool and any(gap < WELL_AHEAD * (self.ceiling - other.bound) for other in self._open[1:2]):
                return [replace(branch, routes=_best_routes(master))]
            glance = self._generation(branch, master).glance
            choose_split = partial(best_split, self._relaxation, master, resolves=(master.solve, glance))
            if not branch.number and visits_gap == math.inf:  # often, how many vehicles there are in all
                split, gain = choose_split(solution, self.ceiling)
                if gain > GREAT_SPLIT * gap:
                    return self._parts(branch, master, split)
                solution = master.solve()
            if gap < (1 - VISITS_TAILING_OFF) * visits_gap:
                visits_gap = gap
                if self._tightener.add_visit_cuts(branch, master, solution, glance):
                    continue
            stalls, last_gap = stalls + (gap > (1 - TAILING_OFF) * last_gap), gap
            used, shares = master.in_use(solution)
            if self._tightener.narrow(branch, proof.duals, self._enough + TOLERANCE - proof.bound):
                master, stalls = self._master(branch), 0
                continue
            split, gain = choose_split(solution, self.ceiling)
            is_time = split and (stalls > bool(branch.pool) or gain > GOOD_SPLIT * gap)
            if is_time or not self._tightener.add_cuts(branch, master, used, shares, gap):
                return self._parts(branch, master, split)

    def _parts(self, branch: Branch, master: Master, split: Split | None) -> list[Branch]:
        if split is None:
            self._least_unsplit = min(self._least_unsplit, branch.bound)
            return []
        routes = _best_routes(master)
        return [replace(branch, number=next(self._numbers), rows=(*branch.rows, row), routes=routes) for row in split]

    def _master(self, branch: Branch) -> Master:
        master = Master(self.absences, self._should_stop)
        master.add_rows([*branch.rows, *branch.cuts])
        master.add_routes(branch.routes.only(self._labeller.memories.allow(branch.routes)))
        return master

    def _generation(self, branch: Branch, master: Master) -> Generation:
        relaxation = self._relaxation
        if branch.pool:
            return Generation(master, from_pool(branch.pool), relaxation.most_routes, EXACT)
        return Generation(master, by_labels(relaxation, self._labeller, master, branch.pairs), relaxation.most_routes)

    def _first_bound(self, branch: Branch, master: Master) -> None:
        """From prices that share each planned route's cost among its customers, the far ones paying more."""
        away, routes, generation = self._relaxation.apart[0], master.routes, self._generation(branch, master)
        far = (away + np.median(away) / 4 + 1e-9) * routes.visits(len(away)).T
        master.allow_overlaps(True)
        generation.centre = np.zeros(len(master.solve().duals))
        generation.centre[: len(away)] = routes.costs / far.sum(axis=1) @ far
        try:
            generation.settle(self._enough, FIRST_TOLERANCES[-1] / 2, range(EXACT))
            generation.centre = None
            for tolerance in FIRST_TOLERANCES:
                generation.settle(self._enough, tolerance, range(EXACT, EXACT + 1))
        finally:
            branch.bound = max(branch.bound, generation.best.bound)
        master.allow_overlaps(False)

    def _settled(self, branch: Branch, master: Master) -> tuple[Solution, Proof]:
        generation = self._generation(branch, master)
        tolerance = 0.0 if branch.pool else min(UNSETTLED * (self.ceiling - branch.bound), MOST_UNSETTLED)
        try:
            solution = generation.settle(self._enough, tolerance)
            if solution.is_whole:
                self._take(master, solution)
                solution = generation.settle(self._enough, 0.0)
                self._take(master, solution)
        finally:
            branch.bound = max(branch.bound, generation.best.bound)
        return solution, generation.best

    def _take(self, master: Master, solution: Solution) -> None:
        if solution.is_whole and solution.cost < self.ceiling - TOLERANCE:
            self.ceiling = solution.cost
            self._on_plan(master.in_use(solution)[0])


def _best_routes(master: Master) -> Routes:
    solution = master.solve()
    return master.routes.only(np.argsort(solution.reduced)[: ROUTES_HANDED_DOWN_A_ROW * len(solution.duals)])
