"""Learns how many vehicles a group of customers needs, where it is the shift or the range that limits a route.

A workload gives each customer a share of a vehicle, such that no route collects more than a whole one. It then serves
as a load in capacity cuts, in every branch. These are the k-path cuts of Kohl et al. 1999, found by linear programs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import copy

import numpy as np

from gvrp_core.solvers.bounds.cuts import entries_into, grown_sets
from gvrp_core.solvers.bounds.errors import CutShort
from gvrp_core.solvers.bounds.generation import BLUR
from gvrp_core.solvers.bounds.master import Master
from gvrp_core.solvers.bounds.pricing.labeller import Labeller, Priced
from gvrp_core.solvers.bounds.pricing.memories import Memories
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Absences, Relaxation
from gvrp_core.solvers.bounds.routes import NO_ROUTES, Mask, Routes, joined
from gvrp_core.solvers.bounds.rows import Duals, Entries
from gvrp_core.solvers.jit import Floats

VEHICLE_COST = 1e4 * PLAN_COST  # beside which a route's own cost only breaks ties
LEAST_BREACH, MARGIN = 0.2, 0.025  # in vehicles
LEARNED_A_ROUND = 8
PRICINGS_A_ROUND, LEAST_WORK_A_ROUND = 3, 12e6
NEIGHBOURS = 4
NEW_SHARE = 0.1  # of a group, outside any that was tried in vain
ROUTES_A_STEP = 40
ROUTES_KEPT_A_STEP, ROUTES_KEPT = 10, 1000  # to start other groups from


class Workloads:
    """`loads` is by node and load. It starts with the true loads. `needed` marks those that no plan leaves out."""

    def __init__(
        self, relaxation: Relaxation, labeller: Labeller, pairs: Mask, needed: Mask, should_stop: Callable[[], bool]
    ) -> None:
        self._relaxation, self._pairs, self._should_stop = relaxation, pairs, should_stop
        self._main_labeller, self._labeller = labeller, copy(labeller)  # shares its room, but not its memories
        self._each_route = Entries(relaxation.everyone, relaxation.every_graph)
        self._in_vain, self._full_routes = defaultdict[int, list[Mask]](list), NO_ROUTES
        self.loads, self.needed = relaxation.vehicle_loads(), needed

    def learn(self, known: Routes, used: Routes, shares: Floats, prizes: Floats, most_failures: int) -> None:
        """From the groups that the routes `used` may enter too seldom."""
        serves, learned, failures = joined(known, self._full_routes).visits(len(prizes)) > 0, 0, 0
        work = PRICINGS_A_ROUND * self._main_labeller.last_work + LEAST_WORK_A_ROUND
        with suppress(CutShort), self._labeller.allowing(work):
            for group, vehicles in self._suspects(used, shares, prizes):
                self._in_vain[vehicles].append(group)  # first, in case the work runs out
                load = self._load(group, vehicles, serves)
                if load is not None and load.sum() > vehicles:
                    self._in_vain[vehicles].pop()
                    self.loads, learned = np.column_stack([self.loads, load]), learned + 1
                else:
                    failures += 1
                if learned == LEARNED_A_ROUND or failures == most_failures:
                    return

    def _suspects(self, used: Routes, shares: Floats, prizes: Floats) -> Iterator[tuple[Mask, int]]:
        """Each with a count of vehicles that may be too few. A prize shows how much of a route a customer takes."""
        flows = used.flows(shares, len(prizes))
        entries = entries_into(groups := grown_sets(flows), flows)
        groups, counts = groups & self.needed, np.floor(entries + 1e-6).astype(int)
        routes = (groups @ used.visits(len(prizes)).astype(np.float32) > 0) @ shares
        suspect = (counts > 0) & (counts + 1 - entries > LEAST_BREACH) & (routes > counts + 2 * MARGIN)
        promise = groups @ np.maximum(prizes, 0) / max(used.costs.max(initial=0.0), 1e-9) - entries
        for index in np.flatnonzero(suspect)[np.argsort(-promise[suspect], kind="stable")]:
            group, tried = groups[index], np.array(self._in_vain[counts[index]], bool).reshape(-1, len(prizes))
            is_new = ((~tried[:, group]).sum(axis=1) > NEW_SHARE * group.sum()).all()
            if is_new and (group @ self.loads).max() <= counts[index]:
                yield group, int(counts[index])

    def _load(self, group: Mask, vehicles: int, serves: Mask) -> Floats | None:
        """The prices of covering the group with the fewest routes. None if fractions of so many routes can."""
        master = Master(Absences.none_of(group), self._should_stop)
        master.allow_overlaps(True)
        master.add_routes(_parts_in(group, serves))
        if (solution := master.solve()).cost < vehicles + 2 * MARGIN:
            return None
        self._labeller.memories = Memories(self._relaxation.apart, group, NEIGHBOURS)
        with_depot = group | ~self._relaxation.everyone
        within = self._pairs & np.outer(with_depot, with_depot)
        while solution.cost >= vehicles + 2 * MARGIN:
            prizes = np.maximum(master.duals(solution.duals).prizes, 0.0)
            just_enough = prizes * (vehicles + MARGIN) / solution.cost
            fuller = self._price(just_enough, within, BLUR, forgetful=True).routes
            fuller = fuller if fuller.size else self._price(just_enough, within, BLUR).routes
            if not fuller.size:
                # Only this pricing has to be exact. Scaled by the most that it finds, any prices are a true load.
                least = self._price(prizes, self._pairs if self._relaxation.has_short_cuts else within).least.min()
                return prizes / (1 + (PLAN_COST - least) / VEHICLE_COST)
            fuller = fuller._replace(costs=np.ones(fuller.size)).distinct()
            fuller = fuller.only(np.argsort(-prizes[fuller.stops].sum(axis=1))[:ROUTES_A_STEP])
            master.add_routes(fuller)
            newest_first = joined(fuller.only(slice(ROUTES_KEPT_A_STEP)), self._full_routes)
            self._full_routes = newest_first.only(slice(ROUTES_KEPT))
            solution = master.solve()
        return None

    def _price(self, prizes: Floats, pairs: Mask, blur: float = 0.0, forgetful: bool = False) -> Priced:
        """Finds routes that collect more than 1."""
        duals = Duals(VEHICLE_COST * prizes, {self._each_route: -VEHICLE_COST}, 0.0)
        return self._labeller.price(duals, pairs, blur, forgetful)


def _parts_in(group: Mask, serves: Mask) -> Routes:
    """Each set of the group's customers that a route serves, as a route that costs 1."""
    members = np.flatnonzero(group)
    parts = serves[members][:, serves[members].any(axis=0)].T
    parts = parts[np.unique(parts @ np.sin(members), return_index=True)[1]]  # by a hash, which is quicker
    stops = np.sort(parts * members, axis=1)[:, ::-1][:, : parts.sum(axis=1).max(initial=0)]
    return Routes(np.zeros(len(parts), np.intp), np.ones(len(parts)), np.pad(stops, ((0, 0), (1, 1))).astype(np.int16))
