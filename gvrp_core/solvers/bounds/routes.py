"""Routes of the relaxation, many at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.jit import Floats

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Routes(NamedTuple):
    """Each row of `stops` starts with the depot, 0, and is padded with it at the end."""

    graphs: Indices
    costs: Floats
    stops: NDArray[np.int16]

    @classmethod
    def of(cls, graphs: Sequence[int], costs: Sequence[float], orders: Sequence[Sequence[int]]) -> "Routes":
        stops = np.zeros((len(orders), max(map(len, orders), default=0) + 2), np.int16)
        for row, order in zip(stops, orders, strict=True):
            row[1 : len(order) + 1] = order
        return cls(np.array(graphs, np.intp), np.array(costs, float), stops)

    @property
    def size(self) -> int:
        return len(self.costs)

    def only(self, which: Any) -> "Routes":
        return Routes(self.graphs[which], self.costs[which], self.stops[which])

    def distinct(self) -> "Routes":
        """Most routes are found twice, once from each end."""
        twins = np.column_stack([self.graphs, self.costs.round(6), np.sort(self.stops, axis=1)])
        return self.only(np.unique(twins, axis=0, return_index=True)[1])

    def order(self, index: int) -> list[int]:
        return [node for node in self.stops[index].tolist() if node]

    def visits(self, nodes: int) -> NDArray[np.uint8]:
        """By node and route. The depot's row is 0."""
        visits = np.zeros((nodes, self.size), np.uint8)
        for column in self.stops.T:
            visits[column, np.arange(self.size)] += 1
        visits[0] = 0
        return visits

    def are_elementary(self) -> Mask:
        ordered = np.sort(self.stops, axis=1)
        return ~((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > 0)).any(axis=1)

    def flows(self, shares: Floats, nodes: int) -> Floats:
        """Between each pair of nodes, both ways together."""
        flows = np.zeros((nodes, nodes))
        np.add.at(flows, (self.stops[:, :-1], self.stops[:, 1:]), shares[:, None])
        flows[0, 0] = 0.0
        return flows + flows.T


NO_ROUTES = Routes.of([], [], [])


def first_of_each(rows: NDArray[np.integer]) -> Indices:
    """Where each distinct row first stands. They are sorted as text, which is far quicker than `unique` by rows."""
    return np.unique(np.ascontiguousarray(rows).view(f"S{rows.shape[1] * rows.itemsize}"), return_index=True)[1]


def joined(*parts: Routes) -> Routes:
    graphs, costs, stops = zip(NO_ROUTES, *parts, strict=True)
    padded, end = np.zeros((sum(map(len, stops)), max(each.shape[1] for each in stops)), np.int16), 0
    for each in stops:
        end += len(each)
        padded[end - len(each) : end, : each.shape[1]] = each
    return Routes(np.concatenate(graphs), np.concatenate(costs), padded)
