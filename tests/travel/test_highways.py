"""The highways that ship with the product."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

import gvrp_core as gvrp
from gvrp_core import InputError, InputWarning, Kind, Progress, Reason, RoadError, Site
from gvrp_core.geography.lines import step_miles
from gvrp_core.geography.outlines import DATA
from gvrp_core.geography.towns import towns_within
from gvrp_core.geography.water import water_miles
from gvrp_core.model import RoadSource
from gvrp_core.travel.highways.map import HighwayMap
from gvrp_core.travel.maps import highway_map, map_named, warm_up_highways
from sample_data import DEFAULT_SAMPLE, PLANS, STRAIGHT_SAMPLE

RICHMOND, NORFOLK, CAPE_CHARLES = (37.54, -77.43), (36.85, -76.29), (37.268, -76.017)
REEDVILLE, CRISFIELD, LYNCHBURG = (37.84, -76.276), (37.983, -75.854), (37.41, -79.14)
TOWNS = [town.point for town in towns_within((36.5, -79), (39, -75.5))][::8]


def leg(start, end, **source):
    return [float(table[0, 0]) for table in map_named(RoadSource(**source)).between([start], [end], Progress())]


def listed(tmp_path, *customers, depot=RICHMOND, **options):
    rows = (f"C{number},{lat},{lon}\n" for number, (lat, lon) in enumerate(customers, start=1))
    (tmp_path / "sites.csv").write_text("id,lat,lon\n" + "".join(rows))
    return gvrp.read(tmp_path / "sites.csv", depot=depot, **{"roads": "highways"} | options)


def test_the_data_is_small():
    assert sum(path.stat().st_size for path in DATA.iterdir()) < 10e6


@pytest.mark.parametrize(
    ("start", "end", "miles"),
    [
        (RICHMOND, NORFOLK, 91),
        (RICHMOND, (38.9, -77.03), 106),
        (RICHMOND, CAPE_CHARLES, 125),
        (REEDVILLE, CRISFIELD, 210),
        ((24.555, -81.78), (25.76, -80.19), 160),  # along the Florida Keys
        ((43.65, -79.38), (45.5, -73.57), 336),  # Toronto to Montreal
    ],
)
def test_known_drives(start, end, miles):
    found, minutes = leg(start, end)
    assert found == pytest.approx(miles, rel=0.06)
    assert 40 < 60 * found / minutes < 62


def test_a_short_hop_stays_in_the_streets_and_never_crosses_open_water():
    assert leg((37.6, -78.3), (37.61, -78.3))[0] == pytest.approx(1.5 * 0.69, rel=0.02)
    assert leg((38.254, -76.963), (38.291, -76.636))[0] > 45  # across the Potomac
    assert leg((37.79, -76.58), (37.70, -76.67))[0] > 25  # across the Rappahannock


def test_tolls_and_ferries_are_avoided_when_asked():
    assert leg(NORFOLK, CAPE_CHARLES, avoid=("tolls",))[0] > 8 * leg(NORFOLK, CAPE_CHARLES)[0]
    cape_may, lewes = (38.94, -74.91), (38.77, -75.14)
    assert leg(cape_may, lewes, avoid=())[0] < 40 < 150 < leg(cape_may, lewes)[0]


def test_the_hierarchy_and_single_legs_agree_with_a_plain_search():
    road_map = highway_map()
    graph, hierarchy, sources = road_map._graph, road_map._hierarchy, np.arange(0, 80_000, 20_000)
    found = hierarchy.descended(dijkstra(hierarchy.upward, indices=sources), np.arange(graph.shape[0]))
    assert np.array_equal(found.T, dijkstra(graph, indices=sources))
    miles, minutes = road_map.between(TOWNS, TOWNS, Progress())
    assert len(TOWNS) > 30
    assert np.array_equal(miles, miles.T)
    assert np.array_equal(road_map.measure([(TOWNS[3], end) for end in TOWNS]), (miles[3], minutes[3]))


def test_a_course_is_as_long_as_its_leg():
    legs = [(RICHMOND, end) for end in TOWNS]
    for course, miles in zip(highway_map().courses(legs), highway_map().measure(legs)[0], strict=True):
        assert 0.65 * miles <= step_miles(np.array(course)).sum() <= miles


@pytest.mark.parametrize(
    ("place", "cause"),
    [((21.3, -157.86), "40 miles"), ((48.85, 2.35), "40 miles"), ((35, -65), "open water"), ((41.28, -70.1), "water")],
)
def test_a_site_off_the_highways_is_named_with_the_cause(tmp_path, place, cause):
    with pytest.warns(InputWarning) as notes:
        scenario = listed(tmp_path, NORFOLK, LYNCHBURG, place)
    assert any("customer C3" in (text := str(n.message)) and cause in text and "--roads" in text for n in notes)
    assert [(e.id, e.reason) for e in gvrp.solve(scenario, improve="none").plan.unserved] == [("C3", Reason.NO_ROAD)]
    with pytest.raises(RoadError, match=f"The depot .*{cause}"):
        listed(tmp_path, place, depot=place)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"height": 4}, "Use an extract"),
        ({"avoid": "hills"}, "must be one of tolls"),
        ({"roads": None, "avoid": "tolls"}, "need a road map"),
        ({"roads": "motorways"}, "must be highways, none, or"),
        ({"matrix": "m.csv"}, "one source"),
    ],
)
def test_options_that_do_not_fit(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        listed(tmp_path, NORFOLK, **options)


def test_a_site_added_in_python_costs_one_row(tmp_path, monkeypatch):
    scenario, asked, between = listed(tmp_path, *TOWNS[:5]), [], HighwayMap.between
    monkeypatch.setattr(
        HighwayMap, "between", lambda self, a, b, p: asked.append((len(a), len(b))) or between(self, a, b, p)
    )
    wider = scenario.with_sites([Site(Kind.CUSTOMER, "new", *LYNCHBURG)])
    result = gvrp.solve(wider, improve="none")
    assert (asked, "new" in result.plan.served_ids) == ([(1, 7)], True)
    assert gvrp.check(wider, result.plan).miles == pytest.approx(result.plan.miles)
    assert np.array_equal(result.scenario.roads.miles, listed(tmp_path, *TOWNS[:5], LYNCHBURG).roads.miles)


def test_after_a_warm_up_an_edit_finds_a_way_onto_the_highways_only_for_its_new_place():
    scenario, road_map = gvrp.read(DEFAULT_SAMPLE), highway_map()
    road_map._access.cache_clear()
    warm_up_highways(scenario.roads)
    before = road_map._access.cache_info().misses
    road_map.with_roads(scenario.with_sites([Site(Kind.STATION, "new", 37.2, -78.9)]), [])
    assert road_map._access.cache_info().misses == before + 1


def test_exports_follow_the_bridges_and_a_saved_file_has_the_same_distances(tmp_path):
    result = gvrp.solve(listed(tmp_path, CAPE_CHARLES), improve="none")
    for name in "plan.json", "plan.geojson", "plan.gpx", "plan.html", "plan.xlsx":
        gvrp.write(result, tmp_path / name)
    features = json.loads((tmp_path / "plan.geojson").read_text())
    line = np.array(features["features"][0]["geometry"]["coordinates"])[:, ::-1]
    assert 30 < water_miles(line[:-1], line[1:]).sum() < 60  # the bay's bridge and a tunnel, there and back
    assert "Natural Earth" in features["attribution"]
    assert all(word in (tmp_path / "plan.html").read_text() for word in (">Richmond<", "the highways", "Natural Earth"))
    assert gvrp.read(tmp_path / "plan.json") == result.scenario
    assert gvrp.read(tmp_path / "plan.json", roads="none").roads is None
    assert gvrp.check(gvrp.read(tmp_path / "plan.xlsx"), result.plan).miles == pytest.approx(result.plan.miles)


def test_siting_offers_a_junction_that_rescues_a_customer(tmp_path):
    scenario = listed(tmp_path, CAPE_CHARLES, LYNCHBURG, range_miles=240)
    found = gvrp.site(scenario, seconds=3)
    (station,) = found.added
    assert (found.change.base.plan.served, found.change.variant.plan.served) == (1, 2)
    assert station.point in {junction.point for junction in highway_map().junctions((36, -80), (39, -75))}
    assert found.change.base.scenario == scenario
    own = gvrp.site(scenario, candidates=[Site(Kind.STATION, "here", *NORFOLK)], seconds=1)
    assert own.change.variant.plan.served == 2


def test_the_other_studies_and_a_hand_move_work_on_the_highways(tmp_path):
    scenario = listed(tmp_path, CAPE_CHARLES, LYNCHBURG, range_miles=240).with_sites(
        [Site(Kind.STATION, "S", *NORFOLK)]
    )
    assert gvrp.outage(scenario, seconds=1).closures[0].customers_lost == 1
    assert [point.result.plan.served for point in gvrp.sweep(scenario, "stations", [0, 2], seconds=1).points] == [1, 2]
    van = replace(scenario.fleet, name="van", range_miles=150, vehicles=0)
    both = scenario.with_types([replace(scenario.fleet, vehicles=2), van])
    assert gvrp.transition(both, "vehicle", "van", add=1, seconds=4).points[-1].result.plan.served == 2
    with pytest.raises(gvrp.PlanError, match="route"):
        gvrp.move(gvrp.solve(scenario, improve="none"), "C1", 2)


def test_the_opening_sample_is_on_these_highways_with_a_reserve():
    scenario = gvrp.read(DEFAULT_SAMPLE)
    assert scenario.fleet.reserve_percent == 10
    assert scenario.roads == gvrp.read(STRAIGHT_SAMPLE, roads="highways").roads
    assert gvrp.check(scenario, gvrp.read_plan(PLANS[DEFAULT_SAMPLE])).served > 100
