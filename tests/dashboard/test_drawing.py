"""What the map and the charts are given to draw."""

import pytest

from dashboard import charts
from dashboard.facts.phrases import refill_text
from dashboard.map.scene import scene_of
from dashboard.views.routes import cost_sheet
from gvrp_core import check
from gvrp_core.writing.occupancy import station_use
from tests.scenarios import on_a_line


@pytest.fixture
def profile(mixed):
    return check(mixed.scenario, mixed.plan)


def rows_of(chart, layer=0):
    chart.to_dict()  # validates it
    return chart.layer[layer].data.to_dict("records")


def test_routes_can_be_coloured_by_type_or_depot_where_there_are_several(mixed):
    scene = scene_of(mixed.scenario, mixed)
    for group, labels in ("type", ["van", "van", "truck"]), ("depot", ["D", "D", "East"]):
        assert [scene["groups"][group][route[group]]["label"] for route in scene["routes"]] == labels


def test_a_station_shows_what_it_sells(mixed):
    scene = scene_of(mixed.scenario, mixed)
    assert (scene["sites"][2]["tag"], scene["sites"][2]["sells"]) == ("50 kW", "Electric, 50 kW, price 0.5")
    assert scene["offer"]["usual"] == {"fuel": "ELEC", "power_kw": 50}


def test_a_plain_scenario_offers_no_fuels_or_powers():
    offer = scene_of(on_a_line([10], [20]), None)["offer"]
    assert (offer["fuels"], offer["batteries"]) == ([], False)


def test_the_time_line_is_on_the_true_clock(mixed, profile):
    chart = charts.shifts(mixed.scenario, {3: profile.routes[2]})
    times = {bar["activity"]: bar["time"] for bar in rows_of(chart)}
    assert (times["Reload"], times["Wait"]) == ("07:50 to 08:05", "08:25 to 10:00")
    assert [(line["from"], line["to"], line["starts"]) for line in rows_of(chart, 1)][1] == pytest.approx((10, 11, 10))


def test_each_stop_has_a_row_with_its_own_wait(mixed, profile):
    bars = rows_of(charts.stops_and_windows(mixed.scenario, profile.routes[2]), 1)
    rows = [(round(bar["top"]), bar["activity"]) for bar in bars if bar["activity"] != "Drive"]
    assert rows == [(0, "Serve"), (1, "Reload"), (2, "Wait"), (2, "Serve")]


def test_a_charge_shows_its_amount_power_minutes_and_cost(mixed, profile):
    route = profile.routes[0]
    assert refill_text(route, route.refuels[0]) == "S: 30.0 kWh at 50 kW, to 100%, in 36 min, costing 15.00"
    marks = [rows_of(chart(mixed.scenario, route), 3)[0] for chart in (charts.fuel_by_distance, charts.fuel_by_time)]
    assert [mark["x"] for mark in marks] == pytest.approx([60, 7.6])


def test_more_vehicles_than_plugs_stand_out(mixed, profile):
    bars = charts.station_use(mixed.scenario, station_use(profile)[:1]).data.to_dict("records")
    assert [(b["time"], b["vehicles"], b["state"]) for b in bars] == [("07:00 to 07:36", 2, "More than its plugs")]


def test_the_cost_is_given_by_type_and_by_part(profile):
    van, truck, both = (row[1:] for row in cost_sheet(profile).rows)
    assert van == pytest.approx([2, 100, 0, 0, 38, 138])
    assert truck == pytest.approx([1, 80, 60, 0, 0, 140])
    assert both[-1] == pytest.approx(profile.cost)
