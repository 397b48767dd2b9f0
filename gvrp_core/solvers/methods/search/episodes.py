"""Pieces of work for the annealer: a few neighbouring routes of a plan, as they are or changed."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from random import Random
from typing import Any, NamedTuple

import numpy as np

from gvrp_core.solvers.jit import Ints
from gvrp_core.solvers.methods.search.annealing.schedule import Annealing
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.routing import Routing, Tour

REGION_CUSTOMERS = 250
REHEATED_ROUTES, LEAST_REHEATED_CUSTOMERS = 15, 120  # one price of lateness suits few routes better than many
CROSSING_CUSTOMERS = 30
LEAST_ROUTES = 4
MOST_DONATED = 8
BESIDE = 40  # neighbours


class Episode(NamedTuple):
    """The annealer starts from `tours` and `absent`. What it finds replaces `region` in `plan`."""

    plan: Routing
    region: list[Tour]
    tours: list[Tour]
    absent: list[int]
    most_vehicles: int | None = None  # in all
    fleet: Ints | None = None  # for each type, the vehicles that it may use; by default, all that are free

    @property
    def customers(self) -> int:
        return sum(len(tour.customers) for tour in self.tours) + len(self.absent)

    def vehicles(self, problem: Problem) -> Ints:
        return problem.spare(self.plan.tours.keys() - set(self.region)) if self.fleet is None else self.fleet


class Task(NamedTuple):
    episode: Episode
    annealing: Annealing
    take: Callable[[Episode, Routing | None], None]  # gets what the annealer finds

    @property
    def iterations(self) -> int:
        return self.annealing.iterations_a_customer * self.episode.customers


class Job(NamedTuple):
    """`work` runs on any thread. `take` gets its answer on the search's own."""

    work: Callable[[], Any]
    take: Callable[[Any], None]


def partition(problem: Problem, plan: Routing, random: Random, pieces: int) -> Iterator[Episode]:
    """Regions that share no route, and no absent customer. The first takes those near its seed."""
    left, taken, first = plan, set[int](), True
    while left.tours or first:
        seed = random.choice(problem.servable if first else list(left.tour_of))
        region = _grown([], tours_near(problem, left, seed), math.ceil(left.served / max(pieces, 1)))
        near = _absent_near(problem, plan, seed) if first else []
        absent = [customer for customer in _with_optional(problem, plan, region, near) if customer not in taken]
        yield Episode(plan, region, region, absent)
        left, taken, first, pieces = left.replacing(region, Routing({})), taken.union(absent), False, pieces - 1


def reheating(problem: Problem, plan: Routing, random: Random) -> Episode:
    customers = max(REHEATED_ROUTES * plan.served // max(len(plan.tours), 1), LEAST_REHEATED_CUSTOMERS)
    return around(problem, plan, random.choice(problem.servable), min(customers, REGION_CUSTOMERS))


def around(problem: Problem, plan: Routing, seed: int, customers: int = REGION_CUSTOMERS) -> Episode:
    region = _grown([], tours_near(problem, plan, seed), customers)
    return Episode(plan, region, region, _with_optional(problem, plan, region, _absent_near(problem, plan, seed)))


def crossing(problem: Problem, plan: Routing, donor: Routing, random: Random) -> Episode | None:
    """Neighbouring routes of the donor take the place of the plan's most similar ones. None if the two agree.

    After the selective route exchange of Nagata and Kobayashi (2010).
    """
    known = {frozenset(tour.customers) for tour in plan.tours}
    foreign = [tour for tour in donor.tours if frozenset(tour.customers) not in known]
    if not foreign:
        return None
    seed = random.choice(random.choice(foreign).customers)
    count = random.randint(1, min(len(foreign), MOST_DONATED))
    donated = list(islice(tours_near(problem, donor.only(foreign), seed), count))
    moved = {customer for tour in donated for customer in tour.customers}
    overlap = Counter(plan.tour_of[customer] for customer in sorted(moved) if customer in plan.tour_of)
    dissolved = sorted(overlap, key=lambda tour: len(tour.customers) - 2 * overlap[tour])[:count]
    region = _grown(list(overlap), tours_near(problem, plan, seed), CROSSING_CUSTOMERS)
    kept = (Tour(t.vehicle, tuple(c for c in t.customers if c not in moved)) for t in region if t not in dissolved)
    loose = [*(customer for tour in dissolved for customer in tour.customers), *_absent_near(problem, plan, seed)]
    tours = [*donated, *(tour for tour in kept if tour.customers)]
    return _within_fleet(problem, Episode(plan, region, tours, [c for c in loose if c not in moved]))


def starting_from(problem: Problem, episode: Episode, tours: list[Tour]) -> Episode:
    """The same customers, with those that these tours lack absent."""
    placed = {customer for tour in tours for customer in tour.customers}
    everyone = [*episode.absent, *(customer for tour in episode.tours for customer in tour.customers)]
    return _within_fleet(
        problem, Episode(episode.plan, episode.region, tours, [c for c in everyone if c not in placed])
    )


def _within_fleet(problem: Problem, episode: Episode) -> Episode:
    """A tour whose type has run out gets a vehicle of another, or is emptied."""
    spare, assignments, tours, absent = episode.vehicles(problem), problem.nodes.assignments, [], list(episode.absent)
    waiting = []
    for tour in episode.tours:
        spare[assignments[tour.vehicle].type] -= 1
        if spare[assignments[tour.vehicle].type] >= 0:
            tours.append(tour)
        else:
            waiting.append(tour)
    for tour in waiting:
        left = [index for index, assignment in enumerate(assignments) if spare[assignment.type] > 0]
        if left:
            vehicle = min(left, key=lambda index: abs(index - tour.vehicle))
            spare[assignments[vehicle].type] -= 1
            tours.append(Tour(vehicle, tour.customers))
        else:
            absent += tour.customers
    return episode._replace(tours=tours, absent=absent)


def tours_near(problem: Problem, plan: Routing, seed: int) -> Iterator[Tour]:
    seen = set()
    for customer in np.argsort(problem.network.least_miles[seed, : problem.network.first_station]).tolist():
        tour = plan.tour_of.get(customer)
        if tour and tour.customers[0] not in seen:
            seen.add(tour.customers[0])
            yield tour


def _grown(region: list[Tour], nearest: Iterator[Tour], customers: int) -> list[Tour]:
    size = sum(len(tour.customers) for tour in region)
    for tour in nearest:
        if size >= customers and len(region) >= LEAST_ROUTES:
            break
        if tour not in region:
            region.append(tour)
            size += len(tour.customers)
    return region


def _with_optional(problem: Problem, plan: Routing, region: list[Tour], absent: list[int]) -> list[int]:
    """Where prizes are left on all sides, adds those that lie beside the region's routes."""
    if not (problem.scenario.has_prizes and region):
        return absent
    beside = np.unique(problem.neighbours[[customer for tour in region for customer in tour.customers], :BESIDE])
    return list(dict.fromkeys([*absent, *(customer for customer in beside.tolist() if customer not in plan.tour_of)]))


def _absent_near(problem: Problem, plan: Routing, seed: int) -> list[int]:
    absent = problem.absent(plan)
    return sorted(absent, key=problem.network.least_miles[seed].__getitem__)[:REGION_CUSTOMERS]
