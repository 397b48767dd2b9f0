"""Tells what each of a file's tables holds: sites of some kind, vehicles, distances, traffic or settings."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from gvrp_core.errors import InputError
from gvrp_core.model import Kind
from gvrp_core.model.reporting import some_text
from gvrp_core.reading import values
from gvrp_core.reading.options import ReadOptions
from gvrp_core.reading.roles import afdc, columns, evidence, fleet_table, matrix, traffic_table, vocabulary
from gvrp_core.reading.roles.fields import positions
from gvrp_core.reading.roles.sheet import DISTANCES, SETTINGS, SITES, TRAFFIC, UNUSED, VEHICLES, Sheet
from gvrp_core.reading.tables.table import Layout, Table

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
    named, several = _named(tables, options.sheet), len(tables) > 1
    contents = [_content(table, table in named or not several, is_export(tables)) for table in tables]
    has_fleet = options.fleet is not None or VEHICLES in contents
    sheets = []
    for table, content in zip(tables, contents, strict=True):
        if content == SITES:
            kind = _kind(table, table.name if several else "", usual_kind)
            given = choices(table, SITES, options.columns)
            sheet = columns.interpret(table, kind, given, has_fleet, not has_fleet and len(options.capacities) < 2)
        elif content == VEHICLES:
            table = table.under(FLEET_TABLE)
            sheet = fleet_table.interpret(table, choices(table, VEHICLES, options.columns))
        elif content == TRAFFIC:
            sheet = traffic_table.interpret(table.under(TRAFFIC_TABLE))
        else:
            sheet = Sheet(table, content)
        sheet.title = table.name if several else ""
        sheets.append(sheet)
    passed_over = _passed_over(sheets, {table.name for table in named}, DISTANCES in contents or bool(options.matrix))
    return [Sheet(s.table, UNUSED, title=s.title) if id(s) in passed_over else s for s in sheets]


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


def choices(table: Table, content: str, names: Mapping[str, str]) -> dict[str, int | None]:
    """Those of the user's choices that apply to this table. An empty name means no column."""
    given: dict[str, int | None] = {}
    for key, name in sorted(names.items(), key=lambda choice: "!" in choice[0]):
        title, _, role = key.rpartition("!")
        if role in evidence.roles(content) and title.casefold() in ("", table.name.casefold()):
            column = evidence.column_named(table, name) if name else None
            if column is not None or not name:
                given[role] = column
    return given


def require_known_choices(sheets: Sequence[Sheet], names: Mapping[str, str], has_fleet_file: bool) -> None:
    for key, name in names.items():
        role, known = key.rpartition("!")[2], {**evidence.roles(SITES), **evidence.roles(VEHICLES)}
        if role not in known:
            raise InputError(f"A column's role must be one of {', '.join(known)}, not {role!r}.")
        tables = [sheet.table for sheet in sheets if role in sheet.roles] or [sheets[0].table]
        elsewhere = has_fleet_file and role in evidence.roles(VEHICLES)
        if name and not elsewhere and all(evidence.column_named(table, name) is None for table in tables):
            raise InputError(f"There is no column {values.shown(name)}. The columns are {evidence.listed(tables[0])}.")


def _named(tables: Sequence[Table], sheet: str | None) -> list[Table]:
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
    if traffic_table.recognises(table) and not ideas & {"customer", "order", "vehicle"}:
        return TRAFFIC
    if matrix.recognises(table):
        return DISTANCES
    if "vehicle" in ideas and not ideas & {"route", "stop", "station"} and fleet_table.header_score(table.header):
        return VEHICLES
    if score < columns.LOCATED and fleet_table.recognises(table) and not ideas & {"customer", "order"}:
        return VEHICLES
    return SITES if chosen or score else UNUSED


def _kind(table: Table, name: str, usual_kind: Kind) -> Kind:
    ideas = vocabulary.ideas(name)
    if afdc.fuel_counts(table):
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
