"""Quick work on one routing, with no population and no clock."""

import threading

import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.methods.search.annealing.anneal import Annealer
from gvrp_core.solvers.methods.search.annealing.schedule import Annealing, Schedule, firm, natural_schedule
from gvrp_core.solvers.problem.problem import Problem, worthwhile
from gvrp_core.solvers.problem.short_cuts import paths_through_others
from gvrp_core.solvers.routes.pricing import HARD
from gvrp_core.solvers.routing import Routing, Tour
from gvrp_core.travel.tables import NO_ROAD

MOST_PATHS_TRIED = 200
DEFERRED_SHARE = 0.95


def needs_repair(problem: Problem, routing: Routing) -> bool:
    return routing.served < len(problem.servable) or not problem.fits(routing.tours)


def without_losses(problem: Problem, routing: Routing) -> Routing:
    """Drops each optional request that adds more than its prize, the worst of a route first."""
    optional = problem.network.requests.merits[problem.network.requests.firsts] == 0
    changed = list(routing.tours)
    while changed:
        tour = changed.pop()
        left_out = {problem.nodes.request_of(customer) for customer in tour.customers if optional[customer]}
        shorter = problem.priced(
            Tour(tour.vehicle, tuple(c for c in tour.customers if c not in request)) for request in sorted(left_out)
        )
        choices = [shorter.only([each]) for each in shorter.tours if each.vehicle == tour.vehicle]
        best = min(choices, key=lambda choice: choice.rank, default=None)
        if best and best.beats(routing.only([tour])):
            routing, changed = routing.replacing([tour], best), [*changed, *best.tours]
    return worthwhile(routing)


def repaired(problem: Problem, routing: Routing) -> Routing:
    """Fits it to the fleet, and puts its absent customers where they cost least."""
    routing = _with_absent_inserted(problem, problem.within_fleet(routing))
    for customer in [c for c in problem.absent(routing) if c not in problem.solos.tour_of][:MOST_PATHS_TRIED]:
        if customer not in routing.tour_of:
            routing = _with_path_to(problem, routing, customer)
    return problem.completed(routing)


def _with_absent_inserted(problem: Problem, routing: Routing) -> Routing:
    insert_only = Schedule(0, 1.0, 1.0, HARD, NO_ROAD / 2, problem.vehicles)
    return _run(problem, routing, insert_only)


def _with_path_to(problem: Problem, routing: Routing, customer: int) -> Routing:
    """Inserting one at a time never builds a route whose every customer is needed to reach the next."""
    paths = problem.priced(Tour(*path) for path in paths_through_others(problem.network, customer))
    for path in sorted(paths.tours, key=paths.tours.__getitem__)[:2]:
        taken = set(path.customers)
        others = (Tour(tour.vehicle, tuple(c for c in tour.customers if c not in taken)) for tour in routing.tours)
        changed = _with_absent_inserted(problem, problem.priced([path, *others], problem.spare(())))
        if changed.beats(routing):
            return changed
    return routing


def annealed(problem: Problem, routing: Routing, annealing: Annealing, most_seconds: float | None = None) -> Routing:
    """One short annealing of the whole routing. A clock is for routes that are slow to price: limits are firm."""
    if not problem.servable:
        return routing
    natural, iterations = natural_schedule(problem, routing), annealing.iterations_a_customer * len(problem.servable)
    start, end = (heat * natural.start_temperature for heat in (annealing.heat, annealing.final_heat))
    schedule = natural._replace(iterations=iterations, start_temperature=start, end_temperature=end)
    halt = np.zeros(1, bool)
    timer = threading.Timer(most_seconds or 0.0, halt.fill, [True])
    if most_seconds:
        schedule = schedule._replace(penalties=firm(natural.penalties), deferred_share=DEFERRED_SHARE)
        timer.start()
    try:
        return routing.merged_with(_run(problem, routing, schedule, halt), problem.fits)
    finally:
        timer.cancel()


def _run(problem: Problem, routing: Routing, schedule: Schedule, halt: NDArray[np.bool_] | None = None) -> Routing:
    if not problem.servable:
        return routing
    annealer = Annealer(problem, np.zeros(1, bool) if halt is None else halt)
    return annealer.run(routing.tours, problem.absent(routing), problem.spare(()), schedule).routing or routing
