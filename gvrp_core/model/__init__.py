"""The problem and its answer: frozen, validated, with no input or output."""

from gvrp_core.model.fleet import UNLIMITED_RANGE_MILES, Fleet
from gvrp_core.model.plan import Plan, Reason, Route, Unserved
from gvrp_core.model.reporting import Reporting
from gvrp_core.model.result import Milestone, Result
from gvrp_core.model.roads import Point, Roads
from gvrp_core.model.rules import EARTH_RADIUS_MILES, RULE_SETS, Rules
from gvrp_core.model.scenario import MAX_SITES, Scenario
from gvrp_core.model.site import Kind, Site, Stop

__all__ = [
    "EARTH_RADIUS_MILES",
    "MAX_SITES",
    "RULE_SETS",
    "UNLIMITED_RANGE_MILES",
    "Fleet",
    "Kind",
    "Milestone",
    "Plan",
    "Point",
    "Reason",
    "Reporting",
    "Result",
    "Roads",
    "Route",
    "Rules",
    "Scenario",
    "Site",
    "Stop",
    "Unserved",
]
