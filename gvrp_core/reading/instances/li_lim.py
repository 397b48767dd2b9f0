"""The pickup and delivery format of Li and Lim: the fleet, then a row for each site, the depot first."""

import re
from dataclasses import replace

from gvrp_core.errors import InputError
from gvrp_core.model import DELIVERY, PICKUP, Kind, Site
from gvrp_core.model.listing import Listing, SiteCollector
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.lines import at_row, count, numbered_lines
from gvrp_core.reading.instances.planar import MOST_VEHICLES, UNBOUND, numbered, planar_listing, planar_site, window
from gvrp_core.reading.values import number

OPENING = re.compile(r"\s*\d+(?:[ \t]+[\d.]+){2}[ \t]*\n\s*0(?:[ \t]+-?[\d.]+){8}[ \t]*\n")
NO_PARTNER = "0"


def recognises(text: str) -> bool:
    return bool(OPENING.match(text))


def read(name: str, text: str, notes: list[str]) -> Listing:
    (first_row, first), *lines = numbered_lines(text)
    require_routable_count(len(lines))
    with at_row(first_row):
        vehicles, capacity, speed = first.split()
        fleet = replace(UNBOUND, capacity=number(capacity), speed_mph=60 * (number(speed) or 1))  # Some files say 0.
        fleet = numbered(fleet, range(1, count("The number of vehicles", vehicles, MOST_VEHICLES) + 1))
    found, rows = SiteCollector(), {cells[0]: cells for cells in (line.split() for _, line in lines)}
    for row, line in lines:
        with at_row(row):
            found.add(_site(line.split(), rows, is_depot=not found.sites), f"row {row}")
    return planar_listing(name, found.sites, [fleet], objective="vehicles")


def _site(cells: list[str], rows: dict[str, list[str]], is_depot: bool) -> Site:
    if len(cells) != 9:
        raise InputError(
            f"Expected a number, x, y, a load, a window, a service time, a pickup and a delivery: 9 values, "
            f"not {len(cells)}."
        )
    site_id, (x, y, load, opens, closes, service), (source, target) = cells[0], map(number, cells[1:7]), cells[7:]
    if is_depot:
        return planar_site(Kind.DEPOT, site_id, x, y, **window(opens, closes))
    if (source == NO_PARTNER) == (target == NO_PARTNER):
        raise InputError(f"Task {site_id} must name either its pickup or its delivery.")
    action, other, partner = (PICKUP, DELIVERY, target) if source == NO_PARTNER else (DELIVERY, PICKUP, source)
    if partner not in rows:
        raise InputError(f"The {other} of task {site_id} is task {partner}, which the file does not have.")
    if len(rows[partner]) == len(cells) and rows[partner][7 if action == PICKUP else 8] != site_id:
        raise InputError(f"The {other} of task {site_id} is task {partner}, which does not name it in turn.")
    order = {"shipment": site_id if action == PICKUP else partner, "action": action, "demand": abs(load)}
    return planar_site(Kind.CUSTOMER, site_id, x, y, service_minutes=service, **order, **window(opens, closes))
