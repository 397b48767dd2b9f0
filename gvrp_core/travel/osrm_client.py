"""OSRM's table and route services. Its positions are longitude first, and its units metres and seconds."""

import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import httpx
import numpy as np
from numpy.typing import NDArray

from gvrp_core.errors import InputError, RoadError, TableTooBig
from gvrp_core.model import Point

TIMEOUT = httpx.Timeout(30.0, connect=5.0)
RETRY_AFTER_SECONDS = (0.3, 1.0)
PASSING_FAULTS = (429, 500, 502, 503, 504)


class Block(NamedTuple):
    """NaN marks a pair with no road. `snaps` are the metres from each place to its road."""

    metres: NDArray[np.float64]
    seconds: NDArray[np.float64]
    snaps: dict[str, float]


class OsrmClient:
    """Places are written "lat,lon", as `Roads.position_label` gives them."""

    def __init__(self, url: str) -> None:
        try:
            parsed = httpx.URL(url)
        except httpx.InvalidURL:
            parsed = httpx.URL()
        if parsed.scheme not in ("http", "https") or not parsed.host:
            raise InputError("The road server's address must look like http://localhost:5000.")
        self.url = url.rstrip("/")
        self._name = f"The road server at {parsed.netloc.decode()}"  # without any password
        self._http = httpx.Client(timeout=TIMEOUT)

    def table(self, starts: Sequence[str], ends: Sequence[str]) -> Block:
        places = list(dict.fromkeys([*starts, *ends]))
        sources, destinations = (";".join(str(places.index(place)) for place in side) for side in (starts, ends))
        query = f"annotations=distance,duration&sources={sources}&destinations={destinations}"
        answer = self._get("table", places * (1 + (len(places) == 1)), query)  # it wants two places or more
        try:
            metres, seconds = (
                np.array(answer[key], float).reshape(len(starts), len(ends)) for key in ("distances", "durations")
            )
            waypoints = zip([*starts, *ends], [*answer["sources"], *answer["destinations"]], strict=True)
            snaps = {place: float(waypoint.get("distance", 0)) for place, waypoint in waypoints}
        except (KeyError, TypeError, ValueError, AttributeError):
            raise RoadError(f"{self._name} sent a table that lacks distances, durations or waypoints.") from None
        if (metres < -1).any() or (seconds < -1).any():  # it can round a zero to a hair below
            raise RoadError(f"{self._name} sent a negative distance or time.")
        return Block(np.maximum(metres, 0), np.maximum(seconds, 0), snaps)

    def course(self, start: str, end: str) -> list[Point]:
        answer = self._get("route", [start, end], "overview=full&geometries=geojson")
        try:
            return [(float(lat), float(lon)) for lon, lat in answer["routes"][0]["geometry"]["coordinates"]]
        except (LookupError, TypeError, ValueError):
            raise RoadError(f"{self._name} sent a route without its geometry.") from None

    def _get(self, service: str, places: Sequence[str], query: str) -> Any:
        positions = ";".join(",".join(place.split(",")[::-1]) for place in places)
        response = self._patiently(f"{self.url}/{service}/v1/driving/{positions}?{query}")
        try:
            answer = response.json()
            code = answer["code"]
        except (ValueError, KeyError, TypeError):
            raise RoadError(f"{self._name} does not answer as OSRM does (HTTP {response.status_code}).") from None
        if code != "Ok":
            fault = TableTooBig if code == "TooBig" else RoadError
            raise fault(f"{self._name} answered {code}: {str(answer.get('message', ''))[:200]}")
        return answer

    def _patiently(self, url: str) -> httpx.Response:
        for pause in (*RETRY_AFTER_SECONDS, 0):
            try:
                response = self._http.get(url)
                if response.status_code not in PASSING_FAULTS:
                    return response
                fault = f"HTTP {response.status_code}"
            except httpx.HTTPError as error:
                fault = "it timed out" if isinstance(error, httpx.TimeoutException) else str(error)
            time.sleep(pause)
        raise RoadError(f"{self._name} failed {len(RETRY_AFTER_SECONDS) + 1} times: {fault}.")
