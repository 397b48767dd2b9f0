"""Electric vehicles with windows, and a delivery and a pickup at each customer: keys, then rows parted by commas."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gvrp_core.errors import InputError
from gvrp_core.model import ELECTRIC, MAX_SITES, NO_FUEL, Fleet, Kind, Roads, Site
from gvrp_core.model.listing import Listing, SiteCollector
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.benchmark_rows import kind_of
from gvrp_core.reading.instances.lines import Line, at_row, count, positive
from gvrp_core.reading.instances.planar import (
    MOST_VEHICLES,
    UNBOUND,
    note_unused,
    planar_listing,
    planar_site,
    window,
    with_battery,
)
from gvrp_core.reading.instances.vrplib.document import Document
from gvrp_core.reading.values import number, shown

TYPE = re.compile(r"^[ \t]*TYPE[ \t]*:[ \t]*EVRP-TW-SPD", re.IGNORECASE | re.MULTILINE)
STRAIGHT_WITHIN = 0.01  # a table that is this near to the straight lines has only rounded them


def recognises(text: str) -> bool:
    return bool(TYPE.search(text, 0, 2000))


def read(name: str, text: str, notes: list[str]) -> Listing:
    document = Document(text)
    fleet, sites = _fleet(document), _sites(document)
    roads = _roads(document, sites)
    document.key("TYPE"), document.key("EDGE_WEIGHT_TYPE"), document.section("DEPOT")  # The rows say the same.
    note_unused(document.unused(), notes)
    return planar_listing(name, sites, [fleet], roads, objective="cost")


def _key(document: Document, name: str) -> Line:
    if not (key := document.key(name)):
        raise InputError(f"It gives no {name}.")
    return key


def _value(document: Document, name: str, may_be_zero: bool = False) -> float:
    row, text = _key(document, name)
    with at_row(row):
        return 0.0 if may_be_zero and number(text) == 0 else positive(name, text)


def _count(document: Document, name: str, most: int) -> int:
    row, text = _key(document, name)
    with at_row(row):
        return count(name, text, most)


def _fleet(document: Document) -> Fleet:
    fleet = replace(
        UNBOUND,
        vehicles=_count(document, "VEHICLES", MOST_VEHICLES),
        capacity=_value(document, "CAPACITY"),
        fixed_cost=_value(document, "DISPATCHINGCOST", may_be_zero=True),
        cost_per_mile=_value(document, "UNITCOST", may_be_zero=True),
    )
    return with_battery(fleet, _value(document, "ELECTRIC_POWER"), _value(document, "CONSUMPTION_RATE"))


def _rows(document: Document, section: str, width: int) -> Iterator[tuple[int, list[str]]]:
    """Without the header."""
    for row, line in document.section(section):
        if len(cells := [cell.strip() for cell in line.split(",")]) != width:
            raise InputError(f"row {row}: Expected {width} values in {section}_SECTION, and found {len(cells)}.")
        if cells[0].upper() != "ID":
            yield row, cells


def _sites(document: Document) -> list[Site]:
    require_routable_count(len(document.section("NODE")) - 1)
    found, minutes_a_kwh = SiteCollector(), _value(document, "RECHARGING_RATE", may_be_zero=True)
    for row, cells in _rows(document, "NODE", 9):
        with at_row(row):
            found.add(_site(cells, 60 / minutes_a_kwh if minutes_a_kwh else None), f"row {row}")
    if (stated := _count(document, "DIMENSION", MAX_SITES)) != len(found.sites):
        raise InputError(
            f"row {document.row('DIMENSION')}: It states {stated:,} nodes, and holds {len(found.sites):,}."
        )
    return found.sites


def _site(cells: list[str], power_kw: float | None) -> Site:
    """A vehicle does not come back to the depot to charge. The sets put a station there for that."""
    kind, (x, y, delivery, pickup, opens, closes, service) = kind_of(cells[1]), map(number, cells[2:])
    site = planar_site(kind, cells[0], x, y, **window(opens, closes))
    if kind is Kind.CUSTOMER:
        return replace(site, demand=delivery, pickup=pickup, service_minutes=service)
    if kind is Kind.DEPOT:
        return replace(site, fuel=NO_FUEL)
    return replace(site, service_minutes=service or None, fuel=ELECTRIC, power_kw=power_kw)


def _roads(document: Document, sites: Sequence[Site]) -> Roads | None:
    """None where the file has no table, or one of the straight lines. A pair that it leaves out has no road."""
    if not document.section("DISTANCETIME"):
        return None
    places, tables = {site.id: place for place, site in enumerate(sites)}, np.full((2, len(sites), len(sites)), np.inf)
    for row, (_, start, end, *values) in _rows(document, "DISTANCETIME", 5):
        with at_row(row):
            for unknown in {start, end} - places.keys():
                raise InputError(f"DISTANCETIME_SECTION names {shown(unknown)}, which is not a node.")
            tables[:, places[start], places[end]] = list(map(number, values))
    tables[:, range(len(sites)), range(len(sites))] = 0.0
    points = np.array([site.point for site in sites])
    straight, given = np.linalg.norm(points[:, None] - points, axis=2), np.isfinite(tables)
    if (abs(tables - straight)[given] <= STRAIGHT_WITHIN).all():
        return None
    return Roads(tuple(places), tables[0], tables[1])
