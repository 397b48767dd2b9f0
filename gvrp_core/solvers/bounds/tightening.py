"""Tightens a branch without splitting it: by cuts, by longer memories, and by ruling out routes."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from gvrp_core.solvers.bounds.branch import Branch
from gvrp_core.solvers.bounds.cuts import capacity_cuts, triple_cuts
from gvrp_core.solvers.bounds.errors import CutShort
from gvrp_core.solvers.bounds.master import WHOLE, Master, Solution
from gvrp_core.solvers.bounds.pricing.labeller import Labeller
from gvrp_core.solvers.bounds.pricing.labels import MOST_TRIPLES
from gvrp_core.solvers.bounds.pricing.pool import Pool
from gvrp_core.solvers.bounds.pricing.sweeps import MOST_LISTED_NODES
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Relaxation
from gvrp_core.solvers.bounds.routes import Routes
from gvrp_core.solvers.bounds.rows import Duals, Entries, Row, Triple
from gvrp_core.solvers.bounds.workloads import Workloads
from gvrp_core.solvers.jit import Floats

CUTS_A_ROUND, MOST_TRIPLES_IN_A_POOL = 40, 300
QUICK_TURNS = 3
FAILURES_AT_THE_ROOT, FAILURES_IN_A_BRANCH = 25, 8  # groups a turn may try in vain
HEAVY_PRICING = 40e6  # of the labeller's work. Triples would slow it further
NARROW_GAP = 0.012 * PLAN_COST  # a wider one rules out too little, and splits close it sooner than triples do
NEXT_NARROWING = 0.6  # of the gap at the last
PRICINGS_A_NARROWING, LEAST_WORK_A_NARROWING = 20, 5e6
MOST_LABELS_LISTED = 300_000
FIRST_ROUTES_FROM_A_POOL = 1500


class Tightener:
    def __init__(self, relaxation: Relaxation, labeller: Labeller, workloads: Workloads) -> None:
        self._relaxation, self._labeller, self._workloads = relaxation, labeller, workloads
        self._listing_gap = math.inf if relaxation.nodes <= MOST_LISTED_NODES else 0.0

    def add_visit_cuts(
        self, branch: Branch, master: Master, solution: Solution, resolve: Callable[[], Solution]
    ) -> bool:
        """Cuts on how often groups are entered, in a few quick turns. Returns whether any was found."""
        prizes = master.duals(solution.duals).prizes
        patience = FAILURES_IN_A_BRANCH if branch.number else FAILURES_AT_THE_ROOT
        for turn in range(QUICK_TURNS):
            solution = resolve() if turn else solution
            used, shares = master.in_use(solution)
            if solution.makeshift < WHOLE and not branch.pool:
                self._workloads.learn(master.routes, used, shares, prizes, patience)
            if not (cuts := self._capacity_cuts(used, shares)):
                return turn > 0
            if not turn:
                self._renew(branch, master, used)
            master.add_rows(cuts)
        return True

    def add_cuts(self, branch: Branch, master: Master, used: Routes, shares: Floats, gap: float) -> bool:
        """Of every kind. Returns whether anything was found."""
        cuts, remembers_more = list[Row](self._capacity_cuts(used, shares)), self._renew(branch, master, used)
        circling = remembers_more and shares[~used.are_elementary()].sum() > 0.1 * shares.sum()
        heavy = not branch.pool and (gap > NARROW_GAP or self._labeller.last_work > HEAVY_PRICING)
        if len(cuts) < CUTS_A_ROUND / 4 and not (circling or heavy):
            room = MOST_TRIPLES_IN_A_POOL if branch.pool else MOST_TRIPLES
            room -= sum(isinstance(row, Triple) for row in master.rows)
            cuts += triple_cuts(used, shares, self._relaxation.nodes, min(room, CUTS_A_ROUND))
        master.add_rows(list(map(self._with_full_memory, cuts)) if branch.pool else cuts)
        return bool(cuts) or remembers_more

    def _capacity_cuts(self, used: Routes, shares: Floats) -> list[Entries]:
        flows, workloads = used.flows(shares, self._relaxation.nodes), self._workloads
        return capacity_cuts(flows, workloads.loads, workloads.needed, self._relaxation.every_graph, CUTS_A_ROUND)

    def _renew(self, branch: Branch, master: Master, used: Routes) -> bool:
        """Drops the cuts that no longer count, and the routes that circle. Returns whether any memory grew."""
        master.drop_rows([row for row in master.rows[len(branch.rows) :] if row not in branch.cuts])
        if remembers_more := self._labeller.memories.forbid_circles(used):
            master.keep_routes(self._labeller.memories.allow(master.routes))
        return remembers_more

    def narrow(self, branch: Branch, duals: Duals, gap: float) -> bool:
        """No better plan has a route whose reduced cost is over the gap. Returns whether the rest are newly listed."""
        labeller = self._labeller
        if branch.pool:
            branch.pool = branch.pool.within(duals, gap)
            return False
        if gap > (NARROW_GAP if branch.narrowed_at is None else NEXT_NARROWING * branch.narrowed_at):
            return False
        branch.narrowed_at = gap
        with suppress(CutShort), labeller.allowing(PRICINGS_A_NARROWING * labeller.last_work + LEAST_WORK_A_NARROWING):
            branch.pairs = labeller.useful_pairs(duals, branch.pairs, gap)
            if gap < self._listing_gap:
                self._list(branch, duals, gap)
        return branch.pool is not None

    def _list(self, branch: Branch, duals: Duals, gap: float) -> None:
        """After a failure, no branch tries again until its gap is well under this one."""
        hoped, self._listing_gap = self._listing_gap, NEXT_NARROWING * gap
        listed = self._labeller.listed(duals, branch.pairs, gap, branch.rows, MOST_LABELS_LISTED)
        self._listing_gap = max(hoped, 1.2 * gap)
        branch.pool = Pool(listed, self._relaxation.nodes, len(self._relaxation.graphs))
        branch.cuts = tuple(map(self._with_full_memory, branch.cuts))
        branch.routes = listed.only(np.argsort(branch.pool.reduced(duals))[:FIRST_ROUTES_FROM_A_POOL])

    def _with_full_memory(self, row: Row) -> Row:
        return replace(row, memory=self._relaxation.everyone) if isinstance(row, Triple) else row
