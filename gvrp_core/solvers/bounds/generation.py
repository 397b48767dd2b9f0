"""Column generation: solve the linear program, find routes that its prices favour, and solve again."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gvrp_core.solvers.bounds.master import Master, Solution
from gvrp_core.solvers.bounds.pricing.labeller import NEGATIVE, Labeller, Priced
from gvrp_core.solvers.bounds.pricing.pool import Pool
from gvrp_core.solvers.bounds.relaxing.relaxation import Relaxation
from gvrp_core.solvers.bounds.routes import Mask, Routes
from gvrp_core.solvers.bounds.rows import Duals, coefficients
from gvrp_core.solvers.jit import Floats

ROUGH, NEAR, EXACT = range(3)  # how hard the pricing looks
NEAREST = 12
BLUR = 0.012
SMOOTHING = 0.7
MARGIN = 0.1  # over what is enough, so that rounding cannot leave a bound just short
PLENTY = 60  # routes found, after which a quicker look may do
ROUTES_KEPT_A_ROW = 8
ROUNDS_IN_A_GLANCE = 2


class Proof(NamedTuple):
    """Prices, and the bound that they prove."""

    bound: float
    duals: Duals


Pricing = Callable[[Duals, int], Priced]


def by_labels(relaxation: Relaxation, labeller: Labeller, master: Master, pairs: Mask) -> Pricing:
    """The quickest look keeps to near customers, and to pairs that the routes in hand have."""
    near = relaxation.apart <= np.sort(relaxation.apart, axis=1)[:, min(NEAREST, relaxation.nodes - 1), None]
    near[0] = True

    def price(duals: Duals, effort: int) -> Priced:
        if effort == EXACT:
            return labeller.price(duals, pairs)
        known = master.routes.flows(np.ones(master.routes.size), relaxation.nodes) > 0
        return labeller.price(duals, pairs & (near | near.T | known), BLUR, forgetful=effort == ROUGH)

    return price


def from_pool(pool: Pool) -> Pricing:
    return lambda duals, effort: pool.price(duals)


class Generation:
    """`best` holds the highest bound so far, and stays true if the pricing is cut short."""

    def __init__(self, master: Master, pricing: Pricing, most_routes: int, least_effort: int = ROUGH) -> None:
        self._master, self._pricing, self._most_routes, self._least_effort = master, pricing, most_routes, least_effort
        self.best = Proof(-math.inf, Duals(np.zeros(0), {}, 0.0))
        self.centre: Floats | None = None

    def settle(self, enough: float, tolerance: float, efforts: range = range(EXACT + 1)) -> Solution:
        """Until the bound is `enough`, or within `tolerance` of the program's cost.

        Prices are shrunk to what would just prove that much, so fewer routes are under them. With a `centre` they are
        also smoothed (Neame 1999).
        """
        master, effort = self._master, max(efforts[0], self._least_effort)
        while True:
            solution = master.solve()
            wanted = min(enough, solution.cost - tolerance)
            shrink = min(
                max(min(enough + MARGIN, solution.cost - 0.9 * tolerance), 0.0) / max(solution.cost, 1e-9), 1.0
            )
            own, smooth = master.duals(solution.duals), self.centre is not None
            while self.best.bound < wanted:
                if self.centre is not None:
                    self.centre = solution.duals + smooth * SMOOTHING * (self.centre - solution.duals)
                duals = master.duals(shrink * (solution.duals if self.centre is None else self.centre))
                routes = self.price(duals, effort)
                routes = routes.only(reduced_costs(routes, own) < NEGATIVE)
                gain = -reduced_costs(routes, duals).min(initial=0.0) * solution.shares.sum()
                if routes.size and (effort == EXACT or gain >= tolerance):
                    break
                if effort < efforts[-1]:
                    effort += 1
                elif smooth:
                    smooth = False
                else:
                    return solution
            if self.best.bound >= wanted:
                return solution
            self._add(solution, routes)
            effort = max(effort - (effort == EXACT or routes.size > PLENTY), self._least_effort)

    def glance(self) -> Solution:
        """A few quick rounds, to judge a branch by."""
        for _ in range(ROUNDS_IN_A_GLANCE):
            solution = self._master.solve()
            if not (routes := self.price(self._master.duals(solution.duals), ROUGH)).size:
                return solution
            self._master.add_routes(routes.distinct())
        return self._master.solve()

    def price(self, duals: Duals, effort: int) -> Routes:
        routes, least = self._pricing(duals, effort)
        if effort == EXACT and (bound := duals.floor + self._most_routes * min(least.min(), 0.0)) > self.best.bound:
            self.best = Proof(float(bound), duals)
        return routes

    def _add(self, solution: Solution, routes: Routes) -> None:
        kept = ROUTES_KEPT_A_ROW * len(solution.duals)
        if len(solution.reduced) > 2 * kept:
            self._master.keep_routes(solution.reduced <= max(np.partition(solution.reduced, kept)[kept], 1e-3))
        self._master.add_routes(routes.distinct())


def reduced_costs(routes: Routes, duals: Duals) -> Floats:
    in_rows = np.array(list(duals.rows.values())) @ coefficients(list(duals.rows), routes)
    return routes.costs - duals.prizes[routes.stops].sum(axis=1) - in_rows
