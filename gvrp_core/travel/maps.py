"""Opens road maps: the one that the user names, or the one that a scenario's table came from."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, cast

from gvrp_core.errors import InputError
from gvrp_core.model import HIGHWAYS, Point, Result, Roads, RoadSource, Scenario, Site
from gvrp_core.notes import advice, by
from gvrp_core.progress import Progress
from gvrp_core.travel.road_map import Course, RoadMap, point_of

if TYPE_CHECKING:
    from gvrp_core.travel.highways.map import HighwayMap

SOUTH, NORTH, WEST, EAST = 14, 71, -169, -52
TRIAL_LEGS = 3


def map_named(wanted: RoadSource, progress: Progress | None = None) -> RoadMap:
    """The name is `highways`, or the path of an extract, which is prepared the first time."""
    if wanted.name == HIGHWAYS:
        if wanted.height_metres or wanted.weight_tonnes:
            raise InputError(
                advice("The highways know no limits of height or weight. Use an extract", "--roads", "FILE.osm.pbf")
            )
        return _opened(replace(wanted, digest=""))
    from gvrp_core.travel.streets.preparing import prepared

    path = Path(wanted.name)
    return _opened(replace(wanted, name=path.name, digest=prepared(path, progress or Progress())))


def highway_map() -> "HighwayMap":
    return cast("HighwayMap", map_named(RoadSource()))


def warm_up_highways(roads: Roads | None) -> None:
    """Does what a first edit on them would wait for. An extract can take gigabytes, so it opens only when needed."""
    if roads and roads.labels and roads.source and roads.source.name == HIGHWAYS:
        road_map, points = map_named(roads.source), list(map(point_of, roads.labels))
        road_map.between(points[:1], points, Progress())
        road_map.courses([(points[0], end) for end in points[-TRIAL_LEGS:]])


def near_the_highways(points: Iterable[Point]) -> bool:
    """Roughly, and without loading them."""
    return all(SOUTH <= lat <= NORTH and WEST <= lon <= EAST for lat, lon in points)


def map_of(roads: Roads | None) -> RoadMap | None:
    """None if the table came from no map, or from an extract that this machine has not prepared."""
    if roads is None or roads.source is None:
        return None
    if roads.source.name == HIGHWAYS:
        return map_named(roads.source)
    from gvrp_core.travel.streets.preparing import is_prepared

    return _opened(roads.source) if is_prepared(roads.source.digest) else None


@lru_cache(4)
def _opened(source: RoadSource) -> RoadMap:
    if source.name == HIGHWAYS:
        from gvrp_core.travel.highways.map import HighwayMap

        return HighwayMap(source)
    from gvrp_core.travel.streets.map import StreetMap

    return StreetMap(source)


def on_its_roads(
    scenario: Scenario, notes: list[str], progress: Progress | None = None, also: Sequence[Site] = ()
) -> Scenario:
    """With the places that were moved or added since its map made its table."""
    roads = scenario.roads
    if roads is None or roads.source is None or all(roads.row(site) is not None for site in (*scenario.sites, *also)):
        return scenario
    if road_map := map_of(roads):
        return road_map.with_roads(scenario, notes, progress, also)
    lacking = next(site for site in (*scenario.sites, *also) if roads.row(site) is None)
    raise InputError(
        f"The distances are from {roads.source.name}, which is not at hand, and they do not hold the {lacking.stop}. "
        f"Give that map again" + by("--roads", roads.source.name) + ", or choose other roads."
    )


def with_shapes(result: Result) -> Result:
    roads, stops = result.scenario.roads, result.scenario.by_stop
    legs = (leg for route in result.plan.routes for leg in pairwise(stops[stop] for stop in route.stops))
    road_map = None if roads is None or all(roads.shape(*leg) for leg in legs) else map_of(roads)
    return road_map.with_shapes(result) if road_map else result


def courses_through(roads: Roads | None, sites: Sequence[Site]) -> list[Course]:
    """For each leg: the stored course, or else its map's. It is empty where neither is known."""
    stored = [roads.shape(a, b) if roads else () for a, b in pairwise(sites)]
    if all(stored) or (road_map := map_of(roads)) is None:
        return stored
    return road_map.courses(list(pairwise(point_of(Roads.position_label(site)) for site in sites)))
