"""Road distances and times, kept with the scenario so that it opens without their source."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gvrp_core.errors import InputError
from gvrp_core.model.site import Site

Point = tuple[float, float]  # latitude, longitude


@dataclass(frozen=True, eq=False)
class Roads:
    """Square tables, from a row's place to a column's. Infinity means that there is no road.

    A label is a site's ID, or `kind:ID`; or its position, when `by_position` says that a road server
    made the table. Without `minutes`, times follow from the fleet's speed. `shapes` holds the road's
    course between two labels, for drawing.
    """

    labels: tuple[str, ...]
    miles: NDArray[np.float64]
    minutes: NDArray[np.float64] | None = None
    by_position: bool = False
    shapes: Mapping[tuple[str, str], tuple[Point, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self._rows) != len(self.labels):
            raise InputError("The road table names a place twice.")
        for table in self.miles, self.minutes:
            if table is None:
                continue
            if table.shape != (len(self.labels),) * 2:
                raise InputError("The road table needs one row and one column for each place.")
            for row, column in np.argwhere(~(table >= 0))[:1]:
                raise InputError(
                    f"The road from {self.labels[row]} to {self.labels[column]} is {table[row, column]:g}. "
                    "It must be zero or more."
                )

    def __eq__(self, other: object) -> bool:
        """Shapes are left out: they change no plan."""
        return isinstance(other, Roads) and (
            (self.labels, self.by_position) == (other.labels, other.by_position)
            and _same(self.miles, other.miles)
            and _same(self.minutes, other.minutes)
        )

    def __hash__(self) -> int:
        return hash(self.labels)

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {label: row for row, label in enumerate(self.labels)}

    @staticmethod
    def position_label(site: Site) -> str:
        return f"{site.lat:.6f},{site.lon:.6f}"

    def row(self, site: Site) -> int | None:
        if self.by_position:
            return self._rows.get(self.position_label(site))
        return self._rows.get(f"{site.kind}:{site.id}", self._rows.get(site.id))

    def shape(self, start: Site, end: Site) -> tuple[Point, ...]:
        """The road's course, or nothing where it is not known."""
        return self.shapes.get((self.position_label(start), self.position_label(end)), ())


def _same(a: NDArray[np.float64] | None, b: NDArray[np.float64] | None) -> bool:
    return a is b or (a is not None and b is not None and np.array_equal(a, b))
