"""Puts a VROOM problem together as a scenario, and says what was done to it."""

import json
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np

from gvrp_core.errors import InputError
from gvrp_core.geography.lines import Floats
from gvrp_core.model import Placement, Reporting, Roads, Rules, Site
from gvrp_core.model.listing import Listing
from gvrp_core.model.original import Original
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.model.validation import LARGEST
from gvrp_core.reading.options import ReadOptions
from gvrp_core.reading.vroom import yardstick as yardsticks
from gvrp_core.reading.vroom.clock import Clock
from gvrp_core.reading.vroom.loads import Measures
from gvrp_core.reading.vroom.problem import Costs, Place, Problem, Vehicle, parsed, refusal, require_distinct
from gvrp_core.reading.vroom.tasks import customers_of
from gvrp_core.reading.vroom.travel import Travel
from gvrp_core.reading.vroom.vehicles import Depots, types_of
from gvrp_core.reading.vroom.yardstick import Yardstick

ABOUT_FUEL = ("range_miles", "stations", "fleet")
IN_MILES = ("max_miles", "cost_per_mile", "fuel_per_mile", "fuel_price", "co2_kg_per_fuel", "consumption", "traffic")


def read(name: str, document: Any, notes: list[str], options: ReadOptions | None) -> Listing:
    """With no `options` they are still to come, as on the page, so the miles are kept true for a range."""
    problem, asked = parsed(document), options or ReadOptions()
    _require_plain_work(problem)
    travel, clock, measures = Travel(problem, asked, notes), Clock.of(problem), Measures(problem)
    _require_known_travel(problem, travel, asked)
    refuels = any(getattr(asked, option) is not None for option in ABOUT_FUEL)
    counts_miles = asked.objective in ("miles", "co2") or any(getattr(asked, option) is not None for option in IN_MILES)
    needs_distances = refuels or counts_miles or not travel.given
    yardstick = yardsticks.chosen(problem, travel, needs_distances, prefers_distances=options is None)
    prices = (price for each in problem.vehicles for price in (each.costs.fixed, yardstick.cost_per_mile(each)))
    cost_unit, depots = 1000 if max(prices) > LARGEST else 1, Depots(travel, refuels)
    fleet, *more_types = types_of(problem, depots, clock, measures, yardstick, cost_unit)
    sites = (*depots.sites, *customers_of(problem, travel, clock, measures, notes))
    places = [*depots.places.values(), *(task.place for task in problem.tasks.values())]
    roads = _roads(sites, places, travel, yardstick) if travel.given or None in places else None
    has_distances = travel.states_metres or not travel.given or refuels or any(map(_distance_key, problem.vehicles))
    notes += _remarks(problem, travel, yardstick, clock, has_distances)
    notes += ["Its costs are great, and are shown in thousands."] * (cost_unit > 1)
    may_take_roads = roads is None and not any(map(_straight_line_key, problem.vehicles))
    kept = _kept(document, problem, travel, keeps_distances=has_distances and bool(yardstick.stands_for))
    listing = Listing(
        name,
        sites,
        {site.stop: f"{site.kind} {site.id}".capitalize() for site in sites} if may_take_roads else {},
        fleet=fleet,
        more_types=tuple(more_types),
        rules=Rules(detour=travel.detour, objective="cost"),
        reporting=Reporting(start_minutes=0.0 if may_take_roads else None, load_names=measures.names),
        roads=roads,
        original=Original(kept, clock.first_second, yardstick.stands_for, cost_unit, has_distances),
    )
    notes += on_its_miles(listing)
    return listing


def _require_plain_work(problem: Problem) -> None:
    if not problem.tasks:
        raise InputError("It has no jobs and no shipments.")
    require_routable_count(len(problem.tasks))
    require_distinct([vehicle.label for vehicle in problem.vehicles])
    if problem.options.c:
        raise refusal("The options", "c", "We plan the routes, and do not time given ones.")
    for vehicle in problem.vehicles:
        if not (vehicle.first_place or vehicle.last_place):
            raise InputError(f"{vehicle.label}: It needs a start or an end.")
        if any(step.keys() != {"type"} for step in vehicle.steps):
            raise refusal(vehicle.label, "steps", "We make our own first plan. Remove them.")
        if vehicle.costs.per_task_hour != problem.vehicles[0].costs.per_task_hour:
            raise refusal(vehicle.label, "per_task_hour", "A task costs the same here, whichever vehicle serves it.")


def _require_known_travel(problem: Problem, travel: Travel, options: ReadOptions) -> None:
    for vehicle in problem.vehicles:
        if travel.on_other_roads and (key := _straight_line_key(vehicle)):
            raise refusal(vehicle.label, key, "It needs the file's own matrix or straight lines, and not our roads.")
        if options.speed_mph and vehicle.speed_factor != 1:
            raise refusal(vehicle.label, "speed_factor", "The speed that was asked for would take its place.")
        if not travel.knows_metres and (key := _distance_key(vehicle)):
            raise refusal(vehicle.label, key, "It needs a matrix of distances, or a location beside each index.")
        if travel.costs is not None and (vehicle.costs.per_hour, vehicle.costs.per_km) != (Costs().per_hour, 0):
            key = "per_km" if vehicle.costs.per_km else "per_hour"
            raise refusal(vehicle.label, key, "The matrix of costs takes its place.")


def _distance_key(vehicle: Vehicle) -> str:
    return "per_km" if vehicle.costs.per_km else "max_distance" * (vehicle.max_distance is not None)


def _straight_line_key(vehicle: Vehicle) -> str:
    """One that a road map, with its own times, would override."""
    uses = {
        "start": vehicle.first_place is None,
        "speed_factor": vehicle.speed_factor != 1,
        "max_travel_time": vehicle.max_travel_time is not None,
    }
    return next((key for key, is_used in uses.items() if is_used), "")


def _roads(sites: Sequence[Site], places: Sequence[Place | None], travel: Travel, yardstick: Yardstick) -> Roads:
    """Each site gets a row, though many may be at one place."""
    rows, anywhere = [travel.row(place) if place else 0 for place in places], [place is None for place in places]

    def by_site(table: Floats) -> Floats:
        spread = table[np.ix_(rows, rows)]
        spread[anywhere] = 0.0
        spread[:, anywhere] = np.inf
        np.fill_diagonal(spread, 0.0)
        return spread

    minutes = None if yardstick.minutes is None else by_site(yardstick.minutes)
    return Roads(tuple(f"{site.kind}:{site.id}" for site in sites), by_site(yardstick.miles), minutes)


def _kept(document: dict[str, Any], problem: Problem, travel: Travel, keeps_distances: bool) -> str:
    """Only the matrices that an answer needs, and the road table cannot give."""
    tables = {}
    if travel.given and travel.given.costs is not None:
        tables["costs"] = travel.given.costs
    if travel.given and keeps_distances:
        rows = [place.row or 0 for place in travel.places]
        tables["distances"] = np.zeros_like(travel.given.durations)
        tables["distances"][np.ix_(rows, rows)] = travel.metres
    matrices = {key: table.round().astype(np.uint64).tolist() for key, table in tables.items()}
    lists = {key: document[key] for key in ("vehicles", "jobs", "shipments") if key in document}
    return json.dumps(lists | {"matrices": {problem.vehicles[0].profile: matrices}}, separators=(",", ":"))


def _remarks(problem: Problem, travel: Travel, yardstick: Yardstick, clock: Clock, wanted: bool) -> Iterator[str]:
    """`wanted` says whether the distances matter."""
    if travel.given and not travel.states_metres and (wanted or not yardstick.stands_for):
        lines = travel.placement is Placement.EXACT
        how = f"straight lines times {travel.detour:g}" if lines else f"its times at {travel.usual_mph:g} mph"
        yield f"Its matrix has no distances, so they are {how}."
    if not yardstick.gives_the_cost or (travel.on_other_roads and problem.vehicles[0].costs.per_hour):
        yield (
            "The search prices every mile alike, which is close to VROOM's cost and not the same. "
            "The answer in VROOM's form has its true cost."
        )
    for key, caution in yardstick.cautions.items():
        yield (
            f"Only one measure of a route can be limited here, so to be sure of {key}, routes stay short of it: "
            f"a usual one by {max(caution, 0.001):.1%}."
        )
    if clock.first_second:
        yield f"Times are shown in UTC, from {datetime.fromtimestamp(clock.first_second, UTC):%Y-%m-%d}."
    if problem.options.g:
        yield "The answer has no geometry, which the option g asks for. GeoJSON and GPX have the routes' courses."


def on_its_miles(listing: Listing) -> list[str]:
    """A note, where they are not distances."""
    if not (listing.original and (what := listing.original.miles_for(listing.roads))):
        return []
    return [
        f"To keep VROOM's cost and limits, the miles here stand for {what}, and are only roughly distances. "
        "The times are true, and so is the answer in VROOM's form."
    ]
