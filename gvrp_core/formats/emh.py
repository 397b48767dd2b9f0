"""The format of Erdoğan and Miller-Hooks: site rows, then parameters between slashes."""

import re

from gvrp_core.errors import InputError
from gvrp_core.formats.benchmark_rows import LETTERS, is_site_row, numbered_lines, read_sites
from gvrp_core.formats.listing import Listing
from gvrp_core.formats.values import number
from gvrp_core.model import RULE_SETS, Fleet, Reporting, Scenario

HEADER = re.compile(r"\S+\s+type\s+lon\w*\s+lat\w*", re.IGNORECASE)
PARAMETER = re.compile(r"^[ \t\"]*(Q|r|TL|v|m)\b[^/\n]*/([^/\n]*)/[ \t\"]*$", re.IGNORECASE | re.MULTILINE)
MEANINGS = {"q": "Q, the tank", "r": "r, the fuel use", "tl": "TL, the shift", "v": "v, the speed"}


def recognises(name: str, text: str) -> bool:
    """A .txt file with the header and no parameters is taken as cut short, not as a plain list."""
    if PARAMETER.search(text[-5000:]) or PARAMETER.search(text[:5000]):
        return True
    lines = [line for _, line in numbered_lines(text[:5000])]
    return (
        name.lower().endswith(".txt") and len(lines) > 1 and bool(HEADER.fullmatch(lines[0])) and is_site_row(lines[1])
    )


def read(name: str, text: str, notes: list[str]) -> Listing:
    lines, values, rows = numbered_lines(text), {}, []
    header = next((index for index, (_, line) in enumerate(lines[:30]) if HEADER.fullmatch(line)), -1)
    for index, (row, line) in enumerate(lines):
        if parameter := PARAMETER.match(line):
            values[parameter[1].lower()] = _parameter(row, parameter)
        elif index > header:
            rows.append((row, line))
    if missing := [meaning for key, meaning in MEANINGS.items() if key not in values]:
        raise InputError(f"The file seems cut short. It gives no value between slashes for {'; '.join(missing)}.")
    found = read_sites(rows)
    if "m" in values:
        notes.append(f"Its {values['m']:g} vehicles (m) are not enforced, as in the literature.")
    fleet = Fleet(values["q"] / values["r"], values["r"], speed_mph=values["v"], shift_minutes=60 * values["tl"])
    return Listing(name, tuple(found.sites), found.places, fleet, RULE_SETS["published"])


def _parameter(row: int, parameter: re.Match[str]) -> float:
    key = parameter[1].lower()
    try:
        value = number(parameter[2])
    except InputError as error:
        raise InputError(f"row {row}: {error}") from None
    if key in MEANINGS and value <= 0:
        raise InputError(f"row {row}: {MEANINGS[key]}, must be more than zero, not {value:g}.")
    return value


def write(scenario: Scenario) -> bytes:
    fleet, sites = scenario.fleet, (scenario.depot, *scenario.stations, *scenario.customers)
    rows = (f"{_plain_id(site.id)}\t{LETTERS[site.kind]}\t{site.lon!r}\t{site.lat!r}" for site in sites)
    parameters = (
        f"Q Vehicle fuel tank capacity /{_decimal(fleet.tank)}/",
        f"r fuel consumption rate /{_decimal(fleet.fuel_per_mile)}/",
        f"TL TourLength /{_decimal(fleet.shift_minutes / 60)}/",
        f"v average Velocity /{_decimal(fleet.speed_mph)}/",
        f"m numVeh /{fleet.vehicles or max(len(scenario.customers), 1)}/",
    )
    return "\n".join(["ID\tType\tLongitude\tLatitude", *rows, "", *parameters, ""]).encode()


def losses(scenario: Scenario) -> str:
    """What the format cannot hold of this scenario, as a sentence."""
    fleet, usual, sites = scenario.fleet, Fleet(), scenario.sites
    stays = (fleet.service_minutes, fleet.refuel_minutes) != (usual.service_minutes, usual.refuel_minutes)
    lost = {
        "the routes": True,
        "names": any(site.name for site in sites),
        "spaces and signs in IDs": any(_plain_id(site.id) != site.id for site in sites),
        "sites that are switched off": not all(site.enabled for site in sites),
        "service and refuelling times": stays or any(site.service_minutes is not None for site in sites),
        "loads": fleet.capacity is not None or any(site.demand for site in sites),
        "the reserve": fleet.reserve_percent > 0,
        "an enforced fleet limit": fleet.vehicles is not None,
        "these rules (it opens under the published ones)": scenario.rules != RULE_SETS["published"],
        "road distances": scenario.roads is not None,
        "units and costs": scenario.reporting != Reporting(),
    }
    return f"The EMH format cannot hold {', '.join(what for what, is_lost in lost.items() if is_lost)}."


def _plain_id(site_id: str) -> str:
    """Percent-encoded, so that different IDs stay different."""
    return re.sub(r"[\s%/\"\x00-\x1f]|^[=+\-@#]", lambda sign: f"%{ord(sign[0]):02X}", site_id)


def _decimal(value: float) -> str:
    return f"{value:.12f}".rstrip("0").rstrip(".")
