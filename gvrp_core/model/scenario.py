"""Everything that a plan depends on."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from gvrp_core.model.charging import ELECTRIC, Charger, peak_kw
from gvrp_core.model.consumption import kg_a_unit
from gvrp_core.model.display import Displayed
from gvrp_core.model.fleet import CAPACITY_FIELDS, OPEN_END, UNLIMITED_RANGE_MILES, Fleet
from gvrp_core.model.hours import in_the_night, window_of, windows_of
from gvrp_core.model.original import Original
from gvrp_core.model.reporting import Reporting, clock_text
from gvrp_core.model.roads import Roads
from gvrp_core.model.rules import Rules
from gvrp_core.model.shipment import Request, Shipment, shipments_among
from gvrp_core.model.site import Kind, Placement, Site, Stop, Window
from gvrp_core.model.soundness import require_sound
from gvrp_core.model.traffic import Zone
from gvrp_core.model.weather import MEASURED_AT_KW, charging_factor

MOST_DAYS = 31  # that are kept or studied together


@dataclass(frozen=True)
class Scenario(Displayed):
    """`sites` holds every site; `customers` and `stations` hold those that are switched on.

    `fleet` is the first vehicle type and `more_types` the others, as given. Read them through `vehicle_types`.
    """

    sites: tuple[Site, ...]
    fleet: Fleet = field(default_factory=Fleet)
    rules: Rules = field(default_factory=Rules)
    name: str = "Scenario"
    reporting: Reporting = field(default_factory=Reporting)
    roads: Roads | None = None
    more_types: tuple[Fleet, ...] = ()
    traffic: tuple[Zone, ...] = ()
    original: Original | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        vars(self).update(sites=tuple(self.sites), more_types=tuple(self.more_types), traffic=tuple(self.traffic))
        require_sound(self)

    @property
    def miles_stand_for(self) -> str:
        """Empty where they are distances."""
        return self.original.miles_for(self.roads) if self.original else ""

    @cached_property
    def by_stop(self) -> dict[Stop, Site]:
        return {site.stop: site for site in self.sites}

    @cached_property
    def depots(self) -> tuple[Site, ...]:
        return self._enabled(Kind.DEPOT)

    @property
    def depot(self) -> Site:
        """The first."""
        return self.depots[0]

    @cached_property
    def customers(self) -> tuple[Site, ...]:
        return self._enabled(Kind.CUSTOMER)

    @cached_property
    def stations(self) -> tuple[Site, ...]:
        return self._enabled(Kind.STATION)

    def _enabled(self, kind: Kind) -> tuple[Site, ...]:
        return tuple(site for site in self.sites if site.kind is kind and site.enabled)

    def customer(self, customer_id: str) -> Site:
        return self.by_stop[Stop(Kind.CUSTOMER, customer_id)]

    @property
    def planar(self) -> bool:
        return self.depot.placement is Placement.PLANAR

    @cached_property
    def vehicle_types(self) -> tuple[Fleet, ...]:
        """Every type as it drives: `rated_types`, with the rules' extra fuel and their temperature."""
        return tuple(_thirstier(self._chilled(fleet), self.rules.fuel_factor_of(fleet)) for fleet in self.rated_types)

    def _chilled(self, fleet: Fleet) -> Fleet:
        """A cold battery takes less power. One with no limit of its own is rated for the fastest charger."""
        if not fleet.is_electric or (factor := charging_factor(self.rules.temperature)) == 1:
            return fleet
        curve = tuple((percent, factor * power_kw) for percent, power_kw in fleet.charge_curve)
        rated_kw = fleet.max_power_kw or (0.0 if curve else max([MEASURED_AT_KW, *map(peak_kw, self.chargers)]))
        return replace(fleet, max_power_kw=factor * rated_kw or None, charge_curve=curve)

    @cached_property
    def rated_types(self) -> tuple[Fleet, ...]:
        """Every type, with its fuel unit settled, and the whole fleet's prices where it has none of its own."""
        return tuple(completed(fleet, self.reporting) for fleet in (self.fleet, *self.more_types))

    @cached_property
    def available_types(self) -> tuple[Fleet, ...]:
        return tuple(fleet for fleet in self.vehicle_types if fleet.vehicles != 0)

    def depots_of(self, fleet: Fleet) -> tuple[Site, ...]:
        """Those that it may leave from."""
        if fleet.depot is None:
            return tuple(depot for depot in self.depots if not depot.end_only and fleet.may_visit(depot))
        return tuple(depot for depot in self.depots if fleet.depot == depot.id and fleet.may_visit(depot))

    def ends_of(self, fleet: Fleet, start: Site) -> tuple[Site | None, ...]:
        """Where it may end, having left from `start`. None stands for its last customer."""
        if fleet.end is None:
            return (start,)
        if named := self.by_stop.get(Stop(Kind.DEPOT, fleet.end)):
            return (named,) if fleet.may_visit(named) else ()
        if fleet.end == OPEN_END:
            return (None,)
        return tuple(depot for depot in self.depots if not depot.end_only and fleet.may_visit(depot))

    @cached_property
    def shipments(self) -> dict[str, Shipment]:
        return shipments_among(self.customers)

    @cached_property
    def requests(self) -> tuple[Request, ...]:
        return tuple(request for site in self.customers if (request := self.request_of(site)).sites[0] is site)

    def request_of(self, customer: Site) -> Request:
        return Request((customer,) if customer.shipment is None else tuple(self.shipments[customer.shipment]))

    @cached_property
    def has_prizes(self) -> bool:
        return any(customer.prize is not None for customer in self.customers)

    @cached_property
    def has_priorities(self) -> bool:
        return any(customer.priority for customer in self.customers)

    @property
    def is_scored(self) -> bool:
        """Whether a plan's value is other than its miles."""
        return self.rules.objective != "miles" or self.has_prizes

    @cached_property
    def has_plugs(self) -> bool:
        """Whether some place has only so many."""
        return any(site.plugs for site in (*self.depots, *self.stations))

    @cached_property
    def has_breaks(self) -> bool:
        return any(fleet.break_minutes for fleet in self.available_types)

    def type_of(self, vehicle: str | None) -> Fleet | None:
        """By a route's `vehicle`. Where there is only one type, that is it, whatever the route says."""
        return self._types_by_vehicle.get(vehicle or Fleet.name) if self.more_types else self.vehicle_types[0]

    @cached_property
    def _types_by_vehicle(self) -> dict[str, Fleet]:
        return {label: fleet for fleet in self.vehicle_types for label in (*fleet.vehicle_ids, fleet.name)}

    @cached_property
    def chargers(self) -> tuple[Charger, ...]:
        return tuple(charger for site in self.sites if site.enabled for charger in site.chargers)

    @cached_property
    def has_costs(self) -> bool:
        prices = [price for fleet in self.available_types for price in fleet.prices]
        return any(price is not None for price in (*prices, *(charger.price for charger in self.chargers)))

    @property
    def has_co2(self) -> bool:
        return all(fleet.co2_kg_per_fuel is not None for fleet in self.available_types)

    @cached_property
    def has_windows(self) -> bool:
        """Of any kind: a site's, a type's or a break's, or a time at which goods are ready."""
        timed = (site.has_window or site.ready_minutes is not None for site in self.sites if site.enabled)
        return any(timed) or any(fleet.has_hours for fleet in self.available_types)

    @cached_property
    def has_split_hours(self) -> bool:
        return any(site.more_windows and site.enabled for site in self.sites)

    @property
    def states_departures(self) -> bool:
        """Whether the best time to leave takes a search to find, so that a route says when."""
        return self.has_rush_hours or self.has_breaks or self.has_split_hours

    @property
    def has_rush_hours(self) -> bool:
        return any(zone.has_hours for zone in self.traffic)

    @cached_property
    def kg_a_unit(self) -> tuple[float, ...]:
        """For each of the three measures of load. It is 0 for those that are not the mass."""
        return kg_a_unit([self.reporting.load_name(measure) for measure in range(len(CAPACITY_FIELDS))])

    @cached_property
    def measures(self) -> int:
        """How many measures of load are in use, from none to three."""
        used = [
            any(fleet.capacities[measure] < math.inf for fleet in self.vehicle_types)
            or any(customer.demands[measure] or customer.pickups[measure] for customer in self.customers)
            for measure in range(len(CAPACITY_FIELDS))
        ]
        return max((measure + 1 for measure, in_use in enumerate(used) if in_use), default=0)

    def minutes_at(self, site: Site, fleet: Fleet | None = None) -> float:
        """The fixed time that a vehicle stays, to serve or to refuel. By default, one of the first type."""
        if site.service_minutes is not None:
            return site.service_minutes
        fleet = fleet or self.fleet
        return fleet.service_minutes if site.kind is Kind.CUSTOMER else fleet.refuel_minutes

    def minutes_before_leaving(self, depot: Site, fleet: Fleet) -> float:
        return self.minutes_at(depot, fleet) if self.rules.fill_before_leaving else 0.0

    def window(self, site: Site, mornings: bool = True) -> Window:
        """From the first opening of its `windows` to the last closing."""
        windows = self.windows(site, mornings)
        return windows[0][0], windows[-1][1]

    def windows(self, site: Site, mornings: bool = True) -> tuple[Window, ...]:
        """In order, and apart from each other."""
        if not site.more_windows:
            return (window_of(self, site, mornings),)
        if (site, mornings) not in self._split_hours:
            self._split_hours[site, mornings] = windows_of(self, site, mornings)
        return self._split_hours[site, mornings]

    @cached_property
    def _split_hours(self) -> dict[tuple[Site, bool], tuple[Window, ...]]:
        return {}

    def break_hours(self, fleet: Fleet) -> Window:
        """The type's own, which are the next day's where they are over before any depot opens for the night."""
        return fleet.break_hours if fleet.break_window is None else in_the_night(self, fleet.break_hours)

    @cached_property
    def day(self) -> tuple[float, float]:
        """When the first depot opens, and when the last that has a closing time closes."""
        windows = [self.window(depot) for depot in self.depots]
        return min(opens for opens, _ in windows), max((end for _, end in windows if end < math.inf), default=0.0)

    @property
    def has_clock(self) -> bool:
        return self.has_windows or self.has_rush_hours or self.reporting.start_minutes is not None

    def clock(self, minutes: float) -> str:
        """For minutes from midnight: the time of day, or the time since leaving where nothing sets a clock."""
        return clock_text(minutes, self.has_clock)

    def with_fleet(self, **changes: Any) -> "Scenario":
        """Changes every type."""
        return self.with_types(replace(fleet, **changes) for fleet in (self.fleet, *self.more_types))

    def with_types(self, types: Iterable[Fleet]) -> "Scenario":
        first, *others = types
        return replace(self, fleet=first, more_types=tuple(others))

    def with_rules(self, **changes: Any) -> "Scenario":
        return replace(self, rules=replace(self.rules, **changes))

    def with_sites(self, added: Iterable[Site]) -> "Scenario":
        return replace(self, sites=(*self.sites, *added))

    def without_sites(self, removed: Iterable[Site]) -> "Scenario":
        gone = {site.stop for site in removed}
        return replace(self, sites=tuple(site for site in self.sites if site.stop not in gone))

    def with_stations(self, stations: Sequence[Site]) -> "Scenario":
        """One may take the place of a station that is switched off, or of itself with fewer plugs."""
        larger = {station.stop: station for station in stations if self.has_station(station)}
        new = [station for station in stations if station.stop not in larger]
        gone = {station.stop for station in new}
        return replace(self, sites=(*(larger.get(s.stop, s) for s in self.sites if s.stop not in gone), *new))

    def has_station(self, station: Site) -> bool:
        """Whether one with its ID is in use."""
        return station.stop in self.by_stop and self.by_stop[station.stop].enabled

    def unused_ids(self, prefix: str) -> Iterator[str]:
        return unused_ids(self.sites, prefix)


def completed(fleet: Fleet, reporting: Reporting) -> Fleet:
    unit = reporting.fuel_unit
    if fleet.fuel == ELECTRIC:
        unit = "kWh"
    elif fleet.fuel and unit == "kWh":
        unit = Reporting.fuel_unit
    shared: dict[str, Any] = {
        "fuel_unit": unit,
        "fixed_cost": reporting.vehicle_cost,
        "fuel_price": reporting.fuel_price,
        "co2_kg_per_fuel": reporting.co2_kg_per_fuel,
    }
    return replace(fleet, **{name: value for name, value in shared.items() if getattr(fleet, name) is None})


def _thirstier(fleet: Fleet, factor: float) -> Fleet:
    """The same tank, emptied faster."""
    if factor == 1:
        return fleet
    range_miles = fleet.range_miles / factor if fleet.range_miles < UNLIMITED_RANGE_MILES else fleet.range_miles
    return replace(fleet, range_miles=range_miles, fuel_per_mile=fleet.fuel_per_mile * factor)


def unused_ids(sites: Iterable[Site], prefix: str) -> Iterator[str]:
    taken = {site.id for site in sites}
    return (name for number in itertools.count(1) if (name := f"{prefix}{number}") not in taken)
