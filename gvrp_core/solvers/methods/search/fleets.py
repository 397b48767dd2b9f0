"""Episodes that change a plan's vehicles. The annealer seldom can: a vehicle costs far more than its temperature."""

from random import Random

import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.jit import Floats, Ints
from gvrp_core.solvers.methods.search.episodes import REGION_CUSTOMERS, Episode, around
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.problem.requests import capacities, least_room, own_loads
from gvrp_core.solvers.routing import Routing, Tour

Types = NDArray[np.bool_]  # for each type, whether it may be used


def choices_of_types(problem: Problem) -> list[Types]:
    """Insertion alone drifts to the large types. So these are the small ones first, then all, then other bands."""
    network, customers = problem.network, problem.servable
    if not network.fleet:
        return [np.ones(1, bool)]
    sizes, largest = _capacities(problem)[:, 0], own_loads(network)[customers, 0].max()
    limits, barred = np.unique(sizes), network.places["barred"][:, customers]
    bands = [*(sizes <= limit for limit in limits[:-1]), *(sizes >= limit for limit in limits[1:])]
    serving = [
        band
        for band in bands
        if not (network.choosy and barred[band].all(axis=0).any())
        and _has_room(problem, customers, problem.spare(()) * band)
        and largest <= sizes[band].max()
    ]
    return [*serving[:1], np.ones(len(sizes), bool), *serving[1:]]


def narrowed(problem: Problem, episode: Episode, allowed: Types) -> Episode:
    """With only these types, if they have room."""
    fleet = (episode.vehicles(problem) * allowed).astype(np.int32)
    if allowed.all() or not _has_room(problem, _customers_of(episode), fleet):
        return episode
    retired = [tour for tour in episode.region if not allowed[problem.nodes.assignments[tour.vehicle].type]]
    return _without(episode, retired)._replace(fleet=fleet)


def shedding(problem: Problem, plan: Routing, random: Random, customers: int = REGION_CUSTOMERS) -> Episode | None:
    """One of the shorter routes is emptied, and its neighbours must take its customers. None if they have no room."""
    emptied = min(random.choices(list(plan.tours), k=3), key=lambda tour: len(tour.customers))
    region = around(problem, plan, random.choice(emptied.customers), customers)
    episode = _with_its_own_fleet(problem, _without(region, [emptied]))
    return episode if episode.fleet is None or _has_room(problem, _customers_of(episode), episode.fleet) else None


def shedding_further(problem: Problem, plan: Routing, random: Random) -> Episode:
    """For a plan whose routes have not yet taken all of them."""
    return _with_its_own_fleet(problem, around(problem, plan, random.choice(problem.absent(plan))))


def _with_its_own_fleet(problem: Problem, episode: Episode) -> Episode:
    """Where only the number of vehicles counts, they may be of any type."""
    fleet = None if problem.tariffs.counts_vehicles else problem.spare(()) - problem.spare(episode.tours)
    return episode._replace(most_vehicles=len(episode.tours), fleet=fleet)


def _without(episode: Episode, retired: list[Tour]) -> Episode:
    absent = [*episode.absent, *(customer for tour in retired for customer in tour.customers)]
    return episode._replace(tours=[tour for tour in episode.tours if tour not in retired], absent=absent)


def _customers_of(episode: Episode) -> list[int]:
    return [customer for tour in episode.region for customer in tour.customers]


def _capacities(problem: Problem) -> Floats:
    """Of each type."""
    return capacities(problem.network)[np.unique(problem.network.vehicles["type"], return_index=True)[1]]


def _has_room(problem: Problem, customers: list[int], fleet: Ints) -> bool:
    return problem.network.reloads or bool(
        (least_room(problem.network, customers) <= fleet @ _capacities(problem)).all()
    )
