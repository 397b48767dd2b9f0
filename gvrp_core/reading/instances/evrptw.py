"""The E-VRPTW format of Schneider, Stenger and Goeke: site rows with windows, then parameters between slashes."""

import re
from dataclasses import replace

from gvrp_core.errors import InputError
from gvrp_core.model import ELECTRIC, Kind, Site
from gvrp_core.model.listing import Listing, SiteCollector
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.benchmark_rows import kind_of
from gvrp_core.reading.instances.lines import at_row, numbered_lines, positive
from gvrp_core.reading.instances.planar import UNBOUND, note_unused, planar_listing, planar_site, window, with_battery
from gvrp_core.reading.values import number, shown

HEADER = re.compile(r"\s*StringID\s+Type\s+x\s+y\s+demand\s+ReadyTime\s+DueDate\s+ServiceTime[ \t]*\n", re.IGNORECASE)
PARAMETER = re.compile(r"(\w+)\b[^/]*/([^/]*)/")
MEANINGS = {
    "Q": "Q, the battery",
    "C": "C, the capacity",
    "r": "r, the energy use",
    "g": "g, the charging time",
    "v": "v, the speed",
}


def recognises(text: str) -> bool:
    return bool(HEADER.match(text))


def read(name: str, text: str, notes: list[str]) -> Listing:
    values, rows, unused = dict[str, float](), [], []
    for row, line in numbered_lines(text)[1:]:
        with at_row(row):
            if not (parameter := PARAMETER.fullmatch(line)):
                rows.append((row, line))
            elif (key := parameter[1]) not in MEANINGS:
                unused.append(f"{shown(line)} (row {row})")
            else:
                instant = key == "g" and number(parameter[2]) == 0
                values[key] = 0.0 if instant else positive(f"{MEANINGS[key]},", parameter[2])
    if missing := [meaning for key, meaning in MEANINGS.items() if key not in values]:
        raise InputError(f"The file seems cut short. It gives no value between slashes for {'; '.join(missing)}.")
    require_routable_count(len(rows))
    note_unused(unused, notes)
    found, power_kw = SiteCollector(), 60 / values["g"] if values["g"] else None
    for row, line in rows:
        with at_row(row):
            found.add(_site(line.split(), power_kw), f"row {row}")
    fleet = with_battery(replace(UNBOUND, capacity=values["C"], speed_mph=60 * values["v"]), values["Q"], values["r"])
    return planar_listing(name, found.sites, [fleet], objective="vehicles")


def _site(cells: list[str], power_kw: float | None) -> Site:
    if len(cells) != 8:
        raise InputError(f"Expected the 8 values that the first line names, and found {len(cells)}.")
    kind, (x, y, demand, opens, closes, service) = kind_of(cells[1]), map(number, cells[2:])
    hours = window(opens, closes)
    if kind is Kind.CUSTOMER:
        return planar_site(kind, cells[0], x, y, demand=demand, service_minutes=service, **hours)
    return planar_site(kind, cells[0], x, y, service_minutes=service or None, fuel=ELECTRIC, power_kw=power_kw, **hours)
