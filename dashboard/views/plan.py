"""The Plan page: how do we drive this, and who can't we reach?"""

from functools import partial

import streamlit as st

from dashboard import widgets
from dashboard.actions import bounding, settling, solving
from dashboard.facts.places import count_unplaced
from dashboard.facts.profiles import profile_of
from dashboard.map import edits
from dashboard.map.component import show_map
from dashboard.map.scene import scene_of
from dashboard.state import Workspace
from dashboard.views import downloads, figures, route, routes, sites, unserved
from dashboard.words import callout, heading, remark, title
from gvrp_core.check import PlanProfile
from gvrp_core.model import Result
from gvrp_core.studies.road_test import failures_text
from gvrp_core.writing.words import bound_text, distances_text, method_text

POLL_SECONDS, TICKS_BEFORE_BOUND = 1, 2


def show(workspace: Workspace) -> None:
    document, view, solver = workspace.document, workspace.view, workspace.solver
    result = solving.shown_result(workspace)
    profile = profile_of(result) if result else None
    stale = result is not None and result is document.result and not document.is_current
    if view.picked_route and not (profile and 1 <= view.picked_route <= profile.vehicles):
        view.pick(None)

    _header(workspace, result, stale)
    widgets.messages(workspace)
    with st.container(key="figures"):
        if result:
            figures.of_plan(result, solver.change if solver.job is None else None)
        elif document.scenario:
            figures.of_scenario(document.scenario)
        elif count_unplaced(document.draft.sites):
            callout("There is no depot yet. Make one of the sites a depot in the table below.")
        else:
            callout("Click the map to place the depot. Add sites on the map, in the table below, or from a file.")
    left, right = st.columns([7, 3])
    has_map = not count_unplaced(document.draft.sites)
    with left:
        _map(workspace, result, stale)
    if result and profile:
        if not (has_map and view.picked_route):
            with right if has_map else left:
                routes.table(workspace, result, profile, narrow=has_map)
        if view.picked_route:
            with right:
                route.beside_map(workspace, result, profile, view.picked_route)
    with st.container():
        if result and profile and solver.job is None and not view.awaits_map:
            _details(workspace, result, profile, stale)
    sites.editor(workspace)


def _map(workspace: Workspace, result: Result | None, stale: bool) -> None:
    document, view = workspace.document, workspace.view
    state = {
        "opening": document.opening,
        "revision": document.revision,
        "seen": view.map_events_seen,
        "awaited": view.awaits_map,
        "picked": view.picked_route,
        "stale": stale,
        "zoneToolAsked": view.zone_tool_asked,
        "settled": document.is_current and not (workspace.solver.job or view.awaits_map),
    }
    show_map("large-map", scene_of(document.draft, result) | state, partial(edits.apply_events, workspace))


def _details(workspace: Workspace, result: Result, profile: PlanProfile, stale: bool) -> None:
    if picked := workspace.view.picked_route:
        route.below_map(workspace, result, profile, picked)
    if profile.routes:
        routes.whole_day(result, profile)
    if result.plan.unserved:
        unserved.show(workspace, result, profile)
    heading("Take it away")
    if stale:
        remark("These files hold the plan as it was before your last edits. Solve again to bring them up to date.")
    downloads.show(result, profile)


def _header(workspace: Workspace, result: Result | None, stale: bool) -> None:
    left, right = st.columns([11, 9], vertical_alignment="center")
    with left:
        if settling.is_due(workspace) or bounding.is_due(workspace):
            _title_while_working(workspace)
        else:
            title(workspace.document.draft.name, _status(workspace, result, stale))
    with (
        right,
        st.container(
            horizontal=True, horizontal_alignment="right", vertical_alignment="center", wrap=False, gap="xsmall"
        ),
    ):
        if workspace.solver.job:
            widgets.watch(workspace.solver.job, "solve")
        else:
            st.button(
                "Solve",
                type="primary",
                icon=":material/play_arrow:",
                on_click=solving.request,
                args=(workspace,),
                disabled=workspace.document.scenario is None,
            )
        # Last in the row, or they would jump from under the pointer as a solve starts or ends.
        st.button(
            "",
            key="undo",
            icon=":material/undo:",
            help="Undo",
            on_click=workspace.document.undo,
            disabled=not workspace.document.undo_steps,
        )
        st.button(
            "",
            key="redo",
            icon=":material/redo:",
            help="Redo",
            on_click=workspace.document.redo,
            disabled=not workspace.document.redo_steps,
        )


def _title_while_working(workspace: Workspace) -> None:
    """Only the title is redrawn, unless a better plan arrives. The bound waits for a pause in the edits."""
    ticks = 0

    @st.fragment(run_every=POLL_SECONDS)
    def redraw() -> None:
        nonlocal ticks
        ticks += 1
        if ticks > 1 and settling.collect(workspace):  # the first is within the page's own run
            st.rerun()
        settling.start_if_due(workspace)
        if ticks > TICKS_BEFORE_BOUND:
            bounding.advance(workspace)
        document = workspace.document
        title(document.draft.name, _status(workspace, document.result, not document.is_current))

    redraw()


def _status(workspace: Workspace, result: Result | None, stale: bool) -> str:
    if workspace.solver.job or (workspace.document.scenario and workspace.solver.wanted):
        return f"Solving with {workspace.solver.settings.label}"
    if result is None:
        return "Not solved yet"
    if stale:
        return "Out of date: the scenario has changed. Press Solve."
    if workspace.solver.method_changed:
        return "Out of date: the method has changed. Press Solve."
    bound, failures = bound_text(result, with_figure=False), failures_text(result)
    how = method_text(result), f"On {distances_text(result.scenario)}.", failures
    parts = (*how, bound) if failures else (bound, *how)  # the line's end may be cut off
    return " ".join(filter(None, (settling.status(workspace), *parts, *workspace.bounds.notes_on(result))))
