"""The vehicles: one type in a few boxes, or a list of several, which a table edits."""

from functools import partial

import streamlit as st

from dashboard.facts import vehicles
from dashboard.facts.doubts import doubts
from dashboard.sidebar.fields import Fields
from dashboard.state import Workspace
from dashboard.views import types
from dashboard.widgets import heading_row, menu
from dashboard.words import remark
from gvrp_core.model import UNLIMITED_RANGE_MILES, UNLIMITED_SHIFT_MINUTES, Fleet, Reporting
from gvrp_core.model.fleet import CAPACITY_FIELDS
from gvrp_core.model.reporting import clock_text
from gvrp_core.reading.values import time_of_day
from gvrp_core.writing.timeline import has_range

MOST_LISTED = 5


def show(workspace: Workspace) -> None:
    draft = workspace.document.draft
    if draft.more_types:
        _several_types(workspace)
        return
    with heading_row("Fleet"):
        actions = {"Add a vehicle type": partial(types.open_table, workspace, with_another=True)}
        actions |= {
            f"Use: {new.name} (illustrative)": partial(_use_generic, workspace, new) for new in vehicles.GENERIC
        }
        actions["Edit in a table"] = partial(types.open_table, workspace)
        menu(workspace, "Vehicle type", actions, key="vehicle type")
    units, fields, (left, right) = draft.reporting, Fields(workspace, "fleet"), st.columns(2)
    store = "battery" if vehicles.has_battery(vehicles.types_of(draft)[0]) else "tank"
    with left:
        label, text = f"Range ({units.distance_unit})", f"How far a full {store} goes."
        fields.limit("range_miles", label, text, units.distance(1), 10, UNLIMITED_RANGE_MILES)
        fields.optional("vehicles", "Vehicles", "Leave it empty to use as many as are needed.", "no limit")
    with right:
        text = "The longest route, with its stops and its waiting."
        fields.limit("shift_minutes", "Shift (h)", text, 1 / 60, 0.5, UNLIMITED_SHIFT_MINUTES)
        fields.number("reserve_percent", "Reserve (%)", f"The share of the {store} that is never used.", step=5)


def show_times_and_loads(workspace: Workspace) -> None:
    draft = workspace.document.draft
    Fields(workspace, "reporting").text(
        "start_minutes",
        "Start time",
        lambda minutes: "" if minutes is None else clock_text(minutes),
        lambda text: time_of_day(text) if text else None,
        help="Such as 07:30. No vehicle leaves before it, or before its depot opens.",
        placeholder="00:00, or as the depot opens",
    )
    if draft.more_types:
        remark("Speeds, times at stops and capacities are in the table of vehicle types.")
    else:
        _own_times_and_loads(workspace)
    text = "With a time here, a vehicle may go back to its depot and load again."
    Fields(workspace, "rules").optional("reload_minutes", "Time to reload (min)", text, "no reloading")


def _own_times_and_loads(workspace: Workspace) -> None:
    draft, fields = workspace.document.draft, Fields(workspace, "fleet")
    units, speed = draft.reporting, "Speed (mph)" if draft.reporting.distance_unit == "mi" else "Speed (km/h)"
    fields.number("speed_mph", speed, "The average, unless the roads give times.", units.distance(1), step=5)
    fields.number("service_minutes", "Time at a customer (min)", "Unless a customer has its own.", step=5)
    text = "For every stop. At a charger with a power, the time to charge comes on top."
    fields.number("refuel_minutes", "Time at a station (min)", text, step=5)
    for measure, field in enumerate(CAPACITY_FIELDS):
        if not measure or fields.get(field) or any(site.demands[measure] for site in draft.sites):
            name = "".join(sign for sign in units.load_name(measure) if sign.isalnum() or sign == " ")  # no Markdown
            label = f"Capacity ({name})" if name else f"Capacity {measure + 1}" if measure else "Capacity"
            fields.optional(field, label, "What a vehicle carries, in the unit of the demands.", "no limit")


def _several_types(workspace: Workspace) -> None:
    draft = workspace.document.draft
    with heading_row("Fleet"):
        st.button(
            "Edit the types",
            type="tertiary",
            icon=":material/table_edit:",
            on_click=types.open_table,
            args=(workspace,),
        )
    listed = vehicles.types_of(draft)
    for fleet in listed[:MOST_LISTED]:
        remark(_summary(fleet, draft.reporting))
    if more := len(listed[MOST_LISTED:]):
        remark(f"And {more} more.")


def _summary(fleet: Fleet, units: Reporting) -> str:
    count = "any number" if fleet.vehicles is None else f"up to {fleet.vehicles:,}"
    reach = f", {units.distance_text(fleet.range_miles, 0)}" * (has_range(fleet))
    return f"{fleet.name}: {count}{reach}"


def _use_generic(workspace: Workspace, generic: Fleet) -> None:
    document = workspace.document
    document.edit(fleet=vehicles.doing_the_work_of(document.draft.fleet, generic))
    workspace.messages.tell([f"The fleet is now: {generic.name}. Its figures are illustrative, so put in your own."])
    workspace.messages.tell(doubts(document), "warning")
