"""The row of figures, with their changes."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import streamlit as st

from gvrp_core.check import PlanProfile, check
from gvrp_core.model import Reporting, Result, Scenario
from gvrp_core.model.reporting import duration_text
from gvrp_core.studies.findings import Comparison


class Figure(NamedTuple):
    label: str
    value: Callable[[PlanProfile], float | None]
    text: Callable[[float], str] = "{:,.0f}".format


def of_scenario(scenario: Scenario) -> None:
    with st.container(horizontal=True, gap="large"):
        st.metric("Customers", f"{len(scenario.customers):,}", width="content")
        st.metric("Stations", f"{len(scenario.stations):,}", width="content")


def of_plan(result: Result, change: Comparison | None) -> None:
    fuel = Figure(f"Fuel ({result.scenario.reporting.fuel_unit})", lambda profile: profile.fuel)
    _show(result, change, [fuel, Figure("Longest shift", lambda profile: profile.longest_minutes, duration_text)])


def of_comparison(change: Comparison) -> None:
    _show(change.variant, change, [Figure("Hours", lambda profile: profile.minutes / 60, "{:,.1f}".format)])


def _show(result: Result, change: Comparison | None, extra: list[Figure]) -> None:
    """Extra miles for extra customers are no loss, and fewer for fewer are no gain, so those stay grey."""
    now = check(result.scenario, result.plan)
    before = check(change.base.scenario, change.base.plan) if change else now
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for label, value_of, text in _figures(result.scenario.reporting, extra):
            value, old = value_of(now), value_of(before)
            if value is None:
                continue
            difference, served = 0 if old is None else value - old, label == "Served"
            delta = (
                f"{'+' if difference > 0 else '-'}{text(abs(difference))}" if text(abs(difference)) != text(0) else None
            )
            judged = change and not (change.within_noise or (change.gained if difference > 0 else change.lost))
            colour: Literal["normal", "inverse", "off"] = "normal" if served else "inverse" if judged else "off"
            shown = f"{value:,} of {now.customers:,}" if served else text(value)
            options: dict[str, Any] = {"delta_color": colour, "width": "content"}
            st.metric(label, shown, delta, **options)


def _figures(units: Reporting, extra: list[Figure]) -> list[Figure]:
    return [
        Figure(units.distance_word.capitalize(), lambda profile: units.distance(profile.miles), "{:,.1f}".format),
        Figure("Vehicles", lambda profile: profile.vehicles),
        Figure("Served", lambda profile: profile.served),
        Figure("Refuelling stops", lambda profile: profile.refuels),
        *extra,
        Figure("Cost", lambda profile: profile.cost),
        Figure("CO₂ (kg)", lambda profile: profile.co2_kg),
    ]
