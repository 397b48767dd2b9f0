"""Gets the solver and the roads ready behind a plan that needed no solving, so that the first edit need not wait."""

import threading

import streamlit as st

from dashboard.state import Workspace
from gvrp_core.model import Scenario
from gvrp_core.progress import Progress
from gvrp_core.solvers.compiling import COMPILER
from gvrp_core.solvers.settings import Settings
from gvrp_core.travel.maps import warm_up_highways

POLL_SECONDS = 1
NOTICE = "Compiling the solver, once only. You can go on working."


def show(workspace: Workspace) -> None:
    """A solve has its own progress bar, which tells of compiling too."""
    document, solver = workspace.document, workspace.solver
    if workspace.view.awaits_map or solver.job:
        return
    if document.scenario and solver.prepared_opening != document.opening:
        solver.prepare(threading.Thread(target=_warm_up, args=(document.scenario,), name="prepare", daemon=True))
    if solver.is_preparing:
        _notice()


@st.fragment(run_every=POLL_SECONDS)
def _notice() -> None:
    if COMPILER.busy:
        st.html(f'<div class="compiling" role="status">{NOTICE}</div>')


def _warm_up(scenario: Scenario) -> None:
    """What a first plan needs comes first, since an edit can use that while the search compiles."""
    from gvrp_core.solvers.warm_up import warm_up

    for settings in Settings(improve="none"), Settings():
        warm_up(scenario, settings, Progress())
    warm_up_highways(scenario.roads)
