"""The routes' table, and the profiles of the one that is picked."""

import streamlit as st

from dashboard import widgets
from dashboard.words import callout, heading, remark
from dashboard.workspace import Workspace
from gvrp_core.check import PlanProfile
from gvrp_core.formats import sheets
from gvrp_core.model import Result
from gvrp_core.model.reporting import count_text, duration_text

SHORT_LABELS = {"route": "#", "customers": "Stops", "refuelling_stops": "Refuels"}


def beside_map(workspace: Workspace, result: Result, profile: PlanProfile) -> None:
    from dashboard import charts  # here, so that the first map need not wait for Altair

    scenario, picked = result.scenario, workspace.picked_route
    if workspace.change and workspace.solve is None and not picked:
        callout(workspace.change.sentence_after("Since the edit"), "answer")
    if not profile.routes:
        remark(
            "There are no routes: "
            + ("no customer can be served." if profile.customers else "add some customers.")
        )
        return
    _table(workspace, result, profile, rows=3 if picked else 10 if workspace.change else 14)
    if not picked:
        remark("Pick a route, here or on the map, to see its fuel and its clock.")
        return
    route = profile.routes[picked - 1]
    summary = f"{scenario.reporting.distance_text(route.miles, 0)}, {duration_text(route.minutes)}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        heading(f"Route {picked}: {summary}")
        st.button(
            "All",
            type="tertiary",
            icon=":material/close:",
            help="Show all routes",
            on_click=setattr,
            args=(workspace, "picked_route", None),
        )
    st.altair_chart(charts.fuel_profile(scenario, route))
    st.altair_chart(charts.shifts(scenario, {picked: route}))
    if sheets.has_loads(scenario):
        st.altair_chart(charts.load_profile(scenario, route))


def below_map(workspace: Workspace, result: Result, profile: PlanProfile) -> None:
    from dashboard import charts

    if picked := workspace.picked_route:
        heading(f"Route {picked}, stop by stop")
        stops = sheets.stops(result, profile)
        hidden = ("route", "latitude", "longitude", "arrival_minutes", "departure_minutes")
        widgets.table(stops._replace(rows=[row for row in stops.rows if row[0] == picked]), 20, hidden)
    if profile.routes:
        heading(f"The day of {count_text(profile.vehicles, 'vehicle')}")
        st.altair_chart(charts.shifts(result.scenario, dict(enumerate(profile.routes, start=1))))


def _table(workspace: Workspace, result: Result, profile: PlanProfile, rows: int) -> None:
    """A pick on the map gives the table a new key, which is how it takes up that selection."""
    summary, picked = sheets.summary(result, profile), workspace.picked_route
    if st.session_state.get("table pick") != picked:
        st.session_state["table pick"] = picked
        st.session_state["table turn"] = st.session_state.get("table turn", 0) + 1
    key = f"routes {st.session_state.get('table turn', 0)}"

    def pick() -> None:
        selection = st.session_state[key].selection
        chosen = [row for row, _ in selection.cells] or selection.rows
        workspace.picked_route = chosen[0] + 1 if chosen else None

    widgets.table(
        summary,
        rows,
        hidden=summary.header[5:],
        labels=SHORT_LABELS,
        key=key,
        on_select=pick,
        selection_mode="single-cell",
        selection_default={"selection": {"cells": [(picked - 1, "route")] if picked else []}},
    )
