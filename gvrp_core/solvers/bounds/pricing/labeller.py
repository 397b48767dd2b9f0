"""Prices by labelling each graph from both ends, as far as the middle (Righini and Salani 2006)."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.bounds.errors import CutShort
from gvrp_core.solvers.bounds.pricing.labels import (
    BUCKETS,
    LABEL,
    MOST_TRIPLES,
    NONE,
    RANK,
    TRIPLES,
    UNRIVALLED,
    Labels,
    Prices,
)
from gvrp_core.solvers.bounds.pricing.memories import Memories
from gvrp_core.solvers.bounds.pricing.sweeps import (
    CURSOR,
    DONE,
    GROW,
    JOIN,
    JOINT,
    LIST,
    PAUSED,
    VISITS,
    Sweep,
    advance,
)
from gvrp_core.solvers.bounds.relaxing.graph import DEPOT, SLACK, Graph, mirrored
from gvrp_core.solvers.bounds.routes import Indices, Mask, Routes, joined
from gvrp_core.solvers.bounds.rows import Duals, Entries, Triple
from gvrp_core.solvers.jit import Floats, Records

MOST_LABELS = 3_000_000  # from each end. Memory is taken only as they are made
JOINTS_WANTED, LEAST_JOINTS_A_NODE = 800, 3
NEGATIVE = -1e-6  # a route must be under this to be found


class Priced(NamedTuple):
    routes: Routes
    least: Floats  # by graph: no route's reduced cost is lower, unless the pricing was blurred


class Labeller:
    """Each method takes `pairs`: by graph, the pairs of nodes that may follow each other."""

    def __init__(
        self, graphs: Sequence[Graph], memories: Memories, should_stop: Callable[[], bool], room: int | None = None
    ) -> None:
        self.memories, self._should_stop = memories, should_stop
        self._graphs = [(graph, _mirror_or_itself(graph)) for graph in graphs]
        self._nodes = len(graphs[0].places)
        self._forward, self._backward = (self._new_labels(room or MOST_LABELS) for _ in range(2))
        self._work, self._most_work = 0, math.inf
        self.last_work = 0  # of the last pricing that was exact

    @contextmanager
    def allowing(self, work: float) -> Iterator[None]:
        self._most_work = self._work + work
        try:
            yield
        finally:
            self._most_work = math.inf

    def price(self, duals: Duals, pairs: Mask, blur: float = 0.0, forgetful: bool = False) -> Priced:
        found, least, work = [], [], self._work
        for number, (graph, mirror) in enumerate(self._graphs):
            ahead, back = self._prices(duals, number, pairs[number])
            middle, others = (graph.low + graph.high) / 2, self._forward if mirror is graph else self._backward
            if mirror is not graph:
                self._sweep(mirror, back, others, others, blur=blur, forgetful=forgetful, keep_to=_middle(mirror))
            grown = self._sweep(
                graph, ahead, self._forward, others, blur=blur, forgetful=forgetful, keep_to=_middle(graph)
            )
            joints = np.full(
                (self._nodes, max(JOINTS_WANTED // self._nodes // len(self._graphs), LEAST_JOINTS_A_NODE)),
                np.array((NEGATIVE, 0, NONE, NONE), JOINT),
            )
            self._sweep(graph, ahead, self._forward, others, grown, task=JOIN, keep_to=middle, joints=joints)
            least.append(joints["reduced"].min())
            joints = joints[joints["forward"] != NONE]
            halves = _paths(self._forward, joints["forward"])[:, ::-1], _paths(others, joints["backward"])
            found.append(_routes(number, joints["cost"], np.hstack(halves)))
        self.last_work = self.last_work if blur else self._work - work
        return Priced(joined(*found), np.array(least))

    def useful_pairs(self, duals: Duals, pairs: Mask, gap: float) -> Mask:
        """Those on some route whose reduced cost is under the gap."""
        useful = np.zeros_like(pairs)
        for number, (graph, mirror) in enumerate(self._graphs):
            ahead = self._complete_backward(duals, number, pairs[number], gap)
            self._sweep(
                graph, ahead, self._forward, self._backward, check_from=-math.inf, gap=gap, useful=useful[number]
            )
            if mirror is graph:
                useful[number] |= useful[number].T
        return useful

    def listed(self, duals: Duals, pairs: Mask, gap: float, branches: Sequence[Entries], most_labels: int) -> Routes:
        """The cheapest order of every set of customers that has a route under the gap (Baldacci et al. 2008)."""
        found, random = [], np.random.default_rng(0)
        crossings = np.zeros((self._nodes, self._nodes), np.int64)
        for row in branches:
            crossings += np.less.outer(row.inside, row.inside) * random.integers(2**56)
        for number, (graph, _) in enumerate(self._graphs):
            ahead = self._complete_backward(duals, number, pairs[number], gap)
            labels = self._forward._replace(all=self._forward.all[:most_labels])
            tables: dict[str, Any] = {
                "visits": np.zeros(most_labels, VISITS),
                "slots": np.zeros(2 * most_labels + 1, np.int32),
            }
            sweep = self._sweep(
                graph,
                ahead,
                labels,
                self._backward,
                task=LIST,
                check_from=-math.inf,
                gap=gap,
                crossings=crossings,
                **tables,
            )
            made = labels.all[1 : sweep.cursor["labels"][0]]
            home = (made["node"] == DEPOT) & ~made["beaten"]
            found.append(_routes(number, made["cost"][home], _paths(labels, made["parent"][home])[:, ::-1]))
        return joined(*found)

    def _complete_backward(self, duals: Duals, number: int, pairs: Mask, gap: float) -> Prices:
        """Labels all the way from the end, but beyond the middle only those within the gap."""
        (graph, mirror), (ahead, back) = self._graphs[number], self._prices(duals, number, pairs)
        self._sweep(graph, ahead, self._forward, self._forward, keep_to=_middle(graph))
        self._sweep(mirror, back, self._backward, self._forward, check_from=_middle(mirror), gap=gap)
        return ahead

    def _sweep(
        self, graph: Graph, prices: Prices, labels: Labels, others: Labels, grown: Sweep | None = None, **settings: Any
    ) -> Sweep:
        """Starts from the depot, or goes again through the labels that another sweep has `grown`."""
        cursor, queue = np.zeros(1, CURSOR), np.full(BUCKETS, NONE, np.int32)
        cursor["labels"], queue[0] = grown.cursor["labels"] if grown else 1, 0
        if grown:
            count = int(cursor["labels"][0])
            labels.all["next"][:count] = np.append(np.arange(1, count), NONE)
        else:
            _start(graph, labels)
        useful = np.zeros((self._nodes, self._nodes), bool)
        unused = np.zeros((1, 1), JOINT), np.zeros(1, VISITS), np.zeros(1, np.int32), np.zeros((1, 1), np.int64)
        sweep = Sweep(GROW, 0.0, False, math.inf, math.inf, 0.0, cursor, queue, useful, *unused)._replace(**settings)
        work = self._work
        while True:
            state = advance(graph, prices, labels, others, sweep)
            self._work = work + int(cursor["work"][0])
            if state == DONE:
                return sweep
            if state != PAUSED or self._work > self._most_work or self._should_stop():
                raise CutShort

    def _prices(self, duals: Duals, number: int, pairs: Mask) -> tuple[Prices, Prices]:
        """For the graph and for its mirror. Half of each prize is on the way in, and half on the way out."""
        if self._should_stop():
            raise CutShort
        entries = {row: dual for row, dual in duals.rows.items() if isinstance(row, Entries) and row.graphs[number]}
        inside = np.array([row.inside for row in entries], float).reshape(-1, self._nodes)
        weighted = inside.T * list(entries.values())
        halves = (duals.prizes + weighted.sum(axis=1)) / 2
        tolls = np.where(pairs, weighted @ inside - np.add.outer(halves, halves), np.inf)
        triples = {row: -dual for row, dual in duals.rows.items() if isinstance(row, Triple)}
        ahead = Prices(
            tolls, self.memories.neighbours, self.memories.bits, self.memories.shared, *self._triples(triples)
        )
        return ahead, ahead._replace(tolls=np.ascontiguousarray(tolls.T))

    def _triples(self, penalties: dict[Triple, float]) -> tuple[Records, Floats]:
        masks, each = np.zeros((self._nodes, 2, MOST_TRIPLES), bool), np.zeros(MOST_TRIPLES)
        for bit, (row, penalty) in enumerate(penalties.items()):
            masks[:, 0, bit], masks[:, 1, bit], each[bit] = row.inside, row.memory, penalty
        words = np.packbits(masks, axis=2, bitorder="little").view("<i8").astype(np.int64)
        bytes_as_bits = np.arange(256) >> np.arange(8)[:, None] & 1
        return words.reshape(self._nodes, 4).view(TRIPLES)[:, 0].copy(), each.reshape(-1, 8) @ bytes_as_bits

    def _new_labels(self, room: int) -> Labels:
        ranks = np.zeros((self._nodes, min(2 * room // self._nodes, 100_000)), RANK)
        return Labels(np.zeros(room, LABEL), ranks, np.zeros(self._nodes, np.int32), np.zeros((self._nodes, BUCKETS)))


def _mirror_or_itself(graph: Graph) -> Graph:
    mirror = mirrored(graph)
    if not all(map(np.array_equal, graph[1:3], mirror[1:3])):
        return mirror
    same = all(np.allclose(graph.ways[name], mirror.ways[name], 0, 1e-9) for name in graph.ways.dtype.names)
    return graph if same else mirror


def _middle(graph: Graph) -> float:
    return (graph.low + graph.high) / 2 + 2 * SLACK


def _start(graph: Graph, labels: Labels) -> None:
    labels.all[0], labels.counts[:] = np.zeros((), LABEL), 0
    first, depot = labels.all[0], graph.places[DEPOT]
    first["key"], first["ends"], first["hurry"] = graph.low, depot["opens"], -depot["closes"]
    first["edge"] = first["edge_2"] = UNRIVALLED
    first["next"], labels.counts[DEPOT], labels.ranks[DEPOT, 0] = NONE, 1, (0.0, graph.low, graph.low, 0.0, 0, 0)


def _paths(labels: Labels, last: Indices) -> NDArray[np.int16]:
    """Each label's nodes, from its own back to the depot."""
    steps = [labels.all["node"][last]]
    while last.any():
        last = labels.all["parent"][last]
        steps.append(labels.all["node"][last])
    return np.array(steps, np.int16).T


def _routes(graph: int, costs: Floats, paths: NDArray[np.int16]) -> Routes:
    packed = np.take_along_axis(paths, np.argsort(paths == DEPOT, axis=1, kind="stable"), axis=1)
    return Routes(np.full(len(costs), graph), costs, np.pad(packed[:, packed.any(axis=0)], ((0, 0), (1, 1))))
