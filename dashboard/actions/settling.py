"""Searches on behind a quick solve, so that the first figures come at once and the last are not the solver's noise."""

from dataclasses import replace
from functools import partial

from dashboard.actions.roads import Surveyor
from dashboard.actions.solving import solved
from dashboard.hosting.jobs import THREADS_A_JOB, SpareJob
from dashboard.hosting.tabs import tab_is_open
from dashboard.state import Workspace
from gvrp_core.model import Scenario
from gvrp_core.solvers.settings import Settings

LEAST_SECONDS = 3
IMPROVING = "Still improving."
HELD_BACK = "A better plan is ready, and shows when you close this route."


def is_due(workspace: Workspace) -> bool:
    return (
        workspace.settling.waiting is not None and not workspace.solver.is_busy and not workspace.solver.method_changed
    )


def status(workspace: Workspace) -> str | None:
    if not is_due(workspace):
        return None
    return HELD_BACK if workspace.view.picked_route and _better_plan(workspace) else IMPROVING


def start_if_due(workspace: Workspace) -> None:
    """Work that had to give way is done again."""
    settling, solver = workspace.settling, workspace.solver
    unstarted = settling.job is None or (settling.job.done and settling.job.progress.cancelled)
    if not (is_due(workspace) and unstarted and SpareJob.has_room() and (quick := settling.waiting)):
        return
    settings = replace(settling_settings(solver.settings, quick.scenario), threads=THREADS_A_JOB)
    base = solver.change.base if solver.change else None
    work = partial(solved, quick.scenario, settings, quick, base, Surveyor.of(workspace))
    settling.start(SpareJob(work, tab_is_open()))


def settling_settings(settings: Settings, scenario: Scenario) -> Settings:
    seconds = max(settings.limits(len(scenario.customers))[1] or 0, LEAST_SECONDS)
    return replace(settings, seconds=seconds, seed=settings.seed + 1)


def collect(workspace: Workspace) -> bool:
    """Whether the figures have changed. No plan is swapped while one of its routes is open."""
    solver, job, quick = workspace.solver, workspace.settling.job, workspace.settling.waiting
    if not (quick and job and job.done and is_due(workspace)) or job.progress.cancelled:
        return False
    better, answer, shown = _better_plan(workspace), job.answer, solver.change
    if better and workspace.view.picked_route:
        return False
    workspace.settling.expect(None)
    if answer and better:
        solver.accept(answer.result, answer.change)
    elif answer and answer.change and shown and answer.change.base.plan.beats(shown.base.plan):
        solver.accept(quick, replace(answer.change, variant=quick))
    return solver.change is not shown or better


def _better_plan(workspace: Workspace) -> bool:
    job, quick = workspace.settling.job, workspace.settling.waiting
    return bool(quick and job and job.answer and job.answer.result.plan.beats(quick.plan))
