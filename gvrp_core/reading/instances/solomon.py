"""The format of Solomon, and of Gehring and Homberger: the fleet, then a row for each site, the depot first."""

import re
from dataclasses import replace

from gvrp_core.errors import InputError
from gvrp_core.model import Fleet, Kind, Site
from gvrp_core.model.listing import Listing, SiteCollector
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.lines import Line, at_row, count, numbered_lines
from gvrp_core.reading.instances.planar import MOST_VEHICLES, UNBOUND, numbered, planar_listing, planar_site, window
from gvrp_core.reading.values import number

HEADER = re.compile(r"^[ \t]*CUST ?NO\.?[ \t]+XCOORD", re.IGNORECASE | re.MULTILINE)


def recognises(text: str) -> bool:
    return bool(HEADER.search(text, 0, 2000))


def read(name: str, text: str, notes: list[str]) -> Listing:
    lines, found = numbered_lines(text), SiteCollector()
    header = next(index for index, (_, line) in enumerate(lines) if HEADER.match(line))
    require_routable_count(len(lines) - header - 1)
    for row, line in lines[header + 1 :]:
        with at_row(row):
            found.add(_site(Kind.CUSTOMER if found.sites else Kind.DEPOT, line.split()), f"row {row}")
    return planar_listing(name, found.sites, [_fleet(lines[:header], notes)], rounding="tenths_down")


def _fleet(lines: list[Line], notes: list[str]) -> Fleet:
    """The two numbers stand under their words, or beside them."""
    start = next((index for index, (_, line) in enumerate(lines) if re.search("NUMBER|CAPACITY", line.upper())), None)
    if start is None:
        notes.append("It states no vehicles, so their number and capacity are unlimited.")
        return UNBOUND
    cells = [(row, cell) for row, line in lines[start:] for cell in line.split() if re.search(r"\d", cell)]
    with at_row(cells[0][0] if cells else lines[start][0]):
        if len(cells) != 2:
            raise InputError("Expected the number of vehicles and their capacity.")
        vehicles = count("The number of vehicles", cells[0][1], MOST_VEHICLES)
        return numbered(replace(UNBOUND, capacity=number(cells[1][1])), range(1, vehicles + 1))


def _site(kind: Kind, cells: list[str]) -> Site:
    if len(cells) != 7:
        raise InputError(f"Expected a number, x, y, a demand, a window and a service time: 7 values, not {len(cells)}.")
    x, y, demand, opens, closes, service = map(number, cells[1:])
    order = {"demand": demand, "service_minutes": service} if kind is Kind.CUSTOMER else {}
    return planar_site(kind, cells[0], x, y, **window(opens, closes), **order)
