"""Gives a scenario its roads from an OSRM server, asking only for what is not yet known."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gvrp_core.errors import RoadError, TableTooBig
from gvrp_core.model import Point, Result, Roads, Scenario, Site
from gvrp_core.model.reporting import METRES_A_MILE, some_text
from gvrp_core.progress import Progress
from gvrp_core.travel.road_cache import RoadCache

TABLE_LIMIT = 100  # OSRM's default
MOST_PLACES = 3000
FURTHEST_SNAP_METRES = 2000
DRAWING_TOLERANCE_DEGREES = 1e-4

Rows = NDArray[np.intp]


class RoadServer:
    def __init__(self, url: str) -> None:
        from gvrp_core.travel.osrm_client import OsrmClient  # httpx is slow to import

        self.url, self._client = url, OsrmClient(url)
        self._cache, self._limit = RoadCache(self._client.url), TABLE_LIMIT

    def with_roads(
        self, scenario: Scenario, notes: list[str], progress: Progress | None = None, also: Sequence[Site] = ()
    ) -> Scenario:
        """A site far from any road gets no roads, since the server would silently move it."""
        places = list(dict.fromkeys(map(Roads.position_label, (*scenario.sites, *also))))
        if len(places) > MOST_PLACES:
            raise RoadError(f"There are {len(places):,} places, and the limit for a road server is {MOST_PLACES:,}.")
        metres, seconds = self._tables(places, progress or Progress())
        snaps = {place: metres for place, _, metres in self._cache.get("snap", places)}
        astray = {site: snaps.get(Roads.position_label(site), 0.0) for site in scenario.sites}
        astray = {site: snap for site, snap in astray.items() if snap > FURTHEST_SNAP_METRES}
        if scenario.depot in astray:
            away = scenario.reporting.distance_text(astray[scenario.depot] / METRES_A_MILE)
            raise RoadError(f"The depot is {away} from the nearest road that the road server knows.")
        if astray:
            names = [
                f"{s.kind} {s.label} ({scenario.reporting.distance_text(snap / METRES_A_MILE)})"
                for s, snap in astray.items()
            ]
            notes.append(f"Too far from any road that the server knows, and not routed to: {some_text(names)}.")
        off_road = np.array([snaps.get(place, 0.0) > FURTHEST_SNAP_METRES for place in places])
        for table in metres, seconds:
            table[off_road, :] = table[:, off_road] = np.inf
            np.fill_diagonal(table, 0.0)
        shapes = scenario.roads.shapes if scenario.roads else {}
        return replace(scenario, roads=Roads(tuple(places), metres / METRES_A_MILE, seconds / 60, True, shapes))

    def with_shapes(self, result: Result, progress: Progress | None = None) -> Result:
        """Adds the course of each leg that the plan drives."""
        scenario, roads, progress = result.scenario, result.scenario.roads, progress or Progress()
        if roads is None or not roads.by_position:
            return result
        routes = (
            [Roads.position_label(scenario.by_stop[stop]) for stop in route.stops] for route in result.plan.routes
        )
        legs = list(dict.fromkeys((a, b) for route in routes for a, b in pairwise(route) if a != b))
        known = {(a, b): shape for a, b, shape in self._cache.get("shape", list({a for a, _ in legs}))}
        for done, leg in enumerate(legs):
            if leg not in known:
                progress.report(done / len(legs), "Drawing the routes along the roads")
                known[leg] = simplified(self._client.course(*leg))
                self._cache.put("shape", [(*leg, known[leg])])
        shapes = {leg: tuple(map(tuple, known[leg])) for leg in legs}
        return replace(result, scenario=replace(scenario, roads=replace(roads, shapes=shapes)))

    def _tables(self, places: list[str], progress: Progress) -> NDArray[np.float64]:
        """Metres and seconds. NaN is a cell still to be fetched, and infinity one with no road."""
        row_of, tables = (
            {place: row for row, place in enumerate(places)},
            np.full((2, len(places), len(places)), np.nan),
        )
        for start, end, cell in self._cache.get("table", places):
            if end in row_of:
                tables[:, row_of[start], row_of[end]] = cell
        while np.isnan(tables[0]).any():
            blocks = list(self._missing_blocks(np.isnan(tables[0])))
            try:
                for done, (rows, columns) in enumerate(blocks):
                    if progress.cancelled:
                        raise RoadError("Stopped before all the road distances had come.")
                    progress.report(done / len(blocks), "Fetching road distances")
                    tables[:, rows[:, None], columns] = self._fetch(
                        [places[r] for r in rows], [places[c] for c in columns]
                    )
            except TableTooBig:
                if self._limit <= 2:
                    raise
                self._limit //= 2
        return tables

    def _missing_blocks(self, missing: NDArray[np.bool_]) -> Iterator[tuple[Rows, Rows]]:
        """A new place costs its own row and column, and nothing else."""
        is_new = missing.sum(axis=1) > len(missing) / 2
        new, old = np.flatnonzero(is_new), np.flatnonzero(~is_new)
        for rows, columns in (new, np.arange(len(missing))), (old, new), (old, old):
            if len(rows) and len(columns):
                height = min(len(rows), max(self._limit // 2, self._limit - len(columns)))
                for some_rows in _chunks(rows, height):
                    for some_columns in _chunks(columns, self._limit - height):
                        if missing[np.ix_(some_rows, some_columns)].any():
                            yield some_rows, some_columns

    def _fetch(self, starts: list[str], ends: list[str]) -> NDArray[np.float64]:
        block = self._client.table(starts, ends)
        cells = np.stack([block.metres, block.seconds])
        cells[:, np.isnan(cells).any(axis=0)] = np.inf
        answers = [
            (a, b, cells[:, row, column].tolist()) for row, a in enumerate(starts) for column, b in enumerate(ends)
        ]
        self._cache.put("table", answers)
        self._cache.put("snap", [(place, place, metres) for place, metres in block.snaps.items()])
        return cells


def _chunks(items: Rows, size: int) -> list[Rows]:
    return [items[first : first + size] for first in range(0, len(items), size)]


def simplified(line: list[Point]) -> list[Point]:
    """Douglas and Peucker's method: drops the points that lie within about ten metres of the rest's line."""
    spots, kept, spans = (np.array([complex(*point) for point in line]), {0, len(line) - 1}, [(0, len(line) - 1)])
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            chord, offsets = spots[last] - spots[first], spots[first + 1 : last] - spots[first]
            along = np.clip((offsets / chord).real, 0, 1) if chord else 0.0
            away = np.abs(offsets - along * chord)
            if away.max() > DRAWING_TOLERANCE_DEGREES:
                kept.add(furthest := first + 1 + int(away.argmax()))
                spans += [(first, furthest), (furthest, last)]
    return [line[index] for index in sorted(kept)] if line else []
