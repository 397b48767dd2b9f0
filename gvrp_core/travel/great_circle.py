"""Distances over the globe."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gvrp_core.model import EARTH_RADIUS_MILES, Point

ROWS_AT_ONCE = 32


def great_circle_miles(starts: Sequence[Point], ends: Sequence[Point], detour: float = 1.0) -> NDArray[np.float64]:
    """A row for each start. It works in place from chords, since the table can take hundreds of megabytes."""
    a, b = unit_vectors(starts), np.ascontiguousarray(unit_vectors(ends).T)
    table = np.empty((len(starts), len(ends)))
    for first in range(0, len(a), ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        table[rows] = sum((a[rows, [axis]] - b[axis]) ** 2 for axis in range(3))
    np.sqrt(table, out=table)
    table /= 2
    np.arcsin(np.minimum(table, 1.0, out=table), out=table)
    table *= 2 * EARTH_RADIUS_MILES * detour
    return table


def unit_vectors(points: Sequence[Point]) -> NDArray[np.float64]:
    lat, lon = np.radians(np.array(points, dtype=float).reshape(-1, 2)).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
