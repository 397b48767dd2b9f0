"""Widgets that the pages share."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.hosting.jobs import Job
from dashboard.state import Workspace
from dashboard.words import callout, heading
from gvrp_core.reading.values import number
from gvrp_core.solvers.compiling import COMPILER
from gvrp_core.writing import sheets

POLL_SECONDS, POLL_SECONDS_WHILE_COMPILING = 0.25, 1.0  # each redraw takes time from the compiler
TICKS_BETWEEN_PLANS = 3
ROW_PIXELS = 30
DECIMALS = {"latitude": 4, "longitude": 4, "seconds": 2, "above_best_percent": 2, "fuel_cost": 2, "priority": 0}


def sent_value(key: str) -> Any:
    """For callbacks. Streamlit would abandon one at `st.session_state[key]` if the user had already acted again."""
    return st.session_state.to_dict()[key]


def on_new_value(key: str, known: Any, take: Callable[[Any], None]) -> Callable[[], None]:
    """A widget's callback. The browser may repeat the value of a widget just removed, which Streamlit takes as new."""

    def changed() -> None:
        nonlocal known
        if (value := sent_value(key)) != known:
            known = value
            take(value)

    return changed


def bound(
    workspace: Workspace,
    widget: Callable[..., Any],
    label: str,
    value: Any,
    on_value: Callable[[Any], None],
    **options: Any,
) -> None:
    """A widget that always shows `value`, so that undo, opening a file and a refused value all reach it.

    It gets a new key when it disagrees. Setting its state instead is unsafe: a browser that is still loading can
    miss that, and then sends the widget's default as if the user had typed it.
    """
    name = options.pop("key", f"input {label}")
    turn = st.session_state.get(f"{name} turn", 0)
    if st.session_state.get(f"{name} {turn}", value) != value:
        turn = st.session_state[f"{name} turn"] = turn + 1

    def take(new: Any) -> None:
        with workspace.messages.attempt():
            on_value(new)

    if widget == st.selectbox:
        options["index"] = options["options"].index(value) if value in options["options"] else None
    else:
        options["default" if widget == st.segmented_control else "value"] = value
    key = f"{name} {turn}"
    widget(label, key=key, on_change=on_new_value(key, value, take), **options)


def optional_number(
    workspace: Workspace, label: str, value: float | None, on_value: Callable[[float | None], None], **options: Any
) -> None:
    """A text box, since a number box that starts with a value cannot be emptied."""
    text = "" if value is None else f"{value:.10g}"
    bound(workspace, st.text_input, label, text, lambda new: on_value(number(new) if new.strip() else None), **options)


def menu(workspace: Workspace, label: str, actions: Mapping[str, Callable[[], None]], key: str) -> None:
    """A small button that opens a list of actions, by their labels."""

    def act() -> None:
        if chosen := sent_value(key):
            with workspace.messages.attempt():
                actions[chosen]()

    st.menu_button(label, list(actions), key=key, on_click=act, type="tertiary")


def heading_row(text: str) -> DeltaGenerator:
    """A heading, with room at its right for a small control."""
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False, gap=None, key=f"heading-{text}")
    with row:
        heading(text)
    return row


def messages(workspace: Workspace) -> None:
    with st.container():  # always there, so that the map below keeps its place and its view
        if workspace.messages.shown:
            texts, close = st.columns([20, 1], gap="xsmall")
            with texts:
                for level, text in workspace.messages.shown:
                    callout(text, level)
            close.button(
                "", icon=":material/close:", help="Dismiss", type="tertiary", on_click=workspace.messages.clear
            )


def watch(job: Job[Any], key: str) -> None:
    """A progress bar and a way to stop. It redraws the page when the job has a new plan, or ends."""
    drawn, ticks, compiling = job.best, 0, COMPILER.busy

    @st.fragment(run_every=POLL_SECONDS_WHILE_COMPILING if compiling else POLL_SECONDS)
    def bar() -> None:
        nonlocal ticks
        ticks += 1
        has_news = job.done or (job.best is not drawn and (drawn is None or ticks > TICKS_BETWEEN_PLANS))
        has_news |= compiling != COMPILER.busy
        if has_news and ticks > 1:  # the first is within the page's own run, where a rerun drops clicks further down
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.progress(job.fraction, job.message)
            st.button(
                "Keep best",
                key=f"stop {key}",
                icon=":material/stop_circle:",
                on_click=job.progress.cancel,
                help="Stops now, and keeps the best found so far.",
            )

    bar()


def table(
    sheet: sheets.Sheet,
    most_rows: int = 12,
    hidden: tuple[str, ...] = (),
    labels: dict[str, str] | None = None,
    digits: int = 1,
    **options: Any,
) -> Any:
    frame = pd.DataFrame(sheet.rows, columns=sheet.header).drop(columns=list(hidden), errors="ignore")
    config: dict[str, Any] = {}
    for name in frame.columns:
        label = (labels or {}).get(name, sheets.heading(name))
        if frame[name].dtype == object:
            frame[name] = ["" if cell is None else str(cell) for cell in frame[name]]
        places = DECIMALS.get(name, digits)
        number_format = {"f": f"%,.{places}f", "i": "%,d"}.get(frame[name].dtype.kind)
        config[name] = st.column_config.NumberColumn(label, format=number_format) if number_format else label
    height = ROW_PIXELS * min(max(len(frame), 1), most_rows) + 38
    return st.dataframe(
        frame, hide_index=True, column_config=config, height=height, row_height=ROW_PIXELS, placeholder="", **options
    )


def row_picker(sheet: sheets.Sheet, key: str, **options: Any) -> int:
    """The row that was last clicked, or the first."""
    default = {"selection": {"cells": [(0, sheet.header[0])]}}
    event = table(sheet, key=key, on_select="rerun", selection_mode="single-cell", selection_default=default, **options)
    return event.selection.cells[0][0] if event.selection.cells else 0
