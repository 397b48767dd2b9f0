"""Places where a station could go."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from gvrp_core.geography.courses import near_longitude
from gvrp_core.geography.outlines import on_land
from gvrp_core.model import EARTH_RADIUS_MILES, Point, Scenario, Site
from gvrp_core.travel.great_circle import great_circle_miles, unit_vectors

GRID_POINTS = 170
MOST_UNSERVED_AIMED_AT = 25
MILES_A_DEGREE = math.radians(EARTH_RADIUS_MILES)


def land_test(scenario: Scenario) -> Callable[[Sequence[Point]], NDArray[np.bool_]]:
    """Where the outlines put most of the scenario itself at sea, they are too coarse to go by."""
    own = [site.point for site in scenario.sites[:: len(scenario.sites) // 50 + 1]]
    return on_land if on_land(own).mean() >= 0.5 else lambda points: np.ones(len(points), bool)


def moved(point: Point, north_miles: float, east_miles: float) -> Point:
    lat = min(max(point[0] + north_miles / MILES_A_DEGREE, -90.0), 90.0)
    lon = point[1] + east_miles / MILES_A_DEGREE / max(math.cos(math.radians(point[0])), 0.01)
    return round(lat, 5), round(near_longitude(lon, 0), 5)


def grid(scenario: Scenario, customers: Sequence[Site]) -> tuple[list[Point], float]:
    """Points over the depot and these customers, and the miles between neighbouring ones."""
    depot = scenario.depot
    north = [0.0, *((site.lat - depot.lat) * MILES_A_DEGREE for site in customers)]
    shrink = MILES_A_DEGREE * math.cos(math.radians(depot.lat))
    east = [0.0, *((near_longitude(site.lon, depot.lon) - depot.lon) * shrink for site in customers)]
    height, width = np.ptp(north), np.ptp(east)
    spacing = float(max(math.sqrt(height * width / GRID_POINTS), max(height, width) / 40, 0.1))
    rows, columns = (np.linspace(min(axis), max(axis), round(np.ptp(axis) / spacing) + 1) for axis in (north, east))
    points = [moved(depot.point, float(row), float(column)) for row in rows for column in columns]
    furthest = great_circle_miles([depot.point], [site.point for site in (depot, *customers)]).max()
    near = great_circle_miles([depot.point], points)[0] <= furthest
    return [point for point, is_near in zip(points, near, strict=True) if is_near], spacing


def stepping_stones(scenario: Scenario, unserved: Sequence[Site], most: int) -> list[tuple[Point, ...]]:
    """For customers out of reach, the fewest stations that would carry a vehicle there in a straight line.

    A grid misses these: on a tight shift only a station almost on the line will do.
    """
    tank, found = scenario.fleet.usable_range_miles / scenario.rules.detour, []
    fuel = [site.point for site in (scenario.depot, *scenario.stations)]
    for customer in unserved[:: len(unserved) // MOST_UNSERVED_AIMED_AT + 1]:
        miles = great_circle_miles([customer.point], fuel)[0]
        for origin in dict.fromkeys((0, int(miles.argmin()))):
            count = max(math.ceil(miles[origin] / tank - 0.5), 1)
            if count <= most:
                step = min(tank / max(miles[origin], 1e-9), 1 / count)
                for share in dict.fromkeys((1 / (count + 0.5), 0.999 * step)):
                    found.append(tuple(_between(fuel[origin], customer.point, share * n) for n in range(1, count + 1)))
    return found


def _between(start: Point, end: Point, share: float) -> Point:
    a, b = unit_vectors([start, end])
    angle = math.acos(min(max(float(a @ b), -1.0), 1.0))
    x, y, z = a * math.sin((1 - share) * angle) + b * math.sin(share * angle) if angle else a
    return round(math.degrees(math.atan2(z, math.hypot(x, y))), 5), round(math.degrees(math.atan2(y, x)), 5)
