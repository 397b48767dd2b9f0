"""The routes that the search has met, and those of them that could serve one region."""

import math

import numpy as np
from highspy import Highs

from gvrp_core.solvers.jit import Floats, Ints
from gvrp_core.solvers.methods.highs import new_highs
from gvrp_core.solvers.methods.search.annealing.harvest import Harvest, new_harvest
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.routing import Routing, Tour

KEPT = 40  # routes a customer
ITERATIONS_A_ROUTE = 2.5  # that a relaxation takes as long as. Time is reckoned so, that a run can be repeated
EXTRA_VEHICLE_COST = 0.7  # of a route's


class Pool:
    def __init__(self, problem: Problem) -> None:
        self._most, self._routes, self._harvests = KEPT * len(problem.servable), new_harvest(0), list[Harvest]()

    @property
    def is_empty(self) -> bool:
        return not (self._harvests or len(self._routes.routes))

    def keep(self, harvest: Harvest, plan_cost: float) -> None:
        """`plan_cost` is that of the whole plan, with the best that the annealing found."""
        if len(harvest.routes):
            harvest.routes["best_plan_cost"] += plan_cost
            self._harvests.append(harvest)

    def routes(self) -> Harvest:
        if self._harvests:
            self._routes, self._harvests = pooled([self._routes, *self._harvests], self._most), []
        return self._routes


def pooled(harvests: list[Harvest], most: int) -> Harvest:
    """Each route once, in its cheapest order, and those of the best plans first."""
    routes, customers = (np.concatenate(parts) for parts in zip(*harvests, strict=True))
    order = np.lexsort((routes["cost"], routes["key"]))
    firsts = np.unique(routes["key"][order], return_index=True)[1]
    cheapest = order[firsts]
    routes["best_plan_cost"][cheapest] = np.minimum.reduceat(routes["best_plan_cost"][order], firsts)
    kept = cheapest[np.argsort(routes["best_plan_cost"][cheapest], kind="stable")[:most]]
    return Harvest(routes[kept], customers[kept])


class Offer:
    """The region's own routes, and then the pool's best that lie within it. `serves` has a row for each."""

    def __init__(self, problem: Problem, region: Routing, pool: Harvest, routes_a_customer: int) -> None:
        column = np.full(problem.network.first_station, -1)
        column[[*region.tour_of, 0]] = range(region.served + 1)  # the last takes the zeros that pad a route
        inside = np.flatnonzero((column[pool.customers] >= 0).all(axis=1))[: routes_a_customer * region.served]
        self._own, self._met = list(region.tours), Harvest(pool.routes[inside], pool.customers[inside])
        own, met = len(self._own), self._met.routes
        serves = np.zeros((own + len(met), region.served + 1), bool)
        for row, tour in enumerate(self._own):
            serves[row, column[list(tour.customers)]] = True
        np.put_along_axis(serves[own:], column[self._met.customers], True, axis=1)
        vehicles = problem.network.vehicles[np.append([tour.vehicle for tour in self._own], met["vehicle"])]
        own_costs = [worth.cost for worth in region.tours.values()]
        self.costs = np.append(own_costs, met["cost"] + vehicles["surcharge"][own:])
        self.serves, self.types = serves[:, :-1], vehicles["type"]

    def tour(self, row: int) -> Tour:
        if (met := row - len(self._own)) < 0:
            return self._own[row]
        route = self._met.routes[met]
        return Tour(int(route["vehicle"]), tuple(self._met.customers[met, : route["size"]].tolist()))

    def relaxed(self, spare: Ints, vehicles: int | None) -> tuple[float, Floats]:
        """The relaxation's bound, and each route's reduced cost. With `vehicles`, exactly so many are used."""
        highs = self._program(spare, 1.0, (0, math.inf) if vehicles is None else (vehicles, vehicles))
        highs.run()
        return highs.getInfo().objective_function_value, np.array(highs.getSolution().col_dual)

    def shares(self, spare: Ints, vehicles: int) -> Floats:
        """Of each route, where they may overlap, and each vehicle beyond so many costs extra."""
        highs = self._program(spare, math.inf, (0, vehicles))
        highs.addCol(EXTRA_VEHICLE_COST * self.costs.mean(), 0, math.inf, 1, [highs.getNumRow() - 1], [-1.0])
        highs.run()
        return np.array(highs.getSolution().col_value[:-1])

    def _program(self, spare: Ints, most_visits: float, vehicles: tuple[float, float]) -> Highs:
        """Its rows are customers, types and vehicles."""
        (count, customers), highs = self.serves.shape, new_highs()
        highs.setOptionValue("presolve", "off")
        least = np.concatenate([np.ones(customers), 0 * spare, vehicles[:1]])
        most = np.concatenate([np.full(customers, most_visits), spare, vehicles[1:]])
        highs.addRows(len(least), least, most, 0, [], [], [])
        of_type = self.types[:, None] == range(len(spare))
        columns, rows = np.nonzero(np.column_stack([self.serves, of_type, np.ones(count, bool)]))
        starts, limits = np.searchsorted(columns, np.arange(count)), (np.zeros(count), np.full(count, math.inf))
        highs.addCols(count, self.costs, *limits, len(rows), starts, rows, np.ones(len(rows)))
        return highs
