"""A scenario as the methods see it: who can be served, what tours cost, and the plan that they make."""

import copy
import math
from collections.abc import Iterable
from functools import cached_property
from itertools import chain

import numpy as np

from gvrp_core.model import Plan, Route, Scenario, Unserved
from gvrp_core.solvers.jit import Floats, Ints
from gvrp_core.solvers.plugs.timetables import shared_plan
from gvrp_core.solvers.problem.arrays import network_of
from gvrp_core.solvers.problem.key_stations import key_stations_of
from gvrp_core.solvers.problem.nodes import MOST_STATIONS_TRIED, Nodes
from gvrp_core.solvers.problem.plans import Scribe, tours_in
from gvrp_core.solvers.problem.reasons import Reasons
from gvrp_core.solvers.problem.requests import capacities, least_room
from gvrp_core.solvers.problem.round_trips import RoundTrips
from gvrp_core.solvers.problem.short_cuts import perhaps_reachable
from gvrp_core.solvers.problem.solo_trips import SoloTrips, Trip, with_trips
from gvrp_core.solvers.routes.network import NONE
from gvrp_core.solvers.routes.pricing import forget, new_evaluator
from gvrp_core.solvers.routes.tours import Tours, assign_vehicles, read_tours, tours_of
from gvrp_core.solvers.routing import Routing, Tour, Worth

NEIGHBOURS = 96


class Problem:
    """`solos` serves, each with the cheapest vehicle, the requests that can be served by themselves.

    `servable` adds those that, by a short cut or a charger, might be reached by way of other customers. A `thorough`
    problem allows for every short cut through stations, however large its table.
    """

    def __init__(
        self, scenario: Scenario, most_stations_tried: int = MOST_STATIONS_TRIED, thorough: bool = False
    ) -> None:
        self.scenario, self.nodes = scenario, Nodes(scenario)
        network, self.tariffs = network_of(self.nodes, most_stations_tried, thorough)
        self.network = network._replace(key_stations=key_stations_of(network)) if network.crowded else network
        self.evaluator = new_evaluator(self.network)
        self._plenty = max(len(self.nodes.customers), 1)
        self._counts = [int(min(fleet.vehicles or self._plenty, self._plenty)) for fleet in self.nodes.types]
        self.vehicles = max(min(sum(self._counts), self._plenty), 1)
        allowed = self._whole_requests(self._within_one_stop())
        singles = [request[0] for request in allowed if len(request) == 1]
        if self.nodes.needs_solo_search and (missed := self._missed_trips(singles)):
            self.network = with_trips(self.network, missed)
            forget(self.evaluator)
        self.solos = self.priced(Tour(NONE, request) for request in allowed)
        self.alone = sorted(self.solos.tour_of)
        self.servable = sorted(chain(*self._whole_requests({*self.alone, *self._perhaps_reachable()})))
        self._scribe = Scribe(self.nodes, self.network, self.evaluator)
        self._reasons: dict[int, Unserved] = {}

    def with_shifts_of(self, most_minutes: float) -> "Problem":
        """For the search alone: its reasons would be false."""
        shorter, vehicles = copy.copy(self), self.network.vehicles.copy()
        shifts = np.array([fleet.shift_minutes for fleet in self.nodes.types])[vehicles["type"]]
        vehicles["shift_minutes"] -= np.maximum(shifts - most_minutes, 0.0)
        vehicles["minds_minutes"] = True
        shorter.network = self.network._replace(vehicles=vehicles)
        shorter.evaluator = new_evaluator(shorter.network)
        shorter.solos = shorter.priced(self.solos.tours)
        shorter._scribe = Scribe(self.nodes, shorter.network, shorter.evaluator)
        vars(shorter).pop("_worthwhile_solos", None)
        return shorter

    def _whole_requests(self, customers: Iterable[int]) -> list[tuple[int, ...]]:
        among = set(customers)
        return [
            request for request in dict.fromkeys(map(self.nodes.request_of, sorted(among))) if among.issuperset(request)
        ]

    def _within_one_stop(self) -> list[int]:
        if not self.scenario.rules.one_stop:
            return list(self.nodes.customers)
        trips = [(RoundTrips(self.network, vehicle), vehicle["shift_minutes"]) for vehicle in self.network.vehicles]
        return [
            customer
            for customer in self.nodes.customers
            if any(trip.least_minutes_with_one_stop(customer) <= shift for trip, shift in trips)
        ]

    def _missed_trips(self, customers: list[int]) -> dict[tuple[int, int], Trip]:
        """By type and customer: a trip that serves it, where the ways that a leg tries do not."""
        missed, search = {}, SoloTrips(self.network, self.evaluator)
        for number, fleet in enumerate(self.nodes.types):
            spare = np.zeros(len(self._counts), np.int32)
            spare[number] = len(customers)
            served = self.priced((Tour(NONE, (customer,)) for customer in customers), spare).tour_of
            vehicles = self.network.vehicles[self.network.vehicles["type"] == number]
            alone = [self.network._replace(vehicles=vehicles[[index]]) for index in range(len(vehicles))]
            for node in (node for node in customers if node not in served and fleet.may_visit(self.nodes.sites[node])):
                if trip := next(filter(None, (search.quickest(network, node) for network in alone)), None):
                    missed[number, node] = trip
        return missed

    def _perhaps_reachable(self) -> Iterable[int]:
        everyone_is = len(self.alone) == len(self.nodes.customers)
        others_may_help = not self.network.metric or self.network.customers_charge
        return (
            perhaps_reachable(self.network)
            if others_may_help and not (self.scenario.rules.one_stop or everyone_is)
            else ()
        )

    @cached_property
    def neighbours(self) -> Ints:
        """For each servable customer: itself, then the nearest others."""
        nodes, miles = np.array(self.servable, np.int32), self.network.miles
        count = min(NEIGHBOURS, len(nodes))
        neighbours = np.zeros((self.network.first_station, count), np.int32)
        for place, node in enumerate(nodes):
            apart = miles[node, nodes] if self.network.metric else np.minimum(miles[node, nodes], miles[nodes, node])
            apart[place] = -1
            nearest = np.argpartition(apart, count - 1)[:count]
            neighbours[node] = nodes[nearest[np.argsort(apart[nearest], kind="stable")]]
        return neighbours

    @cached_property
    def home_miles(self) -> Floats:
        """From the nearest depot."""
        return self.network.least_miles[: len(self.scenario.depots)].min(axis=0)

    @cached_property
    def least_vehicles(self) -> int:
        """That could carry every servable customer's load."""
        loads = least_room(self.network, self.servable) / capacities(self.network).max(axis=0)
        return 1 if self.network.reloads else max(math.ceil(loads.max()), 1)

    @property
    def is_bound_by_shifts(self) -> bool:
        """Whether routes end for lack of time or fuel, and not for their loads or windows."""
        return self.least_vehicles == 1 and not self.scenario.has_windows

    @property
    def has_many_chargers(self) -> bool:
        return bool(self.network.charging) and self.network.crowded

    @cached_property
    def most_merit(self) -> float:
        return float(self.network.requests.merits[self.servable].sum())

    @property
    def is_reversible(self) -> bool:
        """Whether a route is as good the other way round."""
        vehicles = self.network.vehicles
        return self.network.metric and not self.network.timed and bool((vehicles["depot"] == vehicles["end"]).all())

    @cached_property
    def has_fixed_costs(self) -> bool:
        return any(tariff.fixed for tariff in self.tariffs.scaled)

    def spare(self, tours: Iterable[Tour]) -> Ints:
        """For each type, the vehicles that these tours leave."""
        spare = list(self._counts)
        for tour in tours:
            spare[self.nodes.assignments[tour.vehicle].type] -= 1
        return np.array(spare, np.int32)

    def fits(self, tours: Iterable[Tour]) -> bool:
        return self.vehicles == self._plenty == min(self._counts, default=0) or bool((self.spare(tours) >= 0).all())

    def priced(self, tours: Iterable[Tour], spare: Ints | None = None) -> Routing:
        """Those of the tours that are feasible, with another vehicle where need be. They take from `spare` in turn."""
        return read_tours(self.network, self.settled((tour for tour in tours if tour.customers), spare))

    def settled(self, tours: Iterable[Tour], spare: Ints | None = None) -> Tours:
        table = tours_of(self.network, list(tours) if self.nodes.assignments else [])
        spare = np.full(len(self._counts), len(table.routes), np.int32) if spare is None else spare
        assign_vehicles(self.network, self.evaluator, table, spare)
        return table

    def carried_over(self, plan: Plan) -> Routing:
        """What holds here of a plan made for another scenario."""
        return self.within_fleet(self.priced(tours_in(self.nodes, plan.routes, self.servable)))

    def within_fleet(self, routing: Routing) -> Routing:
        """Keeps the tours that add most to the rank."""
        if self.fits(routing.tours):
            return routing
        fullest = sorted(routing.tours, key=lambda tour: _rank(routing.tours[tour]))
        return self.priced(fullest, self.spare(()))

    def absent(self, routing: Routing) -> list[int]:
        if routing.served == len(self.servable):
            return []
        return [customer for customer in self.servable if customer not in routing.tour_of]

    def completed(self, routing: Routing) -> Routing:
        """Gives spare vehicles to absent customers, so that nobody is left out without a reason."""
        if routing.served == len(self.servable) or not (spare := self.spare(routing.tours)).any():
            return routing
        waiting = [tour for tour in self._worthwhile_solos if tour.customers[0] not in routing.tour_of]
        return routing.replacing([], worthwhile(self.priced(waiting, spare))) if waiting else routing

    @cached_property
    def _worthwhile_solos(self) -> dict[Tour, Worth]:
        return dict(sorted(worthwhile(self.solos).tours.items(), key=lambda solo: _rank(solo[1])))

    def value(self, routing: Routing) -> float:
        """In the objective's own unit."""
        assignments, tours = self.nodes.assignments, routing.tours.items()
        prizes_left = self.network.requests.prizes.sum() - (routing.cost - routing.net_cost)
        driving = sum(self.tariffs.value(assignments[tour.vehicle].type, *worth[:2]) for tour, worth in tours)
        return float(driving + prizes_left / self.tariffs.prize)

    def routes(self, routing: Routing) -> tuple[Route, ...]:
        return self._scribe.routes(routing)

    def plan(self, routing: Routing, routes: Iterable[Route] | None = None) -> Plan:
        """It has passed `check`."""
        left_out = (node for node in self.nodes.customers if node not in routing.tour_of)
        return shared_plan(self.scenario, routes or self.routes(routing), map(self.reason, left_out))

    def reason(self, node: int) -> Unserved:
        if node not in self._reasons:
            solo, reasons = self.solos.tour_of.get(node), self._explainer
            if solo is None:
                self._reasons[node] = reasons.explain(node)
            elif solo in self._worthwhile_solos:
                self._reasons[node] = reasons.lacking_a_vehicle(node, solo.vehicle)
            else:
                self._reasons[node] = reasons.not_worth_it(node)
        return self._reasons[node]

    @cached_property
    def _explainer(self) -> Reasons:
        return Reasons(self.nodes, self.network)


def _rank(worth: Worth) -> tuple[float, float, float]:
    return -worth.merit, worth.cost - worth.prizes, worth.miles


def worthwhile(routing: Routing) -> Routing:
    """Without the tours whose prizes, which are all that they earn, do not pay for them."""
    return Routing({tour: worth for tour, worth in routing.tours.items() if worth.merit or worth.prizes > worth.cost})
