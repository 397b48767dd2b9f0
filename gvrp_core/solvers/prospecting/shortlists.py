"""The routes that the relaxation's prices favour, and the plans that can be made of them. Nothing here is a proof."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from gvrp_core.solvers.bounds.branch import Branch
from gvrp_core.solvers.bounds.errors import CutShort
from gvrp_core.solvers.bounds.generation import NEAR, ROUGH, Generation, by_labels, reduced_costs
from gvrp_core.solvers.bounds.master import Master
from gvrp_core.solvers.bounds.pricing.labeller import Labeller
from gvrp_core.solvers.bounds.pricing.memories import Memories
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Absences, Relaxation
from gvrp_core.solvers.bounds.routes import NO_ROUTES, Indices, Mask, Routes, first_of_each, joined
from gvrp_core.solvers.bounds.rows import Duals
from gvrp_core.solvers.bounds.tightening import Tightener
from gvrp_core.solvers.bounds.tree import FIRST_NEIGHBOURS
from gvrp_core.solvers.bounds.workloads import Workloads
from gvrp_core.solvers.methods.covers import CoverSearch

MOST_LABELS, MOST_WORK = 300_000, 400e6
UNSETTLED, BETTER_BY = 0.002 * PLAN_COST, 1e-5 * PLAN_COST
FIRST_REACH = 0.042  # the reduced cost up to which routes are listed, as a share of a route's cost
LISTINGS = 3
FEWEST_TRIED, MOST_TRIED = 20, 32  # routes a customer. With many more, the cover search loses its way
WHOLE_SHARE, LEAST_REGION = 0.6, 35  # of the tries, which take the whole plan; and the customers in any other
SHUFFLE = 0.7  # of the median reduced cost
WORK_A_TRY = 0.8e6


class Shortlist:
    """For a plan that serves everyone. Good `known` routes save most of the pricing. It may raise CutShort."""

    def __init__(self, relaxation: Relaxation, known: Routes, should_stop: Callable[[], bool]) -> None:
        self._apart, self._should_stop = relaxation.apart, should_stop
        memories = Memories(self._apart, relaxation.everyone, FIRST_NEIGHBOURS)
        labeller = Labeller(relaxation.graphs, memories, should_stop, MOST_LABELS)
        pairs = np.ones((len(relaxation.graphs), relaxation.nodes, relaxation.nodes), bool)
        with labeller.allowing(MOST_WORK):
            master = _settled_master(relaxation, labeller, pairs, known, should_stop)
            solution = master.solve()
            self._duals, self._floor = master.duals(solution.duals), solution.cost
            reach = FIRST_REACH * PLAN_COST / max(solution.shares.sum(), 1.0)
            self._routes = _listed(labeller, self._duals, pairs, reach, PLAN_COST - self._floor)
        self.add(master.routes.only(master.routes.are_elementary()))

    def add(self, more: Routes) -> None:
        """Each set of customers is kept once, and the best come first."""
        routes = joined(self._routes, more)
        order = np.argsort(excess := reduced_costs(routes, self._duals))
        sets = np.column_stack([routes.graphs, np.sort(routes.stops, axis=1)])[order]
        kept = order[np.sort(first_of_each(sets))]
        self._routes, self._excess = routes.only(kept), excess[kept]
        self._serves = self._serves_of(self._routes)

    def improved(self, plan: Routes, random: np.random.Generator) -> Routes | None:
        """One short try, on some neighbouring routes and in a new order: a cover is found at once or hardly ever."""
        region = self._region(plan, random)
        own, rest = plan.only(region), plan.only(np.delete(np.arange(plan.size), region))
        inside = self._serves_of(own).any(axis=0)
        count = inside.sum() * random.integers(FEWEST_TRIED, MOST_TRIED + 1)
        fitting = np.flatnonzero(~self._serves[:, ~inside].any(axis=1))[:count]
        excess = np.append(reduced_costs(own, self._duals), self._excess[fitting])
        order = np.argsort(excess + SHUFFLE * np.median(excess) * random.random(len(excess)))
        options = joined(own, self._routes.only(fitting)).only(order)
        search = CoverSearch(self._serves_of(options)[:, inside], excess[order], np.zeros(len(order), bool), 0, True)
        best, floor = own, self._floor + (reduced_costs(rest, self._duals) - rest.costs).sum()

        def is_spent() -> bool:
            return search.work > WORK_A_TRY or self._should_stop()

        while (cover := search.next_within(best.costs.sum() - floor, is_spent)) is not None:
            if options.costs[cover].sum() < best.costs.sum() - BETTER_BY:
                best = options.only(cover)
        return None if best is own else joined(rest, best)

    def _region(self, plan: Routes, random: np.random.Generator) -> Indices:
        serves, nodes = self._serves_of(plan), len(self._apart)
        customers = nodes if random.random() < WHOLE_SHARE else random.uniform(min(LEAST_REGION, nodes), nodes)
        away = np.where(serves, self._apart[random.integers(1, nodes)], np.inf).min(axis=1)
        nearest = np.argsort(away * random.uniform(0.7, 1.3, len(away)))
        return nearest[: np.searchsorted(serves[nearest].sum(axis=1).cumsum(), customers) + 1]

    def _serves_of(self, routes: Routes) -> Mask:
        """By route and node."""
        return np.ascontiguousarray(routes.visits(len(self._apart)).T > 0)


def _settled_master(
    relaxation: Relaxation, labeller: Labeller, pairs: Mask, known: Routes, should_stop: Callable[[], bool]
) -> Master:
    """Without the cuts on visits, the prices would favour fractions of routes to far customers."""
    everyone, planned = relaxation.everyone, relaxation.planned_routes()
    root = Branch(0.0, 0, relaxation.fleet_limits(), pairs, joined(planned, known))
    master = Master(Absences.none_of(everyone), should_stop)
    master.add_rows(root.rows)
    master.add_routes(root.routes)
    generation = Generation(master, by_labels(relaxation, labeller, master, pairs), relaxation.most_routes)
    tightener = Tightener(relaxation, labeller, Workloads(relaxation, labeller, pairs, everyone, should_stop))
    tightener.add_visit_cuts(root, master, generation.settle(PLAN_COST, UNSETTLED, range(ROUGH + 1)), generation.glance)
    master.add_routes(planned)  # which keep every cut, and may have been dropped
    generation.settle(PLAN_COST, UNSETTLED, range(NEAR + 1))
    return master


def _listed(labeller: Labeller, duals: Duals, pairs: Mask, reach: float, gap: float) -> Routes:
    """Their number grows about as the cube of the reach."""
    listed, nodes = NO_ROUTES, len(duals.prizes)
    for _ in range(LISTINGS):
        factor = 0.5
        with suppress(CutShort):
            listed = labeller.listed(duals, pairs, min(reach, gap), (), MOST_LABELS)
            if listed.size > FEWEST_TRIED * nodes or reach >= gap:
                break
            factor = min(MOST_TRIED * nodes / (listed.size + 1), 8) ** (1 / 3)
        reach *= factor
    return listed
