"""The rows of `ID Type Longitude Latitude` that the EMH and AB formats share."""

from gvrp_core.errors import InputError
from gvrp_core.model import Kind, Site
from gvrp_core.model.listing import SiteCollector
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.lines import Line, at_row
from gvrp_core.reading.values import number, shown

KINDS = {"d": Kind.DEPOT, "f": Kind.STATION, "c": Kind.CUSTOMER}
LETTERS = {kind: letter for letter, kind in KINDS.items()}


def kind_of(letter: str) -> Kind:
    if letter.lower() not in KINDS:
        raise InputError(f"The type is {shown(letter)}; it must be d (depot), f (station) or c (customer).")
    return KINDS[letter.lower()]


def is_site_row(line: str) -> bool:
    cells = line.split()
    return len(cells) == 4 and cells[1].lower() in KINDS


def read_sites(lines: list[Line]) -> SiteCollector:
    require_routable_count(len(lines))
    collector = SiteCollector()
    for row, line in lines:
        with at_row(row):
            collector.add(_site(line.split()), f"row {row}")
    return collector


def _site(cells: list[str]) -> Site:
    if len(cells) != 4:
        raise InputError(f"Expected an ID, a type, a longitude and a latitude, and found {len(cells)} values.")
    site_id, letter, lon, lat = cells
    return Site(kind_of(letter), site_id, number(lat), number(lon))
