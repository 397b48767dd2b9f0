"""The temperatures and the prices of one annealing."""

from typing import NamedTuple

import numpy as np

from gvrp_core.solvers.jit import Floats
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.routes.pricing import Penalties
from gvrp_core.solvers.routing import Routing
from gvrp_core.travel.tables import NO_ROAD

FIRST_PRICE = 15  # times the cost that goes with a minute or a unit of load. Lower, a short run seldom ends feasible
FIRMNESS = 1e6  # times the usual prices
DISPLACED, MOST_URGENCY = 20, 1000  # customers: those that the least priority is worth, and that any request is


class Annealing(NamedTuple):
    """A schedule for any scenario. Heats are temperatures in the cost of driving to one customer."""

    iterations_a_customer: int
    heat: float
    final_heat: float = 0.02
    wanders: bool = False  # it is part of a longer one, and gives a plan from its end instead of its best
    sheds: bool = False  # it is short of a vehicle, and favours the customers that stay out longest
    firm: bool = False  # its limits are all but hard
    prize_factor: float = 1.0  # see `Choosing`


class Choosing(NamedTuple):
    """For where not everyone is to be served, so that the search chooses whom."""

    most_retried: int = 0  # absent requests in one iteration
    lure_share: float = 0.0  # of the iterations, in which the first request goes in at a loss, for others to follow
    thrift: float = 0.0  # at most: see `recreate`
    prize_factor: float = 1.0  # a route that is dropped seldom comes back, so at first the prizes count for more


class Schedule(NamedTuple):
    """`absence_cost` is the charge for leaving a customer out. It grows by `absence_growth` with each try that does."""

    iterations: int
    start_temperature: float
    end_temperature: float
    penalties: Penalties
    absence_cost: float
    most_vehicles: int
    seed: int = 0
    absence_growth: float = 0.0
    best_from: int = 0  # the iteration at which earlier plans are forgotten, if they serve no more
    neighbours: int = 0  # as a rule, a customer is tried only on the routes of so many; with none, on all
    deferred_share: float = 0.0  # of the iterations; see `deferral`
    harvests: bool = False  # it notes the routes that it meets
    choosing: Choosing = Choosing()


def cost_a_customer(problem: Problem, routing: Routing) -> float:
    """Of driving alone."""
    vehicles = problem.network.vehicles[[tour.vehicle for tour in routing.tours]]
    a_mile = vehicles["per_mile"] + vehicles["per_minute"] * vehicles["minutes_per_tick"]
    return float(a_mile @ [worth.miles for worth in routing.tours.values()]) / max(routing.served, 1)


def natural_schedule(problem: Problem, routing: Routing) -> Schedule:
    """Prices in the scenario's own scale. Both temperatures are its cost a customer, for the caller to scale."""
    network, served, surcharges = problem.network, max(routing.served, 1), problem.network.vehicles["surcharge"]
    tours = (*routing.tours.items(), *problem.solos.tours.items())
    dearest = max([1.0, *(worth.cost - surcharges[tour.vehicle] for tour, worth in tours)])
    scale = max(cost_a_customer(problem, routing), 1e-6)
    minutes = max(network.vehicles["longest_minutes"].mean() * len(routing.tours) / served, 1e-6)
    if network.timed:
        minutes = min(minutes, max(routing.miles / served, 1e-6) * network.vehicles["minutes_per_tick"].mean())
    penalties = Penalties(float(FIRST_PRICE * scale / minutes), float(FIRST_PRICE * scale / network.usual_load))
    return Schedule(0, scale, scale, penalties, float(2 * dearest), problem.vehicles)


def firm(penalties: Penalties) -> Penalties:
    """Prices at which the limits are all but hard."""
    return Penalties(*(FIRMNESS * price for price in penalties))


def absence_costs(problem: Problem, schedule: Schedule) -> Floats:
    """What leaving each request out is charged."""
    requests = problem.network.requests
    priorities, urgencies = np.divmod(requests.merits, problem.network.first_station)
    if priorities.any():
        urgencies += priorities * min(DISPLACED / priorities[priorities > 0].min(), MOST_URGENCY / priorities.max())
    costs = schedule.absence_cost * urgencies + schedule.choosing.prize_factor * requests.prizes
    return np.minimum(costs, min(schedule.absence_cost * (MOST_URGENCY + 2), NO_ROAD / 2))
