"""Among very many chargers, most are too slow to be of use, and yet they take most of the time of pricing a route."""

import copy

import numpy as np

from gvrp_core.solvers.problem.arrays import CHEAP_GROUP
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.routing import Routing

MOST_SLOWNESS = 2.5  # times that of the faster quarter of those in use


def without_slow_chargers(problem: Problem, plan: Routing) -> Problem:
    """For the annealer alone. It keeps the cheap ones, those that the plan uses, and those that its absent need."""
    network, first = problem.network, problem.network.first_station
    absent = problem.solos.only(tour for tour in problem.solos.tours if tour.customers[0] not in plan.tour_of)
    called_at = {stop for each in (absent, plan) for route in problem.routes(each) for stop in route.stops}
    used = np.array([outlet.site.stop in called_at for outlet in problem.nodes.outlets])
    places, key_stations = network.places.copy(), network.key_stations.copy()
    least_minutes_a_mile = np.where(network.curves["start"] < np.inf, network.curves["minutes_a_mile"], np.inf).min(1)
    for stations, keys in zip(places[:, first:], key_stations, strict=True):
        if (usual := used & ~stations["barred"]).any():
            slowness = least_minutes_a_mile[stations["curve"]]
            needed = used | (stations["group"] == CHEAP_GROUP)
            slow = ~needed & (slowness > MOST_SLOWNESS * np.quantile(slowness[usual], 0.25))
            stations["barred"] |= slow
            keys[np.isin(keys, first + np.flatnonzero(slow))] = 0
    if (places["barred"] == network.places["barred"]).all():
        return problem
    thinned = copy.copy(problem)
    thinned.network = network._replace(places=places, key_stations=key_stations)
    return thinned
