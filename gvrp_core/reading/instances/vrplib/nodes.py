"""The sites of a VRPLIB file."""

from dataclasses import replace
from typing import Any

from gvrp_core.errors import InputError
from gvrp_core.model import MAX_SITES, Kind, Placement, Site
from gvrp_core.model.site import DEMAND_FIELDS
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.lines import at_row, count
from gvrp_core.reading.instances.planar import planar_site, window
from gvrp_core.reading.instances.vrplib.document import Document, Entry
from gvrp_core.reading.values import shown

PAIR = range(2, 3)
FIELDS = {
    "DEMAND": DEMAND_FIELDS,
    "SERVICE_TIME": ("service_minutes",),
    "TIME_WINDOW": ("opens_minutes", "closes_minutes"),
    "RELEASE_TIME": ("ready_minutes",),
    "PRIZE": ("prize",),
}


def read_sites(document: Document, notes: list[str]) -> list[Site]:
    points = _points(document)
    kinds = dict.fromkeys(points, Kind.CUSTOMER)
    for section, kind in ("STATIONS_COORD", Kind.STATION), ("DEPOT", Kind.DEPOT):
        for row, line in document.section(section):
            for node in line.removesuffix("-1").split():
                if node not in points:
                    raise InputError(f"row {row}: {section}_SECTION names {shown(node)}, which is not a node.")
                kinds[node] = kind
    _require_stated_size(document, len(points), sum(kind is Kind.STATION for kind in kinds.values()))
    if Kind.DEPOT not in kinds.values():
        kinds[first := next(iter(points))] = Kind.DEPOT
        notes.append(f"It names no depot, so node {first} was taken.")
    sites = {}
    for node, (row, values) in points.items():
        with at_row(row):
            kind = kinds[node]
            sites[node] = (
                planar_site(kind, node, *values) if values else Site(kind, node, 0, 0, placement=Placement.UNKNOWN)
            )
    customers = [node for node, kind in kinds.items() if kind is Kind.CUSTOMER]
    for name, fields in FIELDS.items():
        widths = PAIR if name == "TIME_WINDOW" else range(1, len(fields) + 1)
        entries = document.for_each(name, points, widths)
        document.require_all(name, entries, customers)
        for node, (row, values) in entries.items():
            if name == "TIME_WINDOW" or kinds[node] is Kind.CUSTOMER:
                with at_row(row):
                    sites[node] = replace(sites[node], **_fields(name, values))
    if document.key("CAPACITY") and not document.section("DEMAND"):
        notes.append("It states a capacity and has no DEMAND_SECTION, so nothing is carried.")
    return list(sites.values())


def _fields(section: str, values: list[float]) -> dict[str, Any]:
    if section == "TIME_WINDOW":
        return window(*values)
    return dict(zip(FIELDS[section], values, strict=False))


def _points(document: Document) -> dict[str, Entry]:
    """With no values, where a matrix stands in for the coordinates."""
    require_routable_count(len(document.section("NODE_COORD")))
    drawn = document.entries("DISPLAY_DATA", PAIR)
    if points := document.entries("NODE_COORD", PAIR) or drawn:
        return points
    if not document.section("EDGE_WEIGHT") or not (size := _stated(document, "DIMENSION")):
        raise InputError("It needs a NODE_COORD_SECTION, or a DIMENSION and an EDGE_WEIGHT_SECTION.")
    first = int(not any(line.split()[0] == "0" for _, line in document.section("DEMAND")))
    return {str(node): Entry(document.row("DIMENSION"), []) for node in range(first, first + size)}


def _require_stated_size(document: Document, nodes: int, stations: int) -> None:
    """Some sets count their stations in the dimension, and some do not."""
    for key, found, what in ("STATIONS", [stations], "stations"), ("DIMENSION", [nodes, nodes - stations], "nodes"):
        if (stated := _stated(document, key)) not in (None, *found):
            short = " It seems cut short." * (found[0] < (stated or 0))
            raise InputError(f"row {document.row(key)}: It states {stated:,} {what}, and holds {found[0]:,}.{short}")


def _stated(document: Document, name: str) -> int | None:
    if not (key := document.key(name)):
        return None
    with at_row(key[0]):
        return count(name, key[1], MAX_SITES)
