"""Works out the plan's bound while nothing else is wanted of the machine."""

from functools import partial

from dashboard.actions import settling
from dashboard.hosting import config
from dashboard.hosting.jobs import SpareJob
from dashboard.hosting.tabs import tab_is_open
from dashboard.state import Workspace
from gvrp_core.model import Result
from gvrp_core.progress import Progress


def is_due(workspace: Workspace) -> bool:
    busy = workspace.solver.is_busy or workspace.view.awaits_map or settling.is_due(workspace)
    return config.works_in_background() and not busy and workspace.bounds.waiting is not None


def advance(workspace: Workspace) -> None:
    bounds = workspace.bounds
    bounds.collect()
    idle = bounds.job is None and not workspace.solver.is_preparing and SpareJob.has_room()
    if idle and is_due(workspace) and (result := bounds.waiting):
        bounds.start(SpareJob(partial(_bounded, result), tab_is_open()))


def _bounded(result: Result, progress: Progress) -> Result:
    from gvrp_core.solvers.bounds.bounding import with_bound  # here, so that the map need not wait for numba

    return with_bound(result, None, progress)
