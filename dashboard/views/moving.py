"""The picked route's lock, and its table of stops, from which a customer can be moved."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard import widgets
from dashboard.actions import by_hand
from dashboard.state import Workspace
from dashboard.words import callout, remark
from gvrp_core.model import Kind, Plan, Route

LOCK_HELP = "Solving leaves a locked route as it is. Any other may change, even if you arranged it."


def lock(workspace: Workspace, plan: Plan, number: int) -> None:
    change, locked = partial(by_hand.lock, workspace, [number]), number in plan.locked
    options = {"key": f"lock {number}", "help": LOCK_HELP, "disabled": not by_hand.settled(workspace)}
    widgets.bound(workspace, st.toggle, "Lock this route", locked, change, **options)


def outcome(workspace: Workspace, in_table: bool) -> None:
    with st.container():  # always there, so that what follows is not drawn anew
        if (told := workspace.view.outcome) and told.in_table == in_table:
            callout(told.text, told.level)


def picking(workspace: Workspace, route: Route, number: int) -> dict[str, Any]:
    """Options for the table that has a row for each of the route's stops."""
    view, key = workspace.view, f"stops {number} {workspace.document.revision}"
    customers = [stop.id if stop.kind is Kind.CUSTOMER else None for stop in route.stops]

    def pick(event: Any) -> None:
        view.pick_customer(next((customers[row] for row, _ in event.selection.cells if row < len(customers)), None))

    picked = [(row, "id") for row, customer in enumerate(customers) if customer and customer == view.picked_customer]
    options = {"key": key, "on_select": widgets.on_new_value(key, None, pick), "selection_mode": "single-cell"}
    return options | {"selection_default": {"selection": {"cells": picked}}}


def controls(workspace: Workspace, plan: Plan, number: int) -> None:
    route, customer, result = plan.routes[number - 1], workspace.view.picked_customer, by_hand.settled(workspace)
    if result is None or route.locked:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="moving"):
        if customer is None or customer not in route.customer_ids:
            remark("Click a customer to move it, within this route or to another.")
            return

        def to(target: int | None, position: int | None = None) -> Callable[[], None]:
            return partial(by_hand.move, workspace, customer, target, position, in_table=True)

        remark(f"Move {result.scenario.customer(customer).label}", width="content")
        place = route.customer_ids.index(customer) + 1
        for label, icon, other in ("Earlier", "arrow_upward", place - 1), ("Later", "arrow_downward", place + 1):
            off = not 1 <= other <= len(route.customer_ids)
            st.button(label, icon=f":material/{icon}:", type="tertiary", on_click=to(number, other), disabled=off)
        rows = [row for row, stop in enumerate(route.stops) if stop.kind is Kind.CUSTOMER and stop.id != customer]
        places = {f"After stop {row}": to(number, position) for position, row in enumerate(rows, start=2)}
        widgets.menu(workspace, "To a place", {"The best": to(number), "First": to(number, 1), **places}, "to a place")
        others = {f"Route {n}": to(n) for n, each in enumerate(plan.routes, start=1) if n != number and not each.locked}
        widgets.menu(workspace, "To a route", {"A new route": to(None), **others}, "to a route")
