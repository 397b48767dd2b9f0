"""Prices and emissions, and the objective that may count them."""

from functools import partial

from dashboard.facts import emissions, vehicles
from dashboard.sidebar.fields import Fields
from dashboard.state import Workspace
from dashboard.widgets import menu
from dashboard.words import remark
from gvrp_core.errors import InputError

OBJECTIVES = {
    "miles": ("distance", "Shortest distance"),
    "vehicles": ("vehicles", "Fewest vehicles"),
    "time": ("time", "Least time"),
    "cost": ("cost", "Lowest cost"),
    "co2": ("CO₂", "Least CO₂"),
}
NOT_COUNTED = "not counted"


def objective_menu(workspace: Workspace) -> None:
    actions = {label: partial(_set_objective, workspace, name) for name, (_, label) in OBJECTIVES.items()}
    word, _ = OBJECTIVES[workspace.document.draft.rules.objective]
    menu(workspace, f"Objective: {word}", actions, key="objective")


def show(workspace: Workspace) -> None:
    draft = workspace.document.draft
    if draft.more_types:
        remark("Prices and emission factors are in the table of vehicle types.")
        return
    units, unit, own = draft.reporting, vehicles.types_of(draft)[0].fuel_unit, Fields(workspace, "fleet")

    def shared(field: str, fleet_wide: str, label: str, help: str) -> None:
        """The type's own value wins over the whole fleet's, so that is the one to show and to change."""
        fields, name = (Fields(workspace, "reporting"), fleet_wide) if own.get(field) is None else (own, field)
        fields.optional(name, label, help, NOT_COUNTED)

    shared("fixed_cost", "vehicle_cost", "Cost per vehicle", "For each vehicle used, in any currency.")
    text = "For wear and the like, without the fuel."
    own.optional("cost_per_mile", f"Cost per {units.distance_unit}", text, NOT_COUNTED, 1 / units.distance(1))
    own.optional("cost_per_hour", "Cost per hour", "From leaving to returning, waiting included.", NOT_COUNTED)
    shared("fuel_price", "fuel_price", f"Fuel price (per {unit})", "For what is not bought at a station's own price.")
    shared("co2_kg_per_fuel", "co2_kg_per_fuel", f"CO₂ (kg per {unit})", "Your fuel's emission factor.")
    factors = Fields(workspace, "reporting") if own.get("co2_kg_per_fuel") is None else own
    usual = {f.name: partial(factors.set, "co2_kg_per_fuel", f.kg) for f in emissions.FACTORS if f.unit == unit}
    menu(workspace, "Use a usual factor", usual, key="emission factor")
    if source := emissions.sources(vehicles.types_of(draft)):
        remark(source)


def _set_objective(workspace: Workspace, objective: str) -> None:
    try:
        Fields(workspace, "rules").set("objective", objective)
    except InputError as error:
        where = (
            "in the table of vehicle types" if workspace.document.draft.more_types else "under Costs, in the sidebar"
        )
        raise InputError(f"{error} These are {where}.") from None
