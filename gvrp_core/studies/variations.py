"""The scenarios of a sweep. A larger count holds all the sites of a smaller one."""

import math
from dataclasses import replace
from itertools import islice
from random import Random

import numpy as np

from gvrp_core.errors import InputError
from gvrp_core.model import UNLIMITED_RANGE_MILES, Kind, Scenario, Site
from gvrp_core.model.scenario import require_routable_count
from gvrp_core.studies.candidates import land_test, moved
from gvrp_core.travel.great_circle import great_circle_miles

REPORT_RANGES = range(200, 501, 50)
SCATTER = 0.15  # of the customers' median distance from the depot
TRIES_FOR_LAND = 20


def default_values(scenario: Scenario, vary: str) -> list[float]:
    """The report's experiments, scaled to the scenario."""
    fleet, stations, customers = scenario.fleet, len(scenario.stations), len(scenario.customers)
    fixed = scenario.roads is not None and not scenario.roads.by_position  # a matrix holds no new places
    match vary:
        case "range" if REPORT_RANGES[0] <= fleet.range_miles <= REPORT_RANGES[-1]:
            values: list[float] = [*REPORT_RANGES]
        case "range":
            values = [round(fleet.range_miles * factor, 1) for factor in (0.7, 0.85, 1, 1.25, 1.5, 2)]
        case "shift":
            values = [hours for change in (-2, -1, 0, 1, 2, 3) if (hours := fleet.shift_minutes / 60 + change) > 0]
        case "stations":
            values = [stations * part // 4 for part in range(5)] if fixed else [stations + n for n in (0, 1, 3, 5, 7)]
        case _:
            values = [round(customers * factor) for factor in ((0.25, 0.5, 0.75, 1) if fixed else (1, 1.25, 1.5, 2))]
    return list(dict.fromkeys(values))


def varied(scenario: Scenario, vary: str, value: float, seed: int) -> Scenario:
    if vary == "range":
        return scenario.with_fleet(range_miles=UNLIMITED_RANGE_MILES if value == math.inf else value)
    if vary == "shift":
        return scenario.with_fleet(shift_minutes=60 * value)
    if not (value >= 0 and value % 1 == 0):
        raise InputError(f"The number of {vary} must be a whole number, zero or more, not {value:g}.")
    if vary == "stations":
        return _with_station_count(scenario, int(value))
    return _with_customer_count(scenario, int(value), seed)


def _with_station_count(scenario: Scenario, count: int) -> Scenario:
    """Each new one goes to the customer that is furthest from fuel, among those near enough for one shift."""
    if count <= len(scenario.stations):
        return scenario.without_sites(scenario.stations[count:])
    _require_room(scenario, count - len(scenario.stations), "stations")
    fleet, points = scenario.fleet, [customer.point for customer in scenario.customers]
    miles = great_circle_miles([s.point for s in (scenario.depot, *scenario.stations)], points, scenario.rules.detour)
    in_time = (
        2 * miles[0] <= (fleet.shift_minutes - fleet.service_minutes - fleet.refuel_minutes) * fleet.speed_mph / 60
    )
    from_fuel, added = miles.min(axis=0) * in_time, []
    for site_id in islice(scenario.unused_ids("NEW"), count - len(scenario.stations)):
        point = points[int(from_fuel.argmax())]
        added.append(Site(Kind.STATION, site_id, *point))
        from_fuel = np.minimum(from_fuel, great_circle_miles([point], points, scenario.rules.detour)[0])
    return scenario.with_sites(added)


def _with_customer_count(scenario: Scenario, count: int, seed: int) -> Scenario:
    """Each new one copies a real one, a little way off. On roads it stays at the same address."""
    if count <= len(scenario.customers):
        return scenario.without_sites(scenario.customers[count:])
    _require_room(scenario, count - len(scenario.customers), "customers")
    random, is_land, added = Random(seed), land_test(scenario), []
    typical = float(np.median(great_circle_miles([scenario.depot.point], [c.point for c in scenario.customers])))
    scatter = 0.0 if scenario.roads else SCATTER * typical
    for site_id in islice(scenario.unused_ids("NEW"), count - len(scenario.customers)):
        model = random.choice(scenario.customers)
        tries = (moved(model.point, random.gauss(0, scatter), random.gauss(0, scatter)) for _ in range(TRIES_FOR_LAND))
        lat, lon = next((point for point in tries if is_land([point])[0]), model.point)
        added.append(replace(model, id=site_id, name="", lat=lat, lon=lon))
    return scenario.with_sites(added)


def _require_room(scenario: Scenario, more: int, what: str) -> None:
    require_routable_count(len(scenario.sites) + more)
    if not scenario.customers:
        raise InputError(f"More {what} are placed by the scenario's customers, and it has none.")
    if scenario.roads and not scenario.roads.by_position:
        raise InputError(f"The road matrix holds no more {what}. Sweep up to the number that the scenario has.")
