"""The problem and its answer: frozen, validated, with no input or output."""

from gvrp_core.model.charging import ELECTRIC, NO_FUEL, Charger, Curve
from gvrp_core.model.consumption import CONSUMPTIONS, FASTEST_MPH, SLOWEST_MPH, Burn
from gvrp_core.model.fleet import ANY_DEPOT, OPEN_END, UNLIMITED_RANGE_MILES, UNLIMITED_SHIFT_MINUTES, Fleet
from gvrp_core.model.plan import Action, Plan, Reason, Route, Unserved
from gvrp_core.model.reporting import Reporting
from gvrp_core.model.result import BY_HAND, Milestone, Result, RoadTest
from gvrp_core.model.roads import HIGHWAYS, Point, Roads, RoadSource
from gvrp_core.model.rules import EARTH_RADIUS_MILES, OBJECTIVES, RULE_SETS, Rules
from gvrp_core.model.scenario import Scenario
from gvrp_core.model.shipment import Request, Shipment
from gvrp_core.model.site import DELIVERY, PICKUP, Kind, Placement, Site, Stop, Window
from gvrp_core.model.soundness import MAX_SITES
from gvrp_core.model.traffic import MAX_ZONES, Zone

__all__ = [
    "ANY_DEPOT",
    "BY_HAND",
    "CONSUMPTIONS",
    "DELIVERY",
    "EARTH_RADIUS_MILES",
    "ELECTRIC",
    "FASTEST_MPH",
    "HIGHWAYS",
    "MAX_SITES",
    "MAX_ZONES",
    "NO_FUEL",
    "OBJECTIVES",
    "OPEN_END",
    "PICKUP",
    "RULE_SETS",
    "SLOWEST_MPH",
    "UNLIMITED_RANGE_MILES",
    "UNLIMITED_SHIFT_MINUTES",
    "Action",
    "Burn",
    "Charger",
    "Curve",
    "Fleet",
    "Kind",
    "Milestone",
    "Placement",
    "Plan",
    "Point",
    "Reason",
    "Reporting",
    "Request",
    "Result",
    "RoadSource",
    "RoadTest",
    "Roads",
    "Route",
    "Rules",
    "Scenario",
    "Shipment",
    "Site",
    "Stop",
    "Unserved",
    "Window",
    "Zone",
]
