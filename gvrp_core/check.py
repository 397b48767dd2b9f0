"""Replays a plan in plain Python. It shares no logic with the solvers, so that it can catch their faults."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from gvrp_core.errors import PlanError
from gvrp_core.model import EARTH_RADIUS_MILES, Kind, Plan, Route, Scenario, Site

TOLERANCE = 1e-6
STATED_MILES_TOLERANCE = 0.01


@dataclass(frozen=True)
class Visit:
    """One stop. Minutes count from the start of the shift; `load` is what is on board on leaving."""

    site: Site
    leg_miles: float
    total_miles: float
    arrival_minutes: float
    departure_minutes: float
    fuel_on_arrival: float
    fuel_added: float
    load: float


@dataclass(frozen=True)
class RouteProfile:
    visits: tuple[Visit, ...]

    @property
    def miles(self) -> float:
        return self.visits[-1].total_miles

    @property
    def minutes(self) -> float:
        return self.visits[-1].arrival_minutes

    @property
    def customers(self) -> tuple[Visit, ...]:
        return tuple(visit for visit in self.visits if visit.site.kind is Kind.CUSTOMER)

    @property
    def refuels(self) -> tuple[Visit, ...]:
        return tuple(visit for visit in self.visits[1:-1] if visit.site.kind is not Kind.CUSTOMER)

    @property
    def lowest_fuel(self) -> float:
        return min(visit.fuel_on_arrival for visit in self.visits)

    @property
    def load(self) -> float:
        return self.visits[0].load


@dataclass(frozen=True)
class PlanProfile:
    """A plan that holds, with its totals."""

    routes: tuple[RouteProfile, ...]
    served: int
    customers: int
    miles: float
    fuel: float
    cost: float | None
    co2_kg: float | None

    @property
    def vehicles(self) -> int:
        return len(self.routes)

    @property
    def refuels(self) -> int:
        return sum(len(route.refuels) for route in self.routes)

    @property
    def minutes(self) -> float:
        return sum(route.minutes for route in self.routes)

    @property
    def longest_minutes(self) -> float:
        return max((route.minutes for route in self.routes), default=0.0)


def check(scenario: Scenario, plan: Plan) -> PlanProfile:
    """Returns the plan's fuel and time profiles, or raises PlanError with its first fault."""
    routes = []
    for number, route in enumerate(plan.routes, start=1):
        try:
            routes.append(replay(scenario, route))
        except PlanError as fault:
            raise PlanError(f"Route {number} {fault}") from None
    _check_customers(scenario, plan)
    limit = scenario.fleet.vehicles
    if limit is not None and len(routes) > limit:
        raise PlanError(f"The plan uses {len(routes)} vehicles; the fleet has {limit}.")
    miles = math.fsum(route.miles for route in routes)
    if not abs(miles - plan.miles) <= STATED_MILES_TOLERANCE:
        raise PlanError(f"The plan states {plan.miles:.2f} miles; it drives {miles:.2f}.")
    fuel = miles * scenario.fleet.fuel_per_mile
    cost, co2_kg = scenario.reporting.cost(fuel, len(routes)), scenario.reporting.co2_kg(fuel)
    return PlanProfile(tuple(routes), plan.served, len(scenario.customers), miles, fuel, cost, co2_kg)


def replay(scenario: Scenario, route: Route) -> RouteProfile:
    """Drives one route. A fault's message continues the words "Route N"."""
    fleet, sites = scenario.fleet, _sites(scenario, route)
    load = math.fsum(site.demand for site in sites if site.kind is Kind.CUSTOMER)
    if fleet.capacity is not None and load > fleet.capacity + TOLERANCE:
        raise PlanError(f"carries {load:g}; the capacity is {fleet.capacity:g}.")
    total = since_fill = 0.0
    clock = scenario.minutes_before_leaving
    visits = [Visit(sites[0], 0.0, 0.0, 0.0, clock, fleet.tank, 0.0, load)]
    for number, (start, site) in enumerate(pairwise(sites), start=2):
        miles, minutes = _leg(scenario, start, site)
        total, since_fill, arrival = total + miles, since_fill + miles, clock + minutes
        if since_fill > fleet.usable_range_miles + TOLERANCE:
            raise PlanError(
                f"runs out of fuel before {site.stop}: {since_fill:.2f} miles on one tank, "
                f"and the usable range is {fleet.usable_range_miles:.2f}."
            )
        fuel, added = max(fleet.tank - since_fill * fleet.fuel_per_mile, 0.0), 0.0
        clock = arrival if number == len(sites) else arrival + scenario.minutes_at(site)
        if site.kind is Kind.CUSTOMER:
            load = max(load - site.demand, 0.0)
        elif number < len(sites):
            added, since_fill = fleet.tank - fuel, 0.0
        visits.append(Visit(site, miles, total, arrival, clock, fuel, added, load))
    if clock > fleet.shift_minutes + TOLERANCE:
        raise PlanError(f"takes {clock:.2f} minutes; the shift is {fleet.shift_minutes:g}.")
    return RouteProfile(tuple(visits))


def _sites(scenario: Scenario, route: Route) -> list[Site]:
    for stop in route.stops:
        if stop not in scenario.by_stop:
            raise PlanError(f"visits {stop}, which is not in the scenario.")
        if not scenario.by_stop[stop].enabled:
            raise PlanError(f"visits {stop}, which is switched off.")
    if len(route.stops) < 2 or not route.stops[0] == route.stops[-1] == scenario.depot.stop:
        raise PlanError("does not start and end at the depot.")
    return [scenario.by_stop[stop] for stop in route.stops]


def _leg(scenario: Scenario, start: Site, end: Site) -> tuple[float, float]:
    """Miles and minutes."""
    roads, minutes_a_mile = scenario.roads, 60 / scenario.fleet.speed_mph
    if start.stop == end.stop:
        return 0.0, 0.0
    if roads is None:
        lat1, lon1, lat2, lon2 = map(math.radians, (*start.point, *end.point))
        h = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
        miles = 2 * EARTH_RADIUS_MILES * scenario.rules.detour * math.asin(min(math.sqrt(h), 1.0))
        return miles, miles * minutes_a_mile
    row, column = roads.row(start), roads.row(end)
    if row is not None and column is not None:
        miles = float(roads.miles[row, column])
        minutes = miles * minutes_a_mile if roads.minutes is None else float(roads.minutes[row, column])
        if math.isfinite(miles + minutes):
            return miles, minutes
    raise PlanError(f"has no road from {start.stop} to {end.stop}.")


def _check_customers(scenario: Scenario, plan: Plan) -> None:
    listed = Counter(customer for route in plan.routes for customer in route.customer_ids)
    listed.update(entry.id for entry in plan.unserved)
    for customer in scenario.customers:
        times = listed.pop(customer.id, 0)
        if times == 0:
            raise PlanError(f"Customer {customer.id} is neither served nor listed as unserved.")
        if times > 1:
            raise PlanError(f"Customer {customer.id} appears {times} times.")
    if listed:
        raise PlanError(f"The plan lists {next(iter(listed))} as unserved, and it is not a customer.")
