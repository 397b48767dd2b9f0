"""Which customers a label remembers at each node. They start as the nearest, and grow where routes still circle."""

import numpy as np

from gvrp_core.solvers.bounds.pricing.labels import UNRIVALLED
from gvrp_core.solvers.bounds.routes import Mask, Routes
from gvrp_core.solvers.jit import Floats, Ints

MOST_NEIGHBOURS = 24


class Memories:
    def __init__(self, apart: Floats, among: Mask, count: int) -> None:
        """Each of `among` starts by remembering the `count` nearest others of them. An outsider remembers one more."""
        nodes, members = len(apart), np.flatnonzero(among)
        self.neighbours, self.bits = np.zeros((nodes, MOST_NEIGHBOURS), np.int32), np.zeros((nodes, nodes), np.int64)
        self._counts = [0] * nodes
        for node, nearest in enumerate(members[np.argsort(apart[1:, members], kind="stable")[:, : count + 1]], start=1):
            for other in nearest.tolist():
                self._add(node, other)
        self.shared = self._shared()

    def forbid_circles(self, routes: Routes) -> bool:
        """Those that are shortest in each route. Returns whether any memory grew."""
        before = sum(self._counts)
        for index in np.flatnonzero(~routes.are_elementary()).tolist():
            order, last, circles = routes.order(index), dict[int, int](), []
            for position, node in enumerate(order):
                if node in last:
                    circles.append(order[last[node] : position])
                last[node] = position
            first, *between = min(circles, key=len)
            if all(self.bits[node, first] or self._counts[node] < MOST_NEIGHBOURS for node in between):
                for node in between:
                    self._add(node, first)
        if grew := sum(self._counts) > before:
            self.shared = self._shared()
        return grew

    def allow(self, routes: Routes) -> Mask:
        held = np.zeros(routes.stops.shape, np.int16)
        allowed = np.ones(routes.size, bool)
        for position, nodes in enumerate(routes.stops.T):
            allowed &= (nodes == 0) | (held != nodes[:, None]).all(axis=1)
            held *= self.bits[nodes[:, None], held] != 0
            held[:, position] = nodes
        return allowed

    def _add(self, node: int, other: int) -> None:
        if other != node and not self.bits[node, other]:
            self.neighbours[node, self._counts[node]], self.bits[node, other] = other, 1 << self._counts[node]
            self._counts[node] += 1

    def _shared(self) -> Ints:
        matters = (self.bits != 0) | np.eye(len(self.bits), dtype=bool)
        return (self.bits.astype(float) @ matters.T).astype(np.int32) | UNRIVALLED
