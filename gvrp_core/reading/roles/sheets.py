"""Tells what each of a file's tables holds: sites of some kind, vehicles, distances, traffic or settings."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

from gvrp_core.errors import InputError
from gvrp_core.model import MAX_SITES, Kind
from gvrp_core.model.reporting import some_text
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading import values
from gvrp_core.reading.hours.calendar import day_named
from gvrp_core.reading.options import ReadOptions
from gvrp_core.reading.registries import registry_of
from gvrp_core.reading.roles import (
    choices,
    columns,
    evidence,
    fleet_table,
    linking,
    matrix,
    station_columns,
    traffic_table,
    vocabulary,
)
from gvrp_core.reading.roles.fields import positions
from gvrp_core.reading.roles.sheet import DISTANCES, LOOKED_UP, SETTINGS, SITES, TRAFFIC, UNUSED, VEHICLES, Sheet
from gvrp_core.reading.tables.table import Layout, Table

_Interpreter = Callable[[Table, Kind], Sheet]

SETTINGS_HEADER = ("option", "value")
EXPORTED_SHEETS = {
    "Sites": SITES,
    "Vehicles": VEHICLES,
    "Options": SETTINGS,
    "Distances": DISTANCES,
    "Traffic": TRAFFIC,
}
PLAN_SHEETS = ("Summary", "Stops", "Unserved", "Settings")
FLEET_TABLE = Layout(fleet_table.header_score)
TRAFFIC_TABLE = Layout(traffic_table.header_score, takes_areas=True)


def _any_header_score(cells: Sequence[str]) -> int:
    if tuple(cell.strip().lower() for cell in cells) == SETTINGS_HEADER:
        return columns.LOCATED
    return max(columns.header_score(cells), fleet_table.header_score(cells) - 1, matrix.pairs_score(cells))


ANY_TABLE = Layout(_any_header_score)


def survey(tables: Sequence[Table], options: ReadOptions, usual_kind: Kind = Kind.CUSTOMER) -> list[Sheet]:
    """A sheet for each table, with the user's choices laid over the guesses. Of rival worksheets, one is used."""
    chosen, several = named(tables, choices.sheet_for_file("", options.sheet)), len(tables) > 1
    contents = [_content(table, table in chosen or not several, is_export(tables)) for table in tables]
    has_fleet = options.fleet is not None or VEHICLES in contents

    def of_sites(table: Table, kind: Kind) -> Sheet:
        given = choices.of(table, SITES, options.columns, choices.STATIONS * (kind is Kind.STATION))
        if kind is Kind.STATION and registry_of(table):  # its mapping knows the columns, so a glance will do
            top = columns.interpret(replace(table, rows=table.rows[: evidence.SAMPLE_ROWS]), kind, given)
            return replace(top, table=table, title=table.name if several else "")
        sheet = columns.interpret(table, kind, given, has_fleet, not has_fleet and len(options.capacities) < 2)
        if kind is Kind.STATION:
            station_columns.adopt(sheet, given)
        return replace(sheet, title=table.name if several else "")

    sheets = []
    for table, content in zip(tables, contents, strict=True):
        if content == SITES:
            sheet = of_sites(table, _kind(table, table.name if several else "", usual_kind))
        elif content == VEHICLES:
            table = table.under(FLEET_TABLE)
            sheet = fleet_table.interpret(table, choices.of(table, VEHICLES, options.columns, choices.FLEET))
        elif content == TRAFFIC:
            table = table.under(TRAFFIC_TABLE)
            sheet = traffic_table.interpret(table, choices.of(table, TRAFFIC, options.columns, TRAFFIC))
        else:
            sheet = Sheet(table, content)
        sheets.append(replace(sheet, title=table.name if several else ""))
    if several and usual_kind is Kind.CUSTOMER:
        sheets = _with_linked_orders(_with_lone_depot(sheets, options, of_sites), chosen, options, of_sites)
    passed_over = _passed_over(sheets, {table.name for table in chosen}, DISTANCES in contents or bool(options.matrix))
    return [Sheet(s.table, UNUSED, title=s.title) if id(s) in passed_over else s for s in sheets]


def _with_lone_depot(sheets: list[Sheet], options: ReadOptions, of_sites: _Interpreter) -> list[Sheet]:
    """Where no name says which sheet is which, one place beside many is their depot."""
    placed = [
        sheet for sheet in sheets if sheet.content == SITES and _merit(sheet)[0] and sheet.kind is not Kind.STATION
    ]
    told = any(sheet.kind is Kind.DEPOT or {"kind", "is_depot"} & sheet.columns.keys() for sheet in placed)
    lone = [sheet for sheet in placed if len(sheet.table.rows) == 1 and not _merit(sheet)[2]]
    chosen = options.depot is not None or choices.sheet_for_file("", options.sheet)
    if chosen or told or len(lone) != 1 or len(placed) < 2 or day_named(lone[0].table.name):
        return sheets
    table = replace(lone[0].table, notes=(*lone[0].table.notes, "It holds one place, which was taken as the depot."))
    return [of_sites(table, Kind.DEPOT) if sheet is lone[0] else sheet for sheet in sheets]


def _with_linked_orders(
    sheets: list[Sheet], chosen: Sequence[Table], options: ReadOptions, of_sites: _Interpreter
) -> list[Sheet]:
    """The first sheet of orders that are placed by another takes in that one's columns."""
    own = [sheet for sheet in sheets if sheet.content == SITES and sheet.kind is Kind.CUSTOMER]
    titles = {table.name for table in chosen}
    unplaced = (sheet for sheet in own if not _merit(sheet)[0] and (not titles or sheet.table.name in titles))
    for orders, customers in product(unplaced, [sheet for sheet in own if _merit(sheet)[0]]):
        if "demand" not in customers.columns and (table := linking.with_places(orders, customers, options.depot)):
            changed = {id(orders): of_sites(table, Kind.CUSTOMER), id(customers): Sheet(customers.table, LOOKED_UP)}
            return [changed.get(id(sheet), sheet) for sheet in sheets]
    return sheets


def seems_to_list_stations(guess: Sheet, file_name: str) -> bool:
    """By its name or its chargers' columns, unless it has loads or tells its rows' kinds."""
    if {"demand", "kind", "is_depot"} & guess.columns.keys():
        return False
    table, as_stations = guess.table, columns.interpret(guess.table, Kind.STATION, {}).columns
    return _kind(table, file_name, Kind.CUSTOMER) is Kind.STATION or bool({"power_kw", "plugs"} & as_stations.keys())


def is_export(tables: Sequence[Table]) -> bool:
    """Whether it is a workbook that we wrote, whose other sheets hold a plan."""
    return any(t.name == "Sites" for t in tables) and any(t.header[:2] == ("route", "order") for t in tables)


def unused(sheets: Sequence[Sheet]) -> list[Sheet]:
    """The plan in a workbook that we wrote does not count."""
    plan = PLAN_SHEETS if is_export([sheet.table for sheet in sheets]) else ()
    return [sheet for sheet in sheets if sheet.content == UNUSED and sheet.table.name not in plan]


def require_known_choices(sheets: Sequence[Sheet], options: ReadOptions) -> None:
    """Those for a second file are checked when it is read. A vehicle's role may go to a fleet table with no prefix."""
    files = {choices.STATIONS: options.stations, choices.FLEET: options.fleet, TRAFFIC: options.traffic}
    for key, name in options.columns.items():
        scope, rest = choices.parted(key)
        role = rest.rpartition("!")[2]
        if files.get(scope) is None and not (options.fleet is not None and role in evidence.roles(VEHICLES)):
            tables = [sheet.table for sheet in sheets if role in sheet.roles] or [sheets[0].table]
            choices.require_known(tables, {rest: name}, *([choices.CONTENTS[scope]] if scope else [SITES, VEHICLES]))


def require_routable(tables: Sequence[Table], options: ReadOptions) -> None:
    """By the top of a long list of customers, since weighing all its columns takes long."""
    if len(tables) == 1 and len(tables[0].rows) > 2 * MAX_SITES:
        (top,) = survey([replace(tables[0], rows=tables[0].rows[: MAX_SITES // 10])], options)
        sifted = top.columns.keys() & {"kind", "enabled", "status", *["day"] * bool(options.day)}
        if top.content == SITES and top.kind is Kind.CUSTOMER and not sifted:
            require_routable_count(len(tables[0].rows))


def named(tables: Sequence[Table], sheet: str | None) -> list[Table]:
    if sheet in (None, ""):
        return []
    by_name = {str(number): table for number, table in enumerate(tables, start=1)}
    by_name |= {table.name.strip().casefold(): table for table in reversed(tables)}
    whole = str(sheet).strip().casefold()
    names = [whole] if whole in by_name else values.parts(whole)
    if not all(name and name in by_name for name in names):
        titles = some_text([table.name for table in tables if table.name], 12)
        raise InputError(
            f"There is no sheet {sheet}. " + (f"The sheets are {titles}." if titles else "It is one table.")
        )
    return [by_name[name] for name in names]


def _content(table: Table, chosen: bool, exported: bool) -> str:
    """A table that the user chose is a list of sites, unless it is plainly something else."""
    if exported and not chosen:
        return EXPORTED_SHEETS.get(table.name, UNUSED)
    if table.hidden and not chosen:
        return UNUSED
    ideas, score = vocabulary.ideas(table.name), columns.header_score(table.header)
    if tuple(map(str.lower, table.header)) == SETTINGS_HEADER:
        return SETTINGS
    if registry_of(table):
        return SITES
    if traffic_table.recognises(table) and not ideas & {"customer", "order", "vehicle"}:
        return TRAFFIC
    lists_loads = matrix.pairs_score(table.header) and "demand" in evidence.header_roles(SITES, table.header)
    if matrix.recognises(table) and not lists_loads:
        return DISTANCES
    if "vehicle" in ideas and not ideas & {"route", "stop", "station"} and fleet_table.header_score(table.header):
        return VEHICLES
    if score < columns.LOCATED and fleet_table.recognises(table) and not ideas & {"customer", "order"}:
        return VEHICLES
    return SITES if chosen or score else UNUSED


def _kind(table: Table, name: str, usual_kind: Kind) -> Kind:
    ideas = vocabulary.ideas(name)
    if registry_of(table):
        return Kind.STATION
    if ideas & {"customer", "order", "delivery"}:
        return usual_kind if ideas & {"depot", "station"} else Kind.CUSTOMER
    if ideas & {"station", "refuelling", "fuel"} or ("charging" in ideas and "load" not in ideas):
        return Kind.STATION
    return Kind.DEPOT if "depot" in ideas else usual_kind


def _passed_over(sheets: Sequence[Sheet], named: set[str], has_roads: bool) -> set[int]:
    """Layers, and the files of an archive, are all joined. Worksheets of one kind are more often days or drafts."""
    groups, passed_over = defaultdict(list), set()
    for sheet in sheets:
        if sheet.content in (SITES, VEHICLES):
            groups[sheet.content, sheet.kind].append(sheet)
    for (content, _), rivals in groups.items():
        best = max(rivals, key=_merit)
        kept = [sheet for sheet in rivals if sheet.table.name in named] or [
            sheet
            for sheet in rivals
            if sheet is best or (content == SITES and not _is_worksheet(sheet.table) and _merit(sheet)[0])
        ]
        passed_over |= {id(sheet) for sheet in rivals} - {id(sheet) for sheet in kept}
    placed = any(sheet.content == SITES and _merit(sheet)[0] for sheet in sheets)
    unplaced = (s for s in sheets if s.content == SITES and not _merit(s)[0] and s.table.name not in named)
    return passed_over | ({id(sheet) for sheet in unplaced} if placed and not has_roads else set())


def _merit(sheet: Sheet) -> tuple[int, bool, bool, int]:
    placed = 2 if positions.has_coordinates(sheet) else int(positions.has_address(sheet))
    says_so = bool(vocabulary.ideas(sheet.table.name) & {"customer", "order", "site", "stop", "delivery", "vehicle"})
    return placed, bool(sheet.table.rows), says_so, len(sheet.columns)


def _is_worksheet(table: Table) -> bool:
    return table.row_word == "row" and table.decimal_mark is not None
