"""What whoever starts the dashboard decides. A visitor cannot change it."""

import os

from gvrp_core.reading.options import OSRM_VARIABLE

FILE_VARIABLE, TILES_VARIABLE = "GVRP_OPEN", "GVRP_TILES"
ATTRIBUTION_VARIABLE, GEOCODER_VARIABLE = "GVRP_TILES_ATTRIBUTION", "GVRP_GEOCODER"
ROADS_VARIABLE, BACKGROUND_VARIABLE = "GVRP_PAGE_ROADS", "GVRP_BACKGROUND"
OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def first_file() -> str | None:
    return os.environ.get(FILE_VARIABLE) or None


def roads() -> str | None:
    """`highways`, `none`, or an extract's path."""
    return os.environ.get(ROADS_VARIABLE) or None


def works_in_background() -> bool:
    return os.environ.get(BACKGROUND_VARIABLE, "").lower() != "off"


def road_server() -> str | None:
    return os.environ.get(OSRM_VARIABLE) or None


def geocoder() -> str | None:
    return os.environ.get(GEOCODER_VARIABLE) or None


def tiles_attribution() -> str:
    """Plain text."""
    return os.environ.get(ATTRIBUTION_VARIABLE, "")


def tiles() -> str | None:
    url = os.environ.get(TILES_VARIABLE, OPENSTREETMAP)
    return None if url.lower() in ("", "none") else url
