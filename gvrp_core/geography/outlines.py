"""Coasts and borders that ship with the product: US states in detail, other countries more coarsely."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gvrp_core.model import Point

DATA = Path(__file__).with_name("data")
LEFT_OUT = ("840", "010")  # the United States, which its states draw, and Antarctica

Ring = NDArray[np.float64]  # rows of latitude and longitude


class Shape(NamedTuple):
    """A piece of land: its shore, then its holes. Longitudes run on past 180 instead of jumping."""

    rings: list[Ring]
    south_west: NDArray[np.float64]
    north_east: NDArray[np.float64]


@cache
def land() -> tuple[Shape, ...]:
    return *_shapes("countries-50m.json", "countries"), *_shapes("states-10m.json", "states")


def land_within(south_west: Sequence[float], north_east: Sequence[float]) -> list[Shape]:
    return [
        shape for shape in land() if (shape.south_west <= north_east).all() and (shape.north_east >= south_west).all()
    ]


def on_land(points: Sequence[Point]) -> NDArray[np.bool_]:
    """By counting the shores that a ray to the east crosses."""
    spots, found = np.array(points, float).reshape(-1, 2), np.zeros(len(points), bool)
    for shape in land_within(spots.min(axis=0), spots.max(axis=0)) if len(spots) else ():
        near = np.flatnonzero(((spots >= shape.south_west) & (spots <= shape.north_east)).all(axis=1))
        starts, ends = (np.concatenate([ring[part] for ring in shape.rings]) for part in (np.s_[:-1], np.s_[1:]))
        for index in near:
            lat, lon = spots[index]
            spans = (starts[:, 0] > lat) != (ends[:, 0] > lat)
            a, b = starts[spans], ends[spans]
            crossings = a[:, 1] + (lat - a[:, 0]) * (b[:, 1] - a[:, 1]) / (b[:, 0] - a[:, 0]) > lon
            found[index] |= crossings.sum() % 2 == 1
    return found


def _shapes(file: str, layer: str) -> Iterator[Shape]:
    """Decodes TopoJSON, in which a ring lists shared arcs, and ~n means arc n backwards."""
    topology = json.loads((DATA / file).read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [(np.cumsum(arc, axis=0) * scale + shift)[:, ::-1] for arc in topology["arcs"]]
    for geometry in topology["objects"][layer]["geometries"]:
        if geometry.get("id") in LEFT_OUT:
            continue
        for polygon in [geometry["arcs"]] if geometry["type"] == "Polygon" else geometry["arcs"]:
            rings = [np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring]) for ring in polygon]
            for ring in rings:
                ring[:, 1] = np.unwrap(ring[:, 1], period=360)
                ring[:, 1] += 360 * (ring[:, 1].mean() < -180)
            yield Shape(rings, rings[0].min(axis=0), rings[0].max(axis=0))
