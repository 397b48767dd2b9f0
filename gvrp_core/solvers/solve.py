"""The solvers' entry points: solve a scenario, or offer it the plans of others."""

import time
from collections.abc import Sequence
from dataclasses import replace

from gvrp_core.errors import PlanError
from gvrp_core.model import Plan, Result, Route, Scenario
from gvrp_core.progress import Progress
from gvrp_core.solvers.balancing import balanced, first_stage
from gvrp_core.solvers.catalogue import CONSTRUCTIONS, IMPROVEMENTS
from gvrp_core.solvers.margins import with_free_margin
from gvrp_core.solvers.methods.search.annealing.schedule import Annealing
from gvrp_core.solvers.methods.search.repair import annealed, needs_repair, repaired, without_losses
from gvrp_core.solvers.plugs.timetables import shared_plan
from gvrp_core.solvers.problem.nodes import MOST_STATIONS_TRIED
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.routing import Routing
from gvrp_core.solvers.run import Run
from gvrp_core.solvers.settings import Settings
from gvrp_core.solvers.warm_up import warm_up

FEW_STATIONS = 8


def solve_with(
    scenario: Scenario, settings: Settings, starts: Sequence[Plan] = (), progress: Progress | None = None
) -> Result:
    """`starts` are plans of similar scenarios. The result is no worse than what holds of any of them."""
    progress = progress or Progress()
    warm_up(scenario, Settings(construct=settings.construct, improve="none"), progress)
    started = time.perf_counter()
    problem = Problem(scenario)
    run = Run(problem, settings, progress, spent=time.perf_counter() - started)
    run.constructed = _repaired(run, CONSTRUCTIONS[settings.construct].function("construct")(run))
    run.offer(run.constructed)
    for start in starts:
        run.offer(run.best.merged_with(_repaired(run, problem.carried_over(start)), problem.fits))
    run.report("First plan found", at_once=True)
    improvement = IMPROVEMENTS[settings.improve]
    if improvement.module and not progress.cancelled:
        with run.paused():
            warm_up(scenario, settings, progress)
        with first_stage(run):
            improvement.function("improve")(run)
    if scenario.has_prizes:
        run.offer(_repaired(run, without_losses(run.problem, run.best)))
    if scenario.rules.balance_percent is not None and not progress.cancelled:
        with run.paused():
            warm_up(scenario, Settings(improve="search"), progress)
        return balanced(run)
    result = _or_as_driven(run.problem, run.result(), starts)
    return replace(result, plan=with_free_margin(scenario, result.plan))


def offered(result: Result, plans: Sequence[Plan]) -> Result:
    """Takes from other scenarios' plans whatever improves this one. Returns `result` itself if nothing does."""
    if result.scenario.rules.balance_percent is not None:  # a cheaper plan would undo the balance
        return result
    problem = Problem(result.scenario)
    best = own = problem.carried_over(result.plan)
    for plan in plans:
        routing = problem.carried_over(plan)
        best = best.merged_with(repaired(problem, routing) if needs_repair(problem, routing) else routing, problem.fits)
    best = problem.completed(best)
    if best.beats(own) and (better := problem.plan(best)).beats(result.plan):
        result = replace(result, plan=with_free_margin(result.scenario, better))
    return _or_as_driven(problem, result, plans)


def replanned(
    scenario: Scenario, plan: Plan, annealing: Annealing, least_served: int = 0, most_seconds: float | None = None
) -> tuple[Route, ...]:
    """One short annealing from another scenario's plan, if enough are in reach. `warm_up` first.

    A clock is for stations with many windows, so each leg then tries only the handiest.
    """
    problem = Problem(scenario, FEW_STATIONS if most_seconds else MOST_STATIONS_TRIED)
    routing = repaired(problem, problem.carried_over(plan))
    if len(problem.servable) >= least_served:
        routing = annealed(problem, routing, annealing, most_seconds)
    return problem.routes(routing)


def _repaired(run: Run, routing: Routing) -> Routing:
    if not needs_repair(run.problem, routing):
        return routing
    with run.paused():
        warm_up(run.problem.scenario, Settings(improve="search"), run.progress)
    return repaired(run.problem, routing)


def _or_as_driven(problem: Problem, result: Result, plans: Sequence[Plan]) -> Result:
    """With prices, or very many stations, the evaluator is only near-optimal: another plan's stops may be better."""
    if not (problem.network.crowded or problem.network.charging):
        return result
    customers, servable = problem.nodes.of_customer, set(problem.servable)
    for routes, plan in {plan.with_locks(()).routes: plan for plan in plans}.items():
        served = plan.served_ids
        if routes == result.plan.routes or plan.merit < result.plan.merit:
            continue
        if not servable.issuperset(map(customers.get, served)):
            continue
        left_out = (node for customer, node in customers.items() if customer not in served)
        try:
            same_stops = shared_plan(result.scenario, routes, map(problem.reason, left_out))
        except PlanError:
            continue
        # If one more could be served, someone would be left out with no true reason.
        if same_stops.beats(result.plan) and problem.completed(problem.carried_over(plan)).served <= plan.served:
            result = replace(result, plan=same_stops)
    return result
