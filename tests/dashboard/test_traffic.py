"""Zones from the map, the table and a file, and the reserve of a new scenario."""

from dataclasses import replace

import pytest

from dashboard.actions import opening
from dashboard.facts import emissions, vehicles
from dashboard.map.edits import apply_events
from dashboard.state.sameness import same_problem
from dashboard.views import grid
from dashboard.views.traffic import ZoneTable
from gvrp_core.model import Reporting, Zone
from gvrp_core.model.reporting import PER_MILE
from gvrp_core.reading.source import Source
from tests.scenarios import on_a_line

IN_KM = replace(on_a_line([40]), reporting=Reporting("km", start_minutes=420))
ZONES = (Zone(15, (0, 0.3), 5, name="City"), Zone(20, None, None, [[(0, 0), (0, 1), (1, 1)]], 1320, 1440))


def send(workspace, number, **event):
    apply_events(workspace, {"sender": "map", "events": [{"type": "zone", "number": number, **event}]})


def test_a_zone_is_drawn_changed_and_deleted_in_the_pages_unit(workspace, opened):
    document = opened(IN_KM)
    send(workspace, 1, action="add", lat=0, lon=360.3, radius=8004, fields={"speed_mph": "30", "from_minutes": ""})
    (zone,) = document.scenario.traffic
    assert (*zone.centre, zone.radius_miles, zone.speed_mph) == pytest.approx(
        (0, 0.3, 8 / PER_MILE["km"], 30 / PER_MILE["km"])
    )
    send(workspace, 2, action="change", index=0, fields={"from_minutes": "7:00", "to_minutes": "9 am"})
    assert document.scenario.traffic[0].hours == (420, 540)
    send(workspace, 3, action="change", index=0, fields={"speed_mph": "0"})
    assert "must be more than zero" in workspace.messages.shown[-1][1]
    send(workspace, 4, action="delete", index=0)
    assert document.scenario.traffic == ()


def test_the_table_gives_back_what_was_not_edited(opened):
    table = ZoneTable(opened(IN_KM).draft, ZONES)
    rows = grid.as_text(table.rows)
    assert table.read(rows, []) == ZONES
    rows[0][table.header.index("speed_mph")] = "80.4672"
    assert table.read(rows, [])[0].speed_mph == pytest.approx(50)
    assert table.read([], []) == ()


def test_a_traffic_file_is_told_from_a_list_and_added_once(workspace, opened):
    document = opened(IN_KM)
    for _ in range(2):
        opening.receive(workspace, Source("rush.csv", b"speed_mph,from,to\n30,07:00,09:00\n"))
    assert document.scenario.traffic == (Zone(30, from_minutes=420, to_minutes=540),)


def test_traffic_needs_a_new_plan_but_its_name_does_not():
    congested = replace(IN_KM, traffic=ZONES)
    assert same_problem(congested, replace(IN_KM, traffic=[replace(zone, name="x") for zone in ZONES]))
    assert not same_problem(congested, IN_KM)
    assert not same_problem(congested, replace(congested, reporting=Reporting("km", start_minutes=480)))


def test_a_list_opens_with_a_reserve_and_a_saved_scenario_with_its_own(workspace, opened, tmp_path):
    (tmp_path / "list.csv").write_text("id,kind,lat,lon\nD,depot,37.5,-77.5\nC,customer,37.7,-77.2\n")
    opening.open_path(workspace, tmp_path / "list.csv")
    assert workspace.document.scenario.fleet.reserve_percent == 10
    assert opened(IN_KM).scenario.fleet.reserve_percent == 0


def test_every_generic_vehicle_names_the_source_of_its_factor_until_it_is_changed():
    assert all(emissions.sources([generic]) for generic in vehicles.GENERIC)
    assert not emissions.sources([replace(vehicles.GENERIC[0], co2_kg_per_fuel=0.05)])
