"""Finds rows that every plan keeps and the linear program's solution breaks."""

import numpy as np

from gvrp_core.solvers.bounds.routes import Mask, Routes, first_of_each
from gvrp_core.solvers.bounds.rows import Entries, Triple
from gvrp_core.solvers.jit import Floats

LEAST_BREACH = 0.05
LARGEST_GROWN_SET = 60
TRIPLES_A_CUSTOMER = 3  # in one round


def grown_sets(flows: Floats) -> Mask:
    """From each customer, the sets made by adding the one with most flow to those already in."""
    nodes = len(flows)
    inside, sets = np.eye(nodes, dtype=bool)[1:], []
    pull = flows[1:].copy()
    pull[:, 0] = -np.inf
    for _ in range(min(nodes - 2, LARGEST_GROWN_SET)):
        nearest = np.where(inside, -np.inf, pull).argmax(axis=1)
        inside[np.arange(nodes - 1), nearest] = True
        pull += flows[nearest]
        sets.append(np.packbits(inside, axis=1))
    sets.append(np.packbits(np.arange(nodes) > 0)[None])
    packed = np.concatenate(sets)
    return np.unpackbits(packed[first_of_each(packed)], axis=1, count=nodes).view(bool)


def entries_into(sets: Mask, flows: Floats) -> Floats:
    return (sets @ flows * ~sets).sum(axis=1) / 2


def capacity_cuts(flows: Floats, loads: Floats, needed: Mask, graphs: Mask, most: int) -> list[Entries]:
    """A set needs as many visits as its loads fill vehicles. `needed` marks the customers that no plan leaves out."""
    sets = grown_sets(flows)
    visits = np.maximum(np.ceil((sets & needed) @ loads - 1e-9).max(axis=1), (sets & needed).any(axis=1))
    breaches, chosen = visits - entries_into(sets, flows), list[int]()
    for index in np.argsort(-breaches, kind="stable")[: 50 * most]:
        if breaches[index] < LEAST_BREACH or len(chosen) == most:
            break
        if all((sets[index] ^ sets[other]).sum() > sets[index].sum() / 3 for other in chosen):
            chosen.append(index)
    return [Entries(sets[index], graphs, least=visits[index]) for index in chosen]


def triple_cuts(routes: Routes, shares: Floats, nodes: int, most: int) -> list[Triple]:
    """Each remembers just enough to count these routes."""
    serves, found = (routes.visits(nodes) > 0).astype(float), []
    together = serves * shares @ serves.T
    for first in range(1, nodes):
        others = first + 1 + np.flatnonzero(together[first, first + 1 :])
        theirs = serves[others] * serves[first]
        pairs = np.add.outer(together[first, others], together[first, others]) + together[np.ix_(others, others)]
        counted = np.triu(pairs - 2 * (theirs * shares) @ theirs.T, 1)
        found += [(counted[a, b], first, others[a], others[b]) for a, b in np.argwhere(counted > 1 + LEAST_BREACH)]
    cuts, uses = list[Triple](), np.zeros(nodes)
    for _, *members in sorted(found, reverse=True):
        if len(cuts) < most and uses[members].max() < TRIPLES_A_CUSTOMER:
            uses[members] += 1
            cuts.append(_remembering(routes, np.isin(np.arange(nodes), members)))
    return cuts


def _remembering(routes: Routes, inside: Mask) -> Triple:
    memory, met = inside.copy(), inside[routes.stops]
    for index in np.flatnonzero(met.sum(axis=1) > 1):
        places = np.flatnonzero(met[index])
        nearest = np.diff(places).argmin()
        memory[routes.stops[index, places[nearest] : places[nearest + 1]]] = True
    return Triple(inside, memory)
