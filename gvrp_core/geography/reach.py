"""Cuts a long list of stations to those that the fleet could use."""

import math
from collections.abc import Sequence

import numpy as np

from gvrp_core.model import EARTH_RADIUS_MILES, MAX_SITES, Scenario, Site
from gvrp_core.travel.great_circle import unit_vectors

KEPT_WHOLE = 200  # a short list stays whole, so that more range or a longer shift can use it
MOST_KEPT = 4000
FASTEST_ROAD_MPH = 80


def within_reach(scenario: Scenario, stations: Sequence[Site], on_roads: bool, notes: list[str]) -> list[Site]:
    """Those that a vehicle could drive to, from station to station, and be back from within its shift."""
    if len(stations) <= KEPT_WHOLE:
        return list(stations)
    from scipy.spatial import KDTree

    fleet, detour = scenario.fleet, 1.0 if on_roads else scenario.rules.detour
    speed = max(fleet.speed_mph, FASTEST_ROAD_MPH * on_roads)
    known = (scenario.depot, *scenario.stations)
    spots = unit_vectors([site.point for site in (*known, *stations)])
    near = np.linalg.norm(spots - spots[0], axis=1) <= _chord(speed * fleet.shift_minutes / 120 / detour)
    waiting, newest, reached = np.flatnonzero(near)[1:], np.array([0]), []
    while len(waiting) and len(newest):
        hop = KDTree(spots[newest]).query(spots[waiting])[0] <= _chord(fleet.usable_range_miles / detour)
        newest, waiting = waiting[hop], waiting[~hop]
        reached += newest.tolist()
    kept = [stations[index - len(known)] for index in sorted(reached) if index >= len(known)]
    notes.append(
        f"{len(kept):,} of {len(stations):,} stations are within the reach of this range and shift, and were kept."
    )
    return _thinned(kept, min(MOST_KEPT, max(MAX_SITES - len(scenario.sites), 1)), notes)


def _thinned(stations: list[Site], most: int, notes: list[str]) -> list[Site]:
    kept, cell_degrees = stations, 0.001
    while len(kept) > most and cell_degrees < 360:
        cell_degrees *= 1.5
        kept = list({(site.lat // cell_degrees, site.lon // cell_degrees): site for site in stations}.values())
    if kept is not stations:
        miles = math.radians(cell_degrees) * EARTH_RADIUS_MILES
        notes.append(f"That is too many to route, so {len(kept):,} stay: one in each square of {miles:.1f} miles.")
    return kept


def _chord(miles: float) -> float:
    return 2 * math.sin(min(miles / EARTH_RADIUS_MILES, math.pi) / 2) + 1e-12
