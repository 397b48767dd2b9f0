"""A scenario and its plan, as the linear program sees them."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gvrp_core.check import replay
from gvrp_core.model import Plan, Reason, Scenario
from gvrp_core.model.consumption import FLAT
from gvrp_core.solvers.bounds.errors import CutShort, NoBound
from gvrp_core.solvers.bounds.relaxing.driving import graph_of, loads_of, pumps_for, tariff_of
from gvrp_core.solvers.bounds.relaxing.ways import least_round_trips, tries_every_station
from gvrp_core.solvers.bounds.routes import Mask, Routes
from gvrp_core.solvers.bounds.rows import Entries
from gvrp_core.solvers.jit import Floats
from gvrp_core.travel.tables import travel_between

PLAN_COST = 10_000.0  # costs are scaled so that the plan has this, and one tolerance suits every scenario
MOST_CUSTOMERS = 1000
MOST_PAIRS = 4e6  # of nodes, in all the graphs
MOST_CHAIN_WORK = 5e9
NO_TRIP_WITH_ONE_STOP = Reason.ONE_STOP, Reason.RANGE, Reason.SHIFT, Reason.NO_ROAD


class Absences(NamedTuple):
    """By node: who has a row, who may be left out and at what cost. Each row of `weights` has its `most`."""

    present: Mask
    allowed: Mask
    costs: Floats
    weights: Floats
    most: Floats
    lost_prizes: float  # of those who cannot be reached

    @classmethod
    def none_of(cls, present: Mask) -> "Absences":
        nodes = len(present)
        return cls(present, np.zeros(nodes, bool), np.zeros(nodes), np.zeros((0, nodes)), np.zeros(0), 0.0)


class Relaxation:
    """Node k is the customer `scenario.customers[k - 1]`. `scenario` lacks those that the one-stop rule drops."""

    def __init__(self, scenario: Scenario, plan: Plan, should_stop: Callable[[], bool]) -> None:
        dropped = (each for each in plan.unserved if scenario.rules.one_stop and each.reason in NO_TRIP_WITH_ONE_STOP)
        requests = [scenario.request_of(scenario.customer(each.id)) for each in dropped]
        self.scenario = scenario = scenario.without_sites(site for request in requests for site in request.sites)
        self.scale, self._plan = PLAN_COST / plan.value, plan
        self._dropped_prizes = math.fsum(request.prize or 0.0 for request in set(requests))
        self.nodes = 1 + len(scenario.customers)
        self.starts = [
            (fleet, depot)
            for fleet in scenario.available_types
            for depot in scenario.depots_of(fleet)
            if scenario.ends_of(fleet, depot)
        ]
        self._require_use_and_room()
        self.graphs = []
        for fleet, depot in self.starts:
            if should_stop():
                raise CutShort
            self.graphs.append(graph_of(scenario, fleet, depot, self.scale))
        sites = (self.starts[0][1], *scenario.customers)
        miles = travel_between(scenario, sites, sites).miles
        self.apart = np.minimum(miles, miles.T)
        self.everyone, self.every_graph = np.arange(self.nodes) > 0, np.ones(len(self.graphs), bool)

    def _require_use_and_room(self) -> None:
        scenario, fleets = self.scenario, [fleet for fleet, _ in self.starts]
        if scenario.rules.objective == "vehicles" and scenario.rules.reload_minutes is not None:
            raise NoBound("vehicles cannot be counted where they reload")
        if self.nodes > MOST_CUSTOMERS + 1:
            raise NoBound(f"the limit is {MOST_CUSTOMERS:,} customers")
        if len(self.starts) * self.nodes**2 > MOST_PAIRS:
            raise NoBound("there are too many types and depots for so many customers")
        if sum(self.nodes * len(pumps_for(scenario, fleet)) ** 2 for fleet in fleets) > MOST_CHAIN_WORK:
            raise NoBound("there are too many stations for so many customers")

    @property
    def step(self) -> float:
        """Every plan's cost is a multiple of this, unless it is 0."""
        rules = self.scenario.rules
        whole_miles = rules.objective == "miles" and rules.rounding == "whole" and not self.scenario.roads
        return self.scale * ((whole_miles or rules.objective == "vehicles") and not self.scenario.has_prizes)

    @property
    def has_short_cuts(self) -> bool:
        """Whether a way through another customer can be shorter than the direct one."""
        return bool(self.scenario.roads or self.scenario.rules.rounding)

    @cached_property
    def most_routes(self) -> int:
        """In a plan no dearer than the one in hand. Each costs at least the round trip to a customer of its own."""
        trips = np.sort(np.min([least_round_trips(graph) for graph in self.graphs], axis=0))
        counts = [fleet.vehicles or math.inf for fleet in self.scenario.available_types]
        vehicles = sum(counts) if self.scenario.rules.reload_minutes is None else math.inf
        return int(min((np.cumsum(trips) <= PLAN_COST + 1).sum(), vehicles))

    def fleet_limits(self) -> tuple[Entries, ...]:
        limited = (fleet for fleet in self.scenario.available_types if fleet.vehicles is not None)
        return tuple(
            Entries(self.everyone, np.array([own is fleet for own, _ in self.starts]), most=fleet.vehicles or 0)
            for fleet in (limited if self.scenario.rules.reload_minutes is None else ())
        )

    def vehicle_loads(self) -> Floats:
        """By node and load, as a share of the largest vehicle."""
        largest = np.max([fleet.capacities * 2 for fleet, _ in self.starts], axis=0)
        return loads_of(self.scenario) / (largest + 1e-5)

    def absences(self, reachable: Mask) -> Absences:
        """A plan must have the merit of the one in hand."""
        requests = [self.scenario.request_of(site) for site in self.scenario.customers]
        rows = (((r.prize or 0.0) / len(r.sites), r.priority / len(r.sites), r.prize is None) for r in requests)
        prizes, priorities, counted = np.array([(0.0, 0.0, 0.0), *rows]).T
        weights = np.array([priorities, counted]) * reachable
        most = weights.sum(axis=1) - self._plan.merit
        allowed = reachable & (weights <= most[:, None] + 1e-9).all(axis=0)
        lost = self.scale * (self._dropped_prizes + prizes[~reachable].sum())
        return Absences(reachable, allowed, self.scale * prizes, weights, most, float(lost))

    def planned_routes(self) -> Routes:
        """At their true costs. A route that reloads is left out."""
        nodes = {site.id: node for node, site in enumerate(self.scenario.customers, start=1)}
        numbers = {(fleet.name, depot.stop): number for number, (fleet, depot) in enumerate(self.starts)}
        graphs, costs, orders = [], [], []
        for route in self._plan.routes:
            if route.customer_ids and not any(action.reload for action in route.actions):
                profile = replay(self.scenario, route)
                fixed, per_mile, per_minute = tariff_of(self.scenario, profile.fleet)
                graphs.append(numbers[profile.fleet.name, route.stops[0]])
                costs.append(self.scale * (fixed + per_mile * profile.miles + per_minute * profile.minutes))
                orders.append([nodes[customer] for customer in route.customer_ids])
        return Routes.of(graphs, costs, orders)


def rules_relaxed(scenario: Scenario) -> list[str]:
    """Those that the bound leaves out, in whole or in part. It stays true, and may be further from the best plan."""
    rules, fleets, customers = scenario.rules, scenario.available_types, scenario.customers
    pumps = {fleet: pumps_for(scenario, fleet) for fleet in fleets}
    chargers = [
        (fleet, each) for fleet in fleets for site in pumps[fleet] for each in site.chargers if each.sells(fleet.fuel)
    ]
    hourly = any(tariff_of(scenario, fleet).per_minute for fleet in fleets)
    applies = {
        "the time to charge": any(each.has_power and fleet.takes_power for fleet, each in chargers),
        "fuel prices above the lowest": rules.objective == "cost" and any(c.price is not None for _, c in chargers),
        "waiting for a plug": scenario.has_plugs,
        "stations' hours": any(site.has_window for site in scenario.stations),
        "the detour to the nearest of very many stations": not all(
            tries_every_station(1 + len(customers), len(sites)) for sites in pumps.values()
        ),
        "the cost of waiting": hourly and scenario.has_windows,
        "traffic": bool(scenario.traffic),
        "the effect of speed and load on fuel": any(fleet.consumption != FLAT for fleet in fleets),
        "that one vehicle's trips share its day": rules.reload_minutes is not None,
        "gaps between windows": any(len({*scenario.windows(c), *scenario.windows(c, False)}) > 1 for c in customers),
        "that pickups share the room with deliveries": any(any(site.pickups) for site in customers),
        "the pairing and the loads of shipments": bool(scenario.shipments),
        "when goods are ready": any(site.ready_minutes is not None for site in customers),
        "breaks": scenario.has_breaks,
        "the limit on a route's length": any(fleet.max_miles is not None for fleet in fleets),
        "balance": bool(rules.balance_percent),
    }
    return [rule for rule, is_relaxed in applies.items() if is_relaxed]
