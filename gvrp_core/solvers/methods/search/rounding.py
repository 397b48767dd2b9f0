"""Drafts of plans, rounded from the linear relaxation over the routes met on the way.

Annealing seldom changes how many routes go to each part of the map. The relaxation is free to, so its routes lead to
other plans than those in hand.
"""

import math
from collections.abc import Callable
from functools import partial
from random import Random

import numpy as np

from gvrp_core.solvers.jit import Floats
from gvrp_core.solvers.methods.search.episodes import Episode, Job, around, starting_from
from gvrp_core.solvers.methods.search.pool import ITERATIONS_A_ROUTE, Offer, Pool
from gvrp_core.solvers.routing import Tour
from gvrp_core.solvers.run import Run

FIRST_AFTER = 400  # iterations a customer
SHARE, UNTIL = 0.25, 0.85  # of the iterations, and of the budget
REGION_CUSTOMERS = 160
OFFERED = 25  # routes a customer
DRAFTS = 2  # from one relaxation
LEANER_SHARE = 0.7  # of the relaxations, which are pressed to do with a vehicle fewer
LEAST_NEW = 0.7  # of a route's customers, for it to be taken
DUST = 1e-6


class Rounder:
    """`on_draft` gets each draft, and says how many iterations it will spend on it."""

    def __init__(self, run: Run, random: Random, pool: Pool, on_draft: Callable[[Episode], int]) -> None:
        self._run, self._random, self._pool, self._on_draft = run, random, pool, on_draft
        self._due_at: float = run.iterations + FIRST_AFTER * len(run.problem.servable)

    def next_job(self) -> Job | None:
        run, problem = self._run, self._run.problem
        if run.iterations < self._due_at or run.fraction > UNTIL or self._pool.is_empty or len(run.best.tours) < 2:
            return None
        self._due_at = math.inf  # until this job is taken
        episode = around(problem, run.best, self._random.choice(problem.servable), REGION_CUSTOMERS)
        offer = Offer(problem, run.best.only(episode.region), self._pool.routes(), OFFERED)
        wanted = len(episode.region) - 1 if self._random.random() < LEANER_SHARE else problem.vehicles
        return Job(partial(offer.shares, episode.vehicles(problem), wanted), partial(self._take, episode, offer))

    def _take(self, episode: Episode, offer: Offer, shares: Floats) -> None:
        spent, drafts = ITERATIONS_A_ROUTE * len(shares), {frozenset(episode.region)}
        for _ in range(DRAFTS):
            if frozenset(tours := self._rounded(offer, shares)) not in drafts:
                drafts.add(frozenset(tours))
                spent += self._on_draft(starting_from(self._run.problem, episode, tours))
        self._due_at = self._run.iterations + max(spent / SHARE, FIRST_AFTER * episode.customers * (len(drafts) == 1))

    def _rounded(self, offer: Offer, shares: Floats) -> list[Tour]:
        """Roughly in order of their shares, each without the customers that are taken."""
        tours, taken = [], set[int]()
        for row in sorted(np.flatnonzero(shares > DUST), key=lambda row: -shares[row] * self._random.uniform(0.5, 1)):
            vehicle, customers = offer.tour(int(row))
            if len(new := tuple(c for c in customers if c not in taken)) >= LEAST_NEW * len(customers):
                tours.append(Tour(vehicle, new))
                taken.update(new)
        return tours
