"""Short descriptions that the map and the page share."""

from gvrp_core.check import RouteProfile, Visit
from gvrp_core.model import Scenario, Site
from gvrp_core.model.reporting import clock_text, duration_text


def hours_text(site: Site) -> str:
    """Empty for a site that is always open."""
    opens, closes = (None if time is None else clock_text(time) for time in (site.opens_minutes, site.closes_minutes))
    if opens and closes:
        return f"{opens} to {closes}"
    return f"from {opens}" if opens else f"until {closes}" if closes else ""


def driver_text(scenario: Scenario, route: RouteProfile) -> str:
    """The route's type and depot, where the scenario has a choice of them."""
    parts = [route.fleet.name] * bool(scenario.more_types) + [f"from {route.depot.label}"] * (len(scenario.depots) > 1)
    return " ".join(parts)


def refill_text(route: RouteProfile, visit: Visit) -> str:
    """Where, how much, how fast, how long and at what cost."""
    refill = visit.refill
    if refill is None:
        return ""
    power = "" if refill.power_kw is None else f" at {refill.power_kw:,.0f} kW"
    cost = "" if refill.cost is None else f", costing {refill.cost:,.2f}"
    added = f"{visit.fuel_added:,.1f} {route.fleet.fuel_unit}{power}, to {refill.to_percent:.0f}%"
    return f"{visit.site.label}: {added}, in {duration_text(refill.minutes)}{cost}"
