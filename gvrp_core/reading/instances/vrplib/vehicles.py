"""The vehicles of a VRPLIB file. Equal ones make a type, and keep their numbers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gvrp_core.errors import InputError
from gvrp_core.model import MAX_SITES, Fleet, Kind, Site
from gvrp_core.model.fleet import CAPACITY_FIELDS
from gvrp_core.model.soundness import MAX_TYPES
from gvrp_core.reading.instances.lines import at_row, count, positive
from gvrp_core.reading.instances.planar import MOST_VEHICLES, UNBOUND, numbered, with_battery
from gvrp_core.reading.instances.vrplib.document import Document, Entry

ANY_NUMBER_OF_VEHICLES = ("CVRP", "ACVRP", "DCVRP", "EVRP")
ALLOWED, RELOAD = "VEHICLES_ALLOWED_CLIENTS", "VEHICLES_RELOAD_DEPOT"
FIELDS = {
    "CAPACITY": CAPACITY_FIELDS,
    "DISTANCE": ("shift_minutes",),  # The sets that have it count service times in it.
    "VEHICLES_MAX_DURATION": ("shift_minutes",),
    "VEHICLES_DEPOT": ("depot",),
    "VEHICLES_FIXED_COST": ("fixed_cost",),
    "VEHICLES_UNIT_DISTANCE_COST": ("cost_per_mile",),
}
COSTS = ("fixed_cost", "cost_per_mile")
Traits = dict[str, Entry]


def read_types(
    document: Document, sites: Sequence[Site], notes: list[str]
) -> tuple[list[Fleet], dict[str, tuple[str, ...]]]:
    """The types; and, where the file limits them, the names of those that each customer admits."""
    stated = _stated_count(document)
    groups, base = _groups(document, stated or 1), _base(document)
    depots = [site.id for site in sites if site.kind is Kind.DEPOT]
    types = [_type(base, traits, depots, 100 if document.word("TYPE") == "HFVRP" else 1) for traits, _ in groups]
    if len(types) > 1:
        types = [replace(fleet, name=f"type {place}") for place, fleet in enumerate(types, start=1)]
    if len(types) > 1 or (stated and document.word("TYPE") not in ANY_NUMBER_OF_VEHICLES):
        types = [numbered(fleet, numbers) for fleet, (_, numbers) in zip(types, groups, strict=True)]
    elif stated:
        notes.append(f"Its {stated:,} vehicles are not enforced, as in the literature.")
    if len(depots) > 1 and types[0].depot is None:
        notes.append("It has no VEHICLES_DEPOT_SECTION, so the depots share the vehicles.")
    return types, _admitted(types, [traits for traits, _ in groups], sites)


def may_reload(document: Document, types: Sequence[Fleet], sites: Sequence[Site], notes: list[str]) -> bool:
    """Reloading is a rule for the whole fleet, each vehicle at its own depot."""
    depots = [site.id for site in sites if site.kind is Kind.DEPOT]
    if not (entries := document.entries(RELOAD, range(len(depots) + 1))):
        return False
    homes = {number: [fleet.depot] if fleet.depot else depots for fleet in types for number in fleet.vehicle_ids}
    stated = {number: {f"{node:g}" for node in entry.values} for number, entry in entries.items()}
    where = f"{RELOAD}_SECTION (row {document.row(f'{RELOAD}_SECTION')})"
    if any(set(own) - stated.get(number, set()) for number, own in homes.items()):
        notes.append(f"Not every vehicle may reload at its own depot by {where}, so none does.")
        return False
    if any(len(nodes) > 1 for nodes in stated.values()):
        notes.append(f"A vehicle reloads only at its own depot, though {where} allows others.")
    return True


def _stated_count(document: Document) -> int | None:
    if not (key := document.key("VEHICLES")):
        return max(len(document.section(name)) for name in (*FIELDS, ALLOWED)) or None
    with at_row(key[0]):
        positive("VEHICLES", key[1])
        return count("VEHICLES", key[1], MOST_VEHICLES)


def _groups(document: Document, vehicles: int) -> list[tuple[Traits, list[int]]]:
    """What each set of equal vehicles has, and their numbers."""
    ids = dict.fromkeys(map(str, range(1, vehicles + 1)))
    columns = {name: document.for_each(name, ids, range(1, len(fields) + 1)) for name, fields in FIELDS.items()}
    columns[ALLOWED] = document.entries(ALLOWED, range(MAX_SITES + 1), ids)
    columns = {name: entries for name, entries in columns.items() if entries}
    for name, entries in columns.items():
        document.require_all(name, entries, ids)
    alike = defaultdict(list)
    for vehicle in ids:
        alike[tuple(tuple(entries[vehicle].values) for entries in columns.values())].append(int(vehicle))
    if len(alike) > MAX_TYPES:
        raise InputError(f"Its vehicles are of {len(alike):,} types, and the limit is {MAX_TYPES}.")
    return [({name: entries[str(group[0])] for name, entries in columns.items()}, group) for group in alike.values()]


def _base(document: Document) -> Fleet:
    fleet = UNBOUND
    priced = ("VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST")
    if document.word("TYPE") == "HFVRP" or any(document.section(name) or document.key(name) for name in priced):
        fleet = replace(fleet, cost_per_mile=1.0)
    if not (battery := document.key("ENERGY_CAPACITY")):
        return fleet
    row, use = document.key("ENERGY_CONSUMPTION") or (battery[0], "1")
    with at_row(row):
        energy_a_mile = positive("ENERGY_CONSUMPTION", use)
    with at_row(battery[0]):
        return with_battery(fleet, positive("ENERGY_CAPACITY", battery[1]), energy_a_mile)


def _type(fleet: Fleet, traits: Traits, depots: Sequence[str], cost_scale: float) -> Fleet:
    for name, (row, values) in traits.items():
        with at_row(row):
            changes: dict[str, Any] = dict(zip(FIELDS.get(name, ()), values, strict=False))
            changes |= {field: changes[field] / cost_scale for field in COSTS if field in changes}
            if "depot" in changes:
                changes["depot"] = f"{values[0]:g}"
                if changes["depot"] not in depots:
                    raise InputError(f"The vehicle is at node {changes['depot']}, which is not a depot.")
            if name != "DISTANCE" or values[0]:  # Zero stands for no limit there.
                fleet = replace(fleet, **changes)
    return fleet


def _admitted(types: Sequence[Fleet], traits: Sequence[Traits], sites: Sequence[Site]) -> dict[str, tuple[str, ...]]:
    if ALLOWED not in traits[0]:
        return {}
    allowed = {f.name: {f"{node:g}" for node in each[ALLOWED].values} for f, each in zip(types, traits, strict=True)}
    admitted = {}
    for customer in (site.id for site in sites if site.kind is Kind.CUSTOMER):
        if not (names := tuple(name for name, nodes in allowed.items() if customer in nodes)):
            raise InputError(f"row {traits[0][ALLOWED].row}: No vehicle is allowed to serve {customer}.")
        admitted[customer] = names if len(names) < len(types) else ()
    return admitted
