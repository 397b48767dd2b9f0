"""Starts the workspace's solves and studies in the background, and takes in what they find."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.actions.roads import Surveyor
from dashboard.hosting import config
from dashboard.hosting.jobs import THREADS_A_JOB, Job
from dashboard.hosting.tabs import tab_is_open
from dashboard.state import Workspace
from dashboard.state.solver import Solved
from gvrp_core.model import BY_HAND, Kind, Plan, Result, Scenario
from gvrp_core.model.reporting import some_text
from gvrp_core.notes import without_flags
from gvrp_core.progress import Progress
from gvrp_core.reading.suspects import far_sites
from gvrp_core.solvers.settings import Settings
from gvrp_core.studies.findings import Comparison

AFTER_EDIT_SHARE = 0.5  # of the usual time, since most of the old plan still holds
SETTLED_AT_ONCE = 30  # customers, up to which the first search is as good as any
KEEPS_ITS_START = ("search", "exact", "milp")  # the other methods are shown for what they find unaided


def request(workspace: Workspace) -> None:
    workspace.solver.request()
    workspace.messages.clear()


def start_if_wanted(workspace: Workspace) -> None:
    document, solver = workspace.document, workspace.solver
    if not solver.wanted or document.scenario is None:
        return
    solver.cancel()
    workspace.settling.expect(None)
    scenario, before, settings = document.scenario, document.result, replace(solver.settings, threads=THREADS_A_JOB)
    edited = document.edited and not document.is_current and not solver.method_changed
    base = before if edited and before and before.scenario.rules.objective == scenario.rules.objective else None
    settings = quick_settings(settings, scenario) if base else settings
    solver.start(Job(partial(solved, scenario, settings, before, base, Surveyor.of(workspace)), tab_is_open()))


def quick_settings(settings: Settings, edited: Scenario) -> Settings:
    if settings.improve != "search" or settings.seconds is not None:
        return settings
    return replace(settings, seconds=AFTER_EDIT_SHARE * (settings.limits(len(edited.customers))[1] or 1))


def collect(workspace: Workspace) -> None:
    job = workspace.solver.take_finished()
    if job and job.error:
        workspace.messages.tell([without_flags(job.error)], "error")
        if (roads := workspace.document.draft.roads) and not roads.labels:
            workspace.document.take_back_roads()
    elif job and job.answer:
        workspace.solver.accept(job.answer.result, job.answer.change)
        workspace.messages.tell(list(map(without_flags, job.answer.notes)), "warning")
        if not job.progress.cancelled and _may_settle(workspace.solver.settings, job.answer.result.scenario):
            workspace.settling.expect(job.answer.result)


def _may_settle(settings: Settings, scenario: Scenario) -> bool:
    """A time that the user chose is kept to. A cheaper plan would undo a balance."""
    unlimited = settings.improve == "search" and settings.seconds is None and scenario.rules.balance_percent is None
    return unlimited and len(scenario.customers) > SETTLED_AT_ONCE and config.works_in_background()


def shown_result(workspace: Workspace) -> Result | None:
    """The running solve's best plan, if it has one yet, and else the last result."""
    return (workspace.solver.job and workspace.solver.job.best) or workspace.document.result


def start_study(workspace: Workspace, name: str, study: Callable[[Scenario, list[Plan], Progress], Any]) -> None:
    """`study` gets the scenario with its roads, and plans to start from. Only the Plan page's has locks."""
    scenario, surveyor, solve = workspace.document.scenario, Surveyor.of(workspace), workspace.solver.job
    if scenario is None:
        return
    workspace.studies.cancel(name)
    own, baseline = workspace.document.result, workspace.document.baseline
    known = ([own.plan] if own else []) + ([baseline.plan.with_locks(())] if baseline else [])

    def work(progress: Progress) -> Any:
        starts = [solve.answer.result.plan, *known] if solve and solve.answer else known
        return study(surveyor.with_roads(scenario, [], progress), starts, progress)

    workspace.studies.start(name, scenario, Job(work, tab_is_open()))


def along_roads(surveyor: Surveyor, change: Comparison) -> Comparison:
    return replace(change, base=surveyor.with_shapes(change.base), variant=surveyor.with_shapes(change.variant))


def adopt(workspace: Workspace, result: Result) -> None:
    """A study may find a better plan for the scenario as it is. The Plan page then shows it too."""
    own = workspace.document.result
    idle = (
        workspace.document.is_current and workspace.solver.job is None and workspace.solver.settings.improve == "search"
    )
    if result.plan.locked or (own and (own.plan.locked or own.method == BY_HAND)):
        return
    if own and idle and result.scenario == own.scenario and result.plan.beats(own.plan):
        workspace.solver.accept(result)


def solved(
    scenario: Scenario,
    settings: Settings,
    before: Result | None,
    base: Result | None,
    surveyor: Surveyor,
    progress: Progress,
) -> Solved:
    """From the plan `before`. With a `base`, it also gives the change from that."""
    from gvrp_core.editing.locks import only_locked, solve_around_locks  # here, so that the map need not wait for numba
    from gvrp_core.studies.compare import after_edit
    from gvrp_core.studies.road_test import failures_text, road_tested

    notes: list[str] = []
    scenario = surveyor.with_roads(scenario, notes, progress)
    notes += _missing_roads(scenario)
    if before is None:  # the depot may have just been placed
        notes += far_sites([*scenario.depots, *scenario.customers], {}, Kind.DEPOT)
    if before and base:
        change = after_edit(base, scenario, settings, progress, before.plan)
        result = change.variant
    else:
        start = before.plan if before else None
        if start and settings.improve not in KEEPS_ITS_START:
            start = only_locked(start) if start.locked else None
        result, change = solve_around_locks(scenario, settings, start, progress), None
    result = surveyor.with_shapes(result, progress)
    notes += result.notes
    tested = road_tested(result)  # the page's status line gives its counts
    notes += tested.notes[len(result.notes) + bool(failures_text(tested)) :]
    return Solved(replace(result, road_test=tested.road_test), change, tuple(notes))


def _missing_roads(scenario: Scenario) -> list[str]:
    roads = scenario.roads
    missing = [site.label for site in scenario.sites if roads and site.enabled and roads.row(site) is None]
    return [f"The stored road distances do not hold {some_text(missing)}, so no route goes there."] if missing else []
