"""Turns a sheet's rows into vehicle types."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gvrp_core.errors import InputError
from gvrp_core.model import ELECTRIC, Fleet, Site
from gvrp_core.model.fleet import CAPACITY_FIELDS
from gvrp_core.model.reporting import count_text, some_text
from gvrp_core.model.setting import settings_of
from gvrp_core.model.soundness import MAX_TYPES
from gvrp_core.reading import values
from gvrp_core.reading.options import ELECTRIC_KWH_PER_MILE, with_fuel
from gvrp_core.reading.roles import evidence, vocabulary
from gvrp_core.reading.roles.evidence import Test
from gvrp_core.reading.roles.fields import loads, shifts, windows
from gvrp_core.reading.roles.fields.chargers import fuel_of
from gvrp_core.reading.roles.fields.vehicle import VehicleReader, with_tank
from gvrp_core.reading.roles.sheet import VEHICLES, Sheet, is_amount, without_unit_row
from gvrp_core.reading.roles.site_names import folded
from gvrp_core.reading.tables.delimited import unguarded
from gvrp_core.reading.tables.table import Row, Table
from gvrp_core.reading.working_day import end_named, overlaid, with_day

NAMING_ROLES = ("type", "vehicle_ids", "depot", "fuel_unit", "skills")
TELLING_ROLES = {"range_miles", "tank", "capacity", "fixed_cost", "cost_per_mile", "speed_mph", "shift_hours", "count"}
MOST_ROWS = 10_000
LONGEST_BREAK_MINUTES = 9 * 60
TESTS: dict[str, Test] = {
    "type": lambda text: not text.isdigit(),
    "fuel": lambda text: not text[0].isdigit(),
    "charge_curve": values.curve,
    "consumption": lambda text: text[0].isalpha(),
    **dict.fromkeys(("shift_hours", "service_minutes", "refuel_minutes"), lambda text: values.minutes(text, ".", 1)),
    **dict.fromkeys(("break_minutes", "break_after_hours"), lambda text: _is_length(text)),
    **dict.fromkeys(("max_stops", "max_miles"), lambda text: vocabulary.meaning("amounts", text) or is_amount(text)),
    **dict.fromkeys(("starts", "ends", "break_from", "break_until"), windows.is_time),
    **dict.fromkeys(
        ("hours", "break_window"), lambda text: not windows.PLAIN.fullmatch(text) and windows.is_window(text)
    ),
    **dict.fromkeys(shifts.IS_OPEN, lambda text: vocabulary.meaning("answers", text)),
    "end": lambda text: not evidence.share([text], shifts.is_clock),
}


class Types(NamedTuple):
    """`names` gives the types that a name in the table stands for, where its rows differ."""

    fleets: tuple[Fleet, ...]
    names: Mapping[str, tuple[str, ...]]


def _is_length(text: str) -> bool:
    """12:00 is a time of day."""
    return values.minutes(text, ".", 1) < LONGEST_BREAK_MINUTES or ":" not in text


def header_score(cells: Sequence[str]) -> int:
    found = evidence.header_roles(VEHICLES, cells)
    return len(found) if not any(cell.strip()[:1].isdigit() for cell in cells) else 0


def recognises(table: Table) -> bool:
    found = evidence.header_roles(VEHICLES, table.header)
    return bool(found & {"type", "vehicle_ids"}) and len(found & TELLING_ROLES) >= 2


def interpret(table: Table, given: Mapping[str, int | None]) -> Sheet:
    table, unit_row = without_unit_row(table)
    claims = [
        claim
        for claim in evidence.header_claims(VEHICLES, table)
        if evidence.borne_out(
            claim, table.rows, TESTS.get(claim.role, None if claim.role in NAMING_ROLES else is_amount)
        )
    ]
    capacities, rest = evidence.apart(claims, "capacity")
    columns = evidence.assigned(rest, given)
    columns |= loads.spread(table, capacities, CAPACITY_FIELDS, {**given, **columns}, best_first=False)
    if not (columns.keys() | given.keys()) & {"count", "vehicle_ids"}:
        columns |= _unlabelled_ids(table, columns)
    return Sheet(table, VEHICLES, columns, claims=[c for c in claims if c.role not in given], unit_row=unit_row)


def _unlabelled_ids(table: Table, columns: Mapping[str, int]) -> dict[str, int]:
    """A column called vehicle or name that is not the type: it holds numbers, or another column is the type.

    Names beside types that all differ only describe those types.
    """
    types = [row.cell(columns.get("type")).casefold() for row in table.rows]
    for column, header in enumerate(table.header[: evidence.MOST_COLUMNS]):
        texts = evidence.sample(table.rows, column)
        if column in columns.values() or not _names_vehicles(header) or len(set(texts)) < max(len(texts), 1):
            continue
        if "name" not in vocabulary.ideas(header) or "type" not in columns or len(set(types)) < len(types):
            return {"vehicle_ids": column}
    return {}


def _names_vehicles(header: str) -> bool:
    terms = vocabulary.terms(header)
    return bool(terms) and all(
        term.ideas & {"vehicle", "name", "filler"} and "vehicles" not in term.ideas for term in terms
    )


def read(
    sheet: Sheet,
    base: Fleet,
    depots: Sequence[Site],
    load_names: Sequence[str],
    notes: list[str],
    unit: str = "gal",
    usual_fuel: str | None = None,
    for_all: Mapping[str, Any] | None = None,
) -> Types:
    """An empty cell takes `base`'s value, whose fuel is in `unit`. With no depots, a depot's name is not checked.

    The fields in `for_all` take the place of the cells.
    """
    rows = _rows_to_read(sheet)
    _drop_a_place_that_is_no_depot(sheet, depots)
    reader, fleets, assumed = VehicleReader(sheet, load_names, notes), list[Fleet](), list[str]()
    singly, rangeless = _one_row_a_vehicle(sheet, base), list[str]()
    days, for_all, overruled = shifts.ShiftReader(sheet, rows, notes), for_all or {}, dict[str, None]()
    for number, row in enumerate(rows, start=1):
        fields, ids = reader.fields(row), _ids(sheet, row, singly)
        fields |= days.fields(row, for_all.get("break_minutes", fields.get("break_minutes")))
        stated, fields = fields, overlaid(fields, for_all)
        overruled |= {settings_of(Fleet)[name].column: None for name in stated if fields[name] != stated[name]}
        has_battery = fields.get("fuel_unit") == "kWh" and "fuel_unit" not in sheet.columns
        with sheet.naming(row):
            fuel = fuel_of(sheet.text(row, "fuel")) or (ELECTRIC if has_battery else usual_fuel)
            usual = with_fuel(base, fuel, unit) if fuel else base
            fields = with_tank(fields, usual)
            name = unguarded(sheet.text(row, "type")) or (
                Fleet.name if singly else sheet.text(row, "vehicle_ids") or f"type {number}"
            )
            fields |= {"name": name, "vehicle_ids": ids} | _depot(sheet, row, depots)
            fleets.append(with_day(usual, fields, notes))
        if "fuel_per_mile" not in fields and usual.fuel_per_mile != base.fuel_per_mile:
            assumed.append(name)
        if "range_miles" not in fields and "range_miles" in sheet.columns and base.range_miles == Fleet.range_miles:
            rangeless.append(name)
    days.finish()
    if overruled:
        notes.append(f"What was set for every type took the place of the table's {some_text(list(overruled))}.")
    if rangeless:
        names = some_text(list(dict.fromkeys(rangeless)))
        notes.append(f"No range is given for {names}, so {base.range_miles:g} miles was taken.")
    if assumed:
        notes.append(
            f"No consumption is given for the electric {some_text(list(dict.fromkeys(assumed)))}, so "
            f"{ELECTRIC_KWH_PER_MILE:g} kWh a mile was taken. To change it, add the column fuel_per_mile."
        )
    if all(fleet.vehicles == 0 for fleet in fleets):
        raise InputError("Every count is zero. At least one vehicle is needed.")
    return _distinct(sheet, rows, fleets, singly, notes)


def require_known_ends(sheet: Sheet, sites: Sequence[Site]) -> None:
    skipped = {number for numbers in sheet.skipped.values() for number in numbers}
    for row in sheet.table.rows:
        if row.number not in skipped:
            sheet.read(row, "end", lambda text: end_named(unguarded(text), sites))


def _rows_to_read(sheet: Sheet) -> list[Row]:
    if not sheet.columns.keys() & {"type", "vehicle_ids"}:
        raise InputError(
            f"A fleet table needs a column called type, and the columns are {evidence.listed(sheet.table)}."
        )
    rows = sheet.records()
    if not rows:
        raise InputError("The fleet table has a header and no vehicles.")
    if len(rows) > MOST_ROWS:
        raise InputError(f"The fleet table has {len(rows):,} rows, and the limit is {MAX_TYPES} types.")
    return rows


def _one_row_a_vehicle(sheet: Sheet, base: Fleet) -> bool:
    """With no count, rows that have IDs are vehicles. So are those under vehicle or name, unless a flag counts them."""
    if "count" in sheet.columns:
        return False
    if "vehicle_ids" in sheet.columns:
        return ";" not in "".join(sheet.sample("vehicle_ids"))
    return base.vehicles is None and _names_vehicles(sheet.header("type"))


def _ids(sheet: Sheet, row: Row, singly: bool) -> tuple[str, ...]:
    """Beside a count, a lone ID is the type's and not a vehicle's."""
    ids = tuple(filter(None, values.parts(unguarded(sheet.text(row, "vehicle_ids")))))
    listed = len(ids) > 1 or (ids and values.words(sheet.header("vehicle_ids"))[-1:] == ("ids",))
    return ids if listed or singly else ()


def _depot_named(text: str, depots: Sequence[Site]) -> Site | None:
    exact = (depot for depot in depots if depot.id == text)
    loose = (depot for depot in depots if folded(text) in (folded(depot.id), folded(depot.name)))
    return next(exact, None) or next(loose, None)


def _drop_a_place_that_is_no_depot(sheet: Sheet, depots: Sequence[Site]) -> None:
    vague = "depot" in sheet.columns and "depot" not in vocabulary.ideas(sheet.header("depot"))
    if vague and not any(_depot_named(text, depots) for text in sheet.sample("depot")):
        del sheet.columns["depot"]


def _depot(sheet: Sheet, row: Row, depots: Sequence[Site]) -> dict[str, Any]:
    if not values.is_given(text := unguarded(sheet.text(row, "depot"))) or text.lower() in ("any", "all"):
        return {}
    if depots and not _depot_named(text, depots):
        raise InputError(f"There is no depot {values.shown(text)}. The depots are {some_text([d.id for d in depots])}.")
    return {"depot": depot.id if (depot := _depot_named(text, depots)) else text}


def _distinct(sheet: Sheet, rows: Sequence[Row], fleets: Sequence[Fleet], singly: bool, notes: list[str]) -> Types:
    """Equal vehicles make one type. Types of one name, as at two depots, get names of their own."""
    if singly:
        groups: dict[Fleet, list[str]] = {}
        for number, fleet in enumerate(fleets, start=1):
            groups.setdefault(replace(fleet, vehicle_ids=()), []).extend(fleet.vehicle_ids or [f"vehicle {number}"])
        if repeated := [name for name, n in Counter(i for ids in groups.values() for i in ids).items() if n > 1]:
            raise InputError(f"Two vehicles have the ID {repeated[0]}.")
        has_ids = "vehicle_ids" in sheet.columns
        fleets = [replace(fleet, vehicles=len(ids), vehicle_ids=tuple(ids) * has_ids) for fleet, ids in groups.items()]
        notes.append(
            f"Each row was taken as one vehicle, which makes {count_text(len(rows), 'vehicle')} of "
            f"{count_text(len(fleets), 'type')}. For more of each, add the column count."
        )
    else:
        seen: dict[tuple[str, str | None], Row] = {}
        for row, fleet in zip(rows, fleets, strict=True):
            if (first := seen.setdefault((fleet.name.casefold(), fleet.depot), row)) is not row:
                raise InputError(
                    f"{sheet.place(row)}: The type {fleet.name} appears twice; "
                    f"the first is in {sheet.table.place(first)}."
                )
    if len(fleets) > MAX_TYPES:
        raise InputError(f"There are {len(fleets):,} vehicle types, and the limit is {MAX_TYPES}.")
    named, names = [], dict[str, tuple[str, ...]]()
    for fleet in fleets:
        namesakes = [other for other in fleets if other.name.casefold() == fleet.name.casefold()]
        if len(namesakes) > 1:
            by_depot = len({other.depot for other in namesakes}) == len(namesakes)
            name = f"{fleet.name} ({fleet.depot or 'any' if by_depot else namesakes.index(fleet) + 1})"
            names[fleet.name.casefold()] = (*names.get(fleet.name.casefold(), ()), name)
            fleet = replace(fleet, name=name)
        named.append(fleet)
    return Types(tuple(named), names)
