"""What a scenario must be, beyond what each of its parts is."""

from collections import Counter
from typing import TYPE_CHECKING

from gvrp_core.errors import InputError
from gvrp_core.model.consumption import FLAT
from gvrp_core.model.fleet import ANY_DEPOT, OPEN_END, UNLIMITED_RANGE_MILES
from gvrp_core.model.reporting import some_text
from gvrp_core.model.site import Placement
from gvrp_core.model.traffic import MAX_ZONES

if TYPE_CHECKING:
    from gvrp_core.model.scenario import Scenario

MAX_SITES = 10_000
MAX_DEPOTS = 1000
MAX_TYPES = 500
MAX_ASSIGNMENTS = 2000  # of a type to a depot that it may leave from, and to an end


def require_sound(scenario: "Scenario") -> None:
    _require_sound_sites(scenario)
    _require_sound_types(scenario)
    scenario.shipments  # noqa: B018  # which refuses half of one
    _require_a_measurable_aim(scenario)
    _require_a_mass(scenario)
    _require_sound_traffic(scenario)
    _require_true_miles_for_a_range(scenario)


def require_routable_count(count: int) -> None:
    if count > MAX_SITES:
        raise InputError(f"There are {count:,} sites to route, and the limit is {MAX_SITES:,}.")


def _require_sound_sites(scenario: "Scenario") -> None:
    require_routable_count(sum(site.enabled for site in scenario.sites))
    if all(depot.end_only for depot in scenario.depots):
        raise InputError("There is no depot. A scenario needs at least one.")
    if len(scenario.depots) > MAX_DEPOTS:
        raise InputError(f"There are {len(scenario.depots):,} depots, and the limit is {MAX_DEPOTS}.")
    if len(scenario.by_stop) < len(scenario.sites):
        repeated, _ = Counter(site.stop for site in scenario.sites).most_common(1)[0]
        raise InputError(f"Two {repeated.kind}s have the ID {repeated.id}.")
    for site in scenario.sites:
        if (site.placement is Placement.PLANAR) != scenario.planar:
            raise InputError(f"Only one of {site.stop} and {scenario.depot.stop} has planar coordinates.")


def _require_sound_types(scenario: "Scenario") -> None:
    types, depot_ids = scenario.vehicle_types, [depot.id for depot in scenario.depots]
    if len(types) > MAX_TYPES:
        raise InputError(f"There are {len(types):,} vehicle types, and the limit is {MAX_TYPES}.")
    name, times = Counter(fleet.name.casefold() for fleet in types).most_common(1)[0]
    if times > 1:
        raise InputError(f"Two vehicle types are called {name}.")
    for fleet in types:
        if fleet.depot is not None and fleet.depot not in depot_ids:
            raise InputError(
                f"The type {fleet.name} is at the depot {fleet.depot}, and the depots are {some_text(depot_ids)}."
            )
        if fleet.end not in (None, ANY_DEPOT, OPEN_END, *depot_ids):
            raise InputError(
                f"The type {fleet.name} ends at {fleet.end}. An end is {ANY_DEPOT}, {OPEN_END} or a depot: "
                f"{some_text(depot_ids)}."
            )
    if not scenario.available_types:
        raise InputError("The number of vehicles must be more than zero.")
    pairs = sum(len(scenario.ends_of(fleet, depot)) for fleet in types for depot in scenario.depots_of(fleet))
    if pairs > MAX_ASSIGNMENTS:
        raise InputError(
            f"The types and the depots make {pairs:,} pairs, and the limit is {MAX_ASSIGNMENTS:,}. "
            "Give some of the types a depot."
        )


def _require_a_measurable_aim(scenario: "Scenario") -> None:
    if scenario.rules.objective == "cost" and not scenario.has_costs:
        raise InputError("The objective is cost, and nothing has a price. Give a vehicle cost or a fuel price.")
    if scenario.rules.objective == "co2" and not scenario.has_co2:
        lacking = some_text([fleet.name for fleet in scenario.available_types if fleet.co2_kg_per_fuel is None])
        raise InputError(f"The objective is CO2, and there is no emission factor for: {lacking}.")


def _require_a_mass(scenario: "Scenario") -> None:
    weighed = [fleet for fleet in scenario.available_types if fleet.consumption != FLAT]
    if (
        weighed
        and not any(scenario.kg_a_unit)
        and any(any(customer.demands + customer.pickups) for customer in scenario.customers)
    ):
        names = " and ".join(name for name in scenario.reporting.load_names if name)
        raise InputError(
            f"The {weighed[0].consumption} consumption of the type {weighed[0].name} needs the load as a mass, "
            f"and the loads are in {names}. Add a column such as weight_kg, or set the consumption to flat."
        )


def _require_sound_traffic(scenario: "Scenario") -> None:
    if len(scenario.traffic) > MAX_ZONES:
        raise InputError(f"There are {len(scenario.traffic):,} traffic zones, and the limit is {MAX_ZONES}.")
    if not any(zone.points for zone in scenario.traffic):
        return
    for site in scenario.sites:
        if site.enabled and site.placement is Placement.UNKNOWN:
            raise InputError(f"Traffic zones need every site's position, and {site.stop} has none.")
    if not scenario.planar:
        for zone in scenario.traffic:
            zone.require_on_the_globe()


def _require_true_miles_for_a_range(scenario: "Scenario") -> None:
    if scenario.miles_stand_for and any(fleet.range_miles < UNLIMITED_RANGE_MILES for fleet in scenario.vehicle_types):
        raise InputError(
            f"The miles of this scenario stand for {scenario.miles_stand_for}, so a range in them would not be true. "
            "Read VROOM's file again, and give the range with it."
        )
