"""Turns a sheet's rows into sites."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from gvrp_core.errors import InputError
from gvrp_core.model import Kind, Site, Stop
from gvrp_core.model.listing import SiteCollector
from gvrp_core.model.reporting import count_text, some_text
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.progress import Progress
from gvrp_core.reading import values
from gvrp_core.reading.hours.calendar import day_named
from gvrp_core.reading.options import ReadOptions
from gvrp_core.reading.registries.statuses import Statuses, meaning_of
from gvrp_core.reading.roles import columns, shipments
from gvrp_core.reading.roles.fields import chargers, days, positions, windows
from gvrp_core.reading.roles.fields.positions import PositionReader
from gvrp_core.reading.roles.senders import Senders
from gvrp_core.reading.roles.sheet import Sheet
from gvrp_core.reading.roles.site_names import folded
from gvrp_core.reading.roles.site_reader import SiteReader
from gvrp_core.reading.roles.station_columns import is_private
from gvrp_core.reading.tables.table import Row

REMARK = re.compile(r"#|```|(grand )?totals?\b|sum\b|source\b|notes?\b|generated|exported|\(?\d+ (rows|records)", re.I)
TOTAL = re.compile(r"((grand )?totals?|sum|summe|gesamt|somme|suma|soma):?", re.I)
REGISTRY_ROWS, REGISTRY_FAULTS = 20, 0.1  # in a list of stations so long, this share of faulty rows is skipped


def read(
    sheet: Sheet,
    found: SiteCollector,
    options: ReadOptions,
    notes: list[str],
    has_roads: bool = False,
    progress: Progress | None = None,
) -> list[Site]:
    """Adds the sheet's sites to `found`, and returns them. With roads, they need no position."""
    columns.require_one_position(sheet)
    if not (positions.has_coordinates(sheet) or positions.has_address(sheet) or has_roads):
        raise columns.no_position(sheet.table)
    rows = _on_the_chosen_days(sheet, _rows_to_read(sheet, options, notes), options, notes)
    if sheet.kind is Kind.CUSTOMER and not sheet.columns.keys() & {"kind", "enabled"}:
        require_routable_count(len(rows))
    reader, places, known = (
        SiteReader(sheet, rows, options, notes),
        PositionReader(sheet, options, notes),
        len(found.sites),
    )
    located = positions.located(sheet, places, rows, options, has_roads, progress)
    senders = Senders(sheet, rows, options, notes, progress)
    faults, repeats = list[InputError](), list[str]()
    for row in rows:
        try:
            if lone := senders.lone_position(row):
                sites = reader.sites(row, lone, None, goes_back=senders.are_named)
            elif position := located[row.number] if row.number in located else places.of(row):
                sites = reader.sites(row, position, senders.position(row))
            else:
                continue
            for site in sites:
                repeats += _add(found, site, sheet.place(row))
        except InputError as error:
            faults.append(error)
            if sheet.kind is not Kind.STATION or len(rows) < REGISTRY_ROWS or len(faults) > REGISTRY_FAULTS * len(rows):
                raise faults[0] from None
            sheet.skipped["that could not be read"].append(row.number)
    places.finish()
    senders.finish()
    reader.finish()
    sites = found.sites[known:]
    if faults:
        notes.append(f"{count_text(len(faults), sheet.table.row_word)} could not be read. The first is {faults[0]}")
    if repeats:
        notes.append(f"Some rows repeat an ID. Each is kept, and numbered: {some_text(repeats)}.")
    if reader.unknown_kinds:
        kinds = some_text(list(map(values.shown, reader.unknown_kinds)))
        notes.append(f"Sites with {kinds} in the column {sheet.header('kind')} were read as {sheet.kind}s.")
    if switched_off := sum(not site.enabled for site in sites) - len(reader.closed):
        notes.append(f"The column {sheet.header('enabled')} switches off {count_text(switched_off, 'site')}.")
    if rows and rows[-1] is sheet.table.rows[-1] and _ends_short(sheet):
        notes.append(f"{sheet.place(rows[-1])}: The last row is shorter than the rest. Is the file cut short?")
    return sites


def _rows_to_read(sheet: Sheet, options: ReadOptions, notes: list[str]) -> list[Row]:
    """A status leaves out stations. It leaves out other sites only where the user chose its column."""
    rows, chosen = [], not any(claim.role == "status" for claim in sheet.claims)
    are_stations = [(columns.kind_in(sheet, row) or sheet.kind) is Kind.STATION for row in sheet.table.rows]
    words = [sheet.text(row, "status") for row in compress(sheet.table.rows, are_stations)]
    statuses = Statuses(words)
    notes += statuses.notes(words, options.closed_stations)
    for row, is_station in zip(sheet.table.rows, are_stations, strict=True):
        status, access = sheet.text(row, "status"), sheet.text(row, "access")
        stopped = status and (not statuses.works(status) if is_station else meaning_of(status) == "stopped")
        if _is_remark(sheet, row):
            sheet.skipped["with a remark, a total or a repeated header"].append(row.number)
        elif stopped and (not options.closed_stations if is_station else chosen):
            sheet.skipped[f"whose {sheet.header('status')} is {values.shown(status)}"].append(row.number)
        elif is_station and not options.private_stations and "access" in sheet.columns and is_private(access):
            sheet.skipped[f"whose {sheet.header('access')} is {values.shown(access)}"].append(row.number)
        elif is_station and positions.has_coordinates(sheet) and positions.has_none(sheet, row):
            sheet.skipped["with no coordinates"].append(row.number)
        else:
            rows.append(row)
    return rows


def days_in(sheets: Sequence[Sheet]) -> list[str]:
    """Those on which a customer has an order."""
    dated = (sheet for sheet in sheets if "day" in sheet.columns)
    orders = ((sheet, row) for sheet in dated for row in sheet.table.rows if _is_order(sheet, row))
    return days.in_order([day for sheet, row in orders for day in days.of(sheet, row)])


def day_of_orders(sheets: Sequence[Sheet], named: Sequence[str]) -> str | None:
    """The one day that is planned, or the one date of their windows, if it tells its weekday."""
    times = (text for sheet in sheets for role in (*windows.ENDS, "window") for text in sheet.sample(role))
    found = set(named) or {date[0].strip("T, ") for text in times if (date := windows.DATE.match(text))}
    return min(found) if len(found) == 1 and day_named(min(found)) else None


def _is_order(sheet: Sheet, row: Row) -> bool:
    return (columns.kind_in(sheet, row) or sheet.kind) is Kind.CUSTOMER and not _is_remark(sheet, row)


def _on_the_chosen_days(sheet: Sheet, rows: list[Row], options: ReadOptions, notes: list[str]) -> list[Row]:
    """Depots, stations and orders with no day belong to every day. So does the row that is to be the depot."""
    if not (options.day and "day" in sheet.columns):
        return rows
    wanted, sheet.units["day"] = set(values.parts(options.day)), options.day
    orders = {row.number: days.of(sheet, row) for row in rows if _is_order(sheet, row)}
    orders = shipments.with_shared_days(sheet, rows, orders)
    if undated := [str(number) for number, named in orders.items() if not named]:
        notes.append(f"Orders with no day count on every day: {sheet.table.row_word} {some_text(undated)}.")
    others = {number for number, named in orders.items() if named and wanted.isdisjoint(named)}
    depot = folded(options.depot) if isinstance(options.depot, str) else None
    homes = [row.number for row in rows if depot in [folded(sheet.text(row, role)) for role in ("id", "name")]]
    if others.issuperset(homes):
        others -= set(homes[:1])
    return [row for row in rows if row.number not in others]


def _add(found: SiteCollector, site: Site, place: str) -> list[str]:
    """Returns the new ID of a site whose own is taken. A station's rows, one for each charger, are joined."""
    if (first := found.get(site.stop)) is None:
        found.add(site, place)
        return []
    if site.kind is not Kind.CUSTOMER and first.point == site.point:
        plugs = max(first.plugs or 0, site.plugs or 0) or None
        found.replace(replace(first, plugs=plugs, **chargers.fields_of(chargers.all_of(first) + chargers.all_of(site))))
        return []
    if site.kind is Kind.DEPOT:
        raise InputError(f"{place}: The {site.stop} appears twice; the first is in {found.places[site.stop]}.")
    found.repeats[site.stop] += 1
    while found.get(stop := Stop(site.kind, f"{site.id} ({found.repeats[site.stop] + 1})")):
        found.repeats[site.stop] += 1
    found.add(replace(site, id=stop.id), place)
    return [stop.id]


def _ends_short(sheet: Sheet) -> bool:
    *others, last = [len(row.cells) for row in sheet.table.rows]
    return sheet.table.decimal_mark is None and last < min(others, default=0)


def _is_remark(sheet: Sheet, row: Row) -> bool:
    roles = [role for role in positions.COORDINATES if role in sheet.columns] or list(sheet.columns)
    if roles and all(sheet.text(row, role) == sheet.header(role) for role in roles):
        return True
    first = next((cell.strip() for cell in row.cells if cell.strip()), "")
    if row is sheet.table.rows[-1] and TOTAL.fullmatch(first):  # a spreadsheet may have summed the coordinates too
        return True
    if not REMARK.match(first):
        return False
    if not positions.has_coordinates(sheet):
        return sum(bool(cell.strip()) for cell in row.cells) == 1 < len(sheet.columns)
    return not any(re.match(r"\W*(POINT\W*)?[NSEW]? ?\d", sheet.text(row, role)) for role in roles)
