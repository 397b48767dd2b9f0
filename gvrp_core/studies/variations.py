"""The scenarios of a sweep. A larger count holds all the sites of a smaller one."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from random import Random
from typing import Any

import numpy as np

from gvrp_core.editing.prices import still_priced
from gvrp_core.editing.shipments import with_other_ends
from gvrp_core.errors import InputError
from gvrp_core.model import ELECTRIC, UNLIMITED_RANGE_MILES, Fleet, Kind, Result, Scenario, Site
from gvrp_core.model.reporting import some_text
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.studies.chargers import at_power, equipped, neediest, suited
from gvrp_core.studies.ground import Ground, near_enough

OF_A_TYPE = ("range", "shift", "vehicles")
VARIED = ("range", "shift", "stations", "customers", "vehicles", "power", "extra-fuel", "temperature")
HARDER_DAYS = ("extra-fuel", "temperature")  # on which today's routes may fail
REPORT_RANGES = range(200, 501, 50)
USUAL_POWERS_KW = (11, 22, 50, 100, 150, 350)
USUAL_EXTRA_FUEL = (0, 5, 10, 20, 30, 40)
USUAL_TEMPERATURES = (70, 50, 32, 20, 0)
USUAL_VEHICLES = 5
SCATTER = 0.15  # of the customers' median distance from a depot
TRIES_FOR_LAND = 20


class Variation:
    """`type_name` is the one type that changes, where there are several. None means every type.

    `fleet` is that type, or the one most short of range.
    """

    def __init__(self, scenario: Scenario, vary: str, vehicle_type: str | None = None, seed: int = 0) -> None:
        if vary not in VARIED:
            raise InputError(f"A sweep varies one of {', '.join(VARIED)}, not {vary!r}.")
        if vehicle_type and vary not in OF_A_TYPE:
            raise InputError(f"A vehicle type goes with a sweep of {', '.join(OF_A_TYPE)}, and not of {vary}.")
        if vary == "power" and not can_vary_power(scenario):
            raise InputError("A sweep of power needs electric vehicles, and a station that charges them.")
        if vary == "temperature" and not feels_the_weather(scenario):
            raise InputError("The temperature changes only electric vehicles, and this fleet has none.")
        self._scenario, self._vary, self._seed = scenario, vary, seed
        self.fleet = (
            type_named(scenario, vehicle_type) if vehicle_type else type_named(scenario, neediest(scenario).name)
        )
        self.type_name = self.fleet.name if scenario.more_types and (vehicle_type or vary == "vehicles") else None

    def usual_values(self, result: Result | None = None) -> list[float]:
        """The report's experiments, scaled to the scenario. A result says how many of an unlimited fleet are used."""
        scenario, fleet = self._scenario, self.fleet
        stations, customers, fixed = len(scenario.stations), len(scenario.customers), _on_a_matrix(scenario)
        values: list[float]
        match self._vary:
            case "range" if REPORT_RANGES[0] <= fleet.range_miles <= REPORT_RANGES[-1]:
                values = [*REPORT_RANGES]
            case "range":
                values = [round(fleet.range_miles * factor, 1) for factor in (0.7, 0.85, 1, 1.25, 1.5, 2)]
            case "shift":
                longest = min(fleet.shift_minutes, scenario.day[1] - scenario.day[0] if scenario.day[1] else math.inf)
                longest = min(longest, fleet.hours[1] - fleet.hours[0])
                rest = max(each.break_minutes or 0 for each in scenario.rated_types) / 60
                values = [hours for change in (-2, -1, 0, 1, 2, 3) if (hours := longest / 60 + change) > rest]
            case "power":
                values = [*USUAL_POWERS_KW]
            case "extra-fuel":
                values = sorted({*USUAL_EXTRA_FUEL, scenario.rules.extra_fuel_percent})
            case "temperature":
                values = [*USUAL_TEMPERATURES]
            case "vehicles":
                used = routes_of(fleet, result) if result else 0
                count = used or fleet.vehicles or USUAL_VEHICLES
                step, least = max(round(count / 10), 1), 0 if len(scenario.available_types) > 1 else 1
                values = [max(count + steps * step, least) for steps in range(-3, 2)]
            case "stations":
                values = [stations * n // 4 for n in range(5)] if fixed else [stations + n for n in (0, 1, 3, 5, 7)]
            case _:
                values = [round(customers * part) for part in ((0.25, 0.5, 0.75, 1) if fixed else (1, 1.25, 1.5, 2))]
        return list(dict.fromkeys(values))

    def at(self, value: float) -> Scenario:
        match self._vary:
            case "range":
                return self._with_fleet(range_miles=UNLIMITED_RANGE_MILES if value == math.inf else value)
            case "shift":
                return self._with_fleet(shift_minutes=60 * value)
            case "power":
                return replace(self._scenario, sites=tuple(_with_power(site, value) for site in self._scenario.sites))
            case "extra-fuel":
                return self._scenario.with_rules(extra_fuel_percent=value)
            case "temperature":
                return self._scenario.with_rules(temperature=value)
            case "vehicles":
                return self._with_fleet(vehicles=None if value == math.inf else self._count(value), vehicle_ids=())
            case "stations":
                return _with_station_count(still_priced(self._scenario), self._count(value))
        return _with_customer_count(self._scenario, self._count(value), self._seed)

    def notes(self, values: Sequence[float]) -> list[str]:
        vary = self._vary
        if vary == "power":
            return ["Every station that charges has this power. Depots keep their own."]
        if vary in HARDER_DAYS:
            return ["One of today's routes fails if, with the same stops and fill levels, it breaks any limit."]
        if vary in OF_A_TYPE:
            every_type = bool(self._scenario.more_types) and not self.type_name
            return [f"Every type of vehicle has this {vary}. Name a type to change only that one."] * every_type
        own = len(getattr(self._scenario, vary))
        added = "where customers are furthest from fuel" if vary == "stations" else "at random, near the real ones"
        notes = {
            f"Below {own:,} {vary}, the first ones in the list are kept.": min(values) < own,
            f"Above {own:,} {vary}, made-up ones are added {added}.": max(values) > own,
            "A shipment is kept whole or left out, so a point may have fewer customers than its number.": (
                vary == "customers" and bool(self._scenario.shipments)
            ),
        }
        return [note for note, applies in notes.items() if applies]

    def _count(self, value: float) -> int:
        if not (value >= 0 and value % 1 == 0):
            raise InputError(f"The number of {self._vary} must be a whole number, zero or more, not {value:g}.")
        return int(value)

    def _with_fleet(self, **changes: Any) -> Scenario:
        if self.type_name is None:
            return self._scenario.with_fleet(**changes)
        return with_types_changed(self._scenario, {self.type_name: changes})


def routes_of(fleet: Fleet, result: Result) -> int:
    types = (result.scenario.type_of(route.vehicle) for route in result.plan.routes)
    return sum(each is not None and each.name == fleet.name for each in types)


def type_named(scenario: Scenario, name: str) -> Fleet:
    """As it is rated."""
    for fleet in scenario.rated_types:
        if fleet.name.casefold() == name.strip().casefold():
            return fleet
    names = some_text([fleet.name for fleet in scenario.vehicle_types])
    raise InputError(f"There is no vehicle type called {name}. The types are: {names}.")


def with_types_changed(scenario: Scenario, changes: dict[str, dict[str, Any]]) -> Scenario:
    types = scenario.fleet, *scenario.more_types
    return still_priced(scenario).with_types(replace(fleet, **changes.get(fleet.name, {})) for fleet in types)


def feels_the_weather(scenario: Scenario) -> bool:
    return any(fleet.is_electric for fleet in scenario.available_types)


def can_vary_power(scenario: Scenario) -> bool:
    chargers = [charger for station in scenario.stations for charger in station.chargers if charger.sells(ELECTRIC)]
    powered = any(charger.has_power for charger in chargers)
    return bool(chargers) and any(f.takes_power and (powered or f.fuel_unit == "kWh") for f in scenario.available_types)


def _with_power(site: Site, power_kw: float) -> Site:
    if site.kind is not Kind.STATION or not site.chargers:
        return site
    first, *others = (at_power(each, power_kw) if each.sells(ELECTRIC) else each for each in site.chargers)
    return replace(equipped(site, first), more_chargers=tuple(others))


def _with_station_count(scenario: Scenario, count: int) -> Scenario:
    """Each new one goes to the customer that is furthest from its fuel, among those near enough for one shift."""
    if count <= len(scenario.stations):
        return scenario.without_sites(scenario.stations[count:])
    _require_room(scenario, count - len(scenario.stations), "stations")
    ground, charger, customers, added = Ground(scenario), suited(scenario), scenario.customers, []
    selling = [station for station in scenario.stations if any(each.sells(charger.fuel) for each in station.chargers)]
    in_time = near_enough(scenario.with_rules(fill_before_leaving=True), customers)  # allows for one refuelling
    from_fuel = ground.miles([*scenario.depots, *selling], customers).min(axis=0) * in_time
    for site_id in islice(scenario.unused_ids("NEW"), count - len(scenario.stations)):
        added.append(equipped(ground.station(site_id, customers[int(from_fuel.argmax())].point), charger))
        from_fuel = np.minimum(from_fuel, ground.miles(added[-1:], customers)[0])
    return scenario.with_sites(added)


def _with_customer_count(scenario: Scenario, count: int, seed: int) -> Scenario:
    """Each new one copies a real one, a little way off. On roads it stays at the same address."""
    if count > len(scenario.customers):
        scenario = scenario.with_sites(_made_up(scenario, count - len(scenario.customers), seed))
    gone = with_other_ends(scenario, (customer.id for customer in scenario.customers[count:]))
    return scenario.without_sites(map(scenario.customer, gone))


def _made_up(scenario: Scenario, count: int, seed: int) -> list[Site]:
    """One more than this, if the last is a shipment."""
    _require_room(scenario, count, "customers")
    random, ground, added = Random(seed), Ground(scenario), list[Site]()
    typical = float(np.median(ground.miles(scenario.depots, scenario.customers).min(axis=0))) / scenario.rules.detour
    scatter = 0.0 if scenario.roads else SCATTER * typical
    ids, taken = scenario.unused_ids("NEW"), {site.shipment for site in scenario.sites}
    names = (name for name in scenario.unused_ids("NEW") if name not in taken)
    while len(added) < count:
        models = random.choice(scenario.requests).sites
        shipment = models[0].shipment and next(names)
        for model in models:
            steps = (
                (random.gauss(0, scatter), random.gauss(0, scatter)) for _ in range(TRIES_FOR_LAND * bool(scatter))
            )
            tries = (ground.moved(model.point, *step) for step in steps)
            lat, lon = next((point for point in tries if ground.is_land([point])[0]), model.point)
            added.append(replace(model, id=next(ids), name="", lat=lat, lon=lon, shipment=shipment))
    return added


def _on_a_matrix(scenario: Scenario) -> bool:
    """A matrix holds no new places."""
    return scenario.roads is not None and not scenario.roads.by_position


def _require_room(scenario: Scenario, more: int, what: str) -> None:
    require_routable_count(len(scenario.sites) + more)
    if not scenario.customers:
        raise InputError(f"More {what} are placed by the scenario's customers, and it has none.")
    if _on_a_matrix(scenario):
        raise InputError(f"The road matrix holds no more {what}. Sweep up to the number that the scenario has.")
