"""The entry points: a bound for a plan, and a result that carries it."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from gvrp_core.check import plan_of
from gvrp_core.model import Fleet, Kind, Plan, Result, Route, Scenario, Site
from gvrp_core.progress import Progress
from gvrp_core.solvers.bounds.errors import CutShort, NoBound
from gvrp_core.solvers.bounds.relaxing.relaxation import Relaxation, rules_relaxed
from gvrp_core.solvers.bounds.routes import Routes
from gvrp_core.solvers.bounds.tree import TOLERANCE, Tree
from gvrp_core.solvers.compiling import BOUNDS, COMPILER, Part
from gvrp_core.travel.tables import travel_between

COMPILING = "Compiling the bound. This happens once, and takes a few seconds"
REPORT_EVERY_SECONDS = 0.2

Offer = Callable[[Plan], Plan]  # takes customers in order, with no stations, and gives the best plan now known


class LowerBound(NamedTuple):
    """`value` is in the objective. It is `final` if more time would not raise it, and `proves` the plan the best."""

    value: float | None
    notes: tuple[str, ...] = ()
    final: bool = False
    proves: bool = False


def default_seconds(scenario: Scenario) -> float:
    return min(max(len(scenario.customers) / 5, 15), 60)


def with_bound(
    result: Result,
    seconds: float | None,
    progress: Progress,
    improved: Callable[[Result, list[Plan]], Result] | None = None,
) -> Result:
    """`improved` takes in the better plans that turn up. Without it, the plan stays as it is."""
    warm_up(progress)
    started = time.perf_counter()

    def offer(sketch: Plan) -> Plan:
        nonlocal result
        result = improved(result, [sketch]) if improved else result
        return result.plan

    found = lower_bound(result.scenario, result.plan, seconds or default_seconds(result.scenario), progress, offer)
    if found.value is not None:
        result = replace(
            result, plan=replace(result.plan, lower_bound=found.value, bound_scope=None, optimal=found.proves)
        )
    return replace(result, notes=(*result.notes, *found.notes), seconds=result.seconds + time.perf_counter() - started)


def lower_bound(
    scenario: Scenario, plan: Plan, seconds: float, progress: Progress, offer: Offer | None = None
) -> LowerBound:
    """No plan with as much merit does better. It is for the plan that `offer` gave last, or else for this one."""
    if not (plan.value and plan.routes):
        return LowerBound(None, ("There is no bound: the plan has no route that costs anything.",), final=True)
    started, next_report, best = time.perf_counter(), 0.0, plan

    def should_stop() -> bool:
        nonlocal next_report
        if (spent := time.perf_counter() - started) >= next_report:
            next_report = spent + REPORT_EVERY_SECONDS
            progress.report(spent / seconds, "Working out the bound")
        return progress.cancelled or spent >= seconds

    def on_plan(routes: Routes) -> None:
        nonlocal best
        best = offer(_sketch(relaxation, routes)) if offer else best

    tree = None
    try:
        relaxation = Relaxation(scenario, plan, should_stop)
        tree = Tree(relaxation, should_stop, on_plan)
        while not tree.is_done:
            tree.grow()
    except NoBound as reason:
        return LowerBound(None, (f"There is no bound: {reason}.",), final=True)
    except CutShort:
        pass
    if tree is None or tree.bound <= 0 or any(now < was for now, was in zip(best.merit, plan.merit, strict=True)):
        cause = "it needs more time" if should_stop() else "the routes are too many to compare"
        return LowerBound(None, (f"There is no bound: {cause}.",))
    return _judged(scenario, best, tree, relaxation.scale)


def _judged(scenario: Scenario, plan: Plan, tree: Tree, scale: float) -> LowerBound:
    """A count of vehicles leaves the miles open, and so proves no plan the best."""
    if tree.bound < plan.value * scale - 2 * TOLERANCE:
        rules = rules_relaxed(scenario)
        notes = [f"The bound leaves out {'; '.join(rules)}. It is true, but may be well under the best plan."]
        return LowerBound(tree.bound / scale, tuple(notes * bool(rules)), tree.is_done)
    whole_aim = scenario.rules.objective != "vehicles" and not scenario.rules.balance_percent
    return LowerBound(plan.value, final=True, proves=whole_aim and bool((tree.absences.most < 1e-6).all()))


def _sketch(relaxation: Relaxation, routes: Routes) -> Plan:
    scenario, customers, sketched = relaxation.scenario, relaxation.scenario.customers, []
    for index, graph in enumerate(routes.graphs):
        fleet, depot = relaxation.starts[graph]
        sites = [depot, *(customers[node - 1] for node in routes.order(index))]
        if ends := list(filter(None, scenario.ends_of(fleet, depot))):
            sites.append(ends[travel_between(scenario, sites[-1:], ends).miles.argmin()])
        sketched.append(Route(tuple(site.stop for site in sites), fleet.name))
    return Plan(tuple(sketched), (), 0.0)


def warm_up(progress: Progress) -> None:
    """Compiles the bound, or loads it from the cache, before its clock starts."""
    if not (part := Part(BOUNDS)).is_compiled:
        progress.report(0.0, COMPILING)
        COMPILER.fill(part)
    _rehearse()
    part.note_compiled()


@cache
def _rehearse() -> None:
    depot, customer = Site(Kind.DEPOT, "D", 0, 0), Site(Kind.CUSTOMER, "A", 0, 0.1)
    scenario = Scenario((depot, customer), Fleet())
    lower_bound(scenario, plan_of(scenario, [Route((depot.stop, customer.stop, depot.stop))], ()), 1e6, Progress())
