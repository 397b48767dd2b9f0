from dataclasses import replace

import pytest

from dashboard.actions import opening
from dashboard.state import Workspace
from dashboard.state.uploads import Use
from gvrp_core import saved
from gvrp_core.reading.loading import load, load_days
from gvrp_core.reading.options import ReadOptions
from gvrp_core.reading.source import Source
from tests.reading.roles.test_days import WEEK

SITES = "id,lat,lon,kg,colour\ndepot,37.5,-77.4,,\nA,37.6,-77.3,40,red\n"
AFDC = "Fuel Type Code,Station Name,Status Code,Latitude,Longitude,ID\nCNG,Pump,E,37.55,-77.35,1\n"


def received(workspace, text):
    opening.receive(workspace, Source("list.csv", text.encode()))
    return workspace.uploads.waiting


@pytest.fixture
def workspace():
    opened = Workspace("test")
    opening.accept(opened, received(opened, SITES))
    return opened


def test_the_page_reads_and_says_what_the_command_line_does(workspace):
    loaded = load(Source("list.csv", SITES.encode()), ReadOptions())
    assert workspace.document.scenario.sites == loaded.scenario.sites
    assert "Not used: colour" in loaded.notes[0]
    assert loaded.notes[0] in workspace.messages.shown[0].text


def test_a_role_moves_between_columns_of_one_name_and_no_other_column_takes_its_place(workspace):
    upload = received(workspace, "name,name,lat,lon,qty,kg\nA,B,37.6,-77.3,1,2\n")
    for column, role in (1, "name"), (4, ""), (5, ""):
        upload.assign(upload.survey()[0], column, role)
    (site,) = upload.read(workspace.document.draft).listing.sites
    assert (site.name, site.demands) == ("B", (0, 0, 0))


def test_a_fleet_table_and_a_matrix_are_told_from_sites(workspace):
    upload = received(workspace, "type,count,range_miles\nvan,2,120\ntruck,1,300\n")
    assert upload.use is Use.FLEET
    opening.accept(workspace, upload)
    assert received(workspace, "from,to,miles\ndepot,A,9\nA,depot,11\n") is None
    scenario = workspace.document.scenario
    assert ([fleet.range_miles for fleet in scenario.vehicle_types], scenario.roads.miles.max()) == ([120, 300], 11)


@pytest.mark.parametrize(("before", "after"), [(None, "CNG"), ("BD", "BD")])
def test_stations_give_their_fuel_only_to_a_fleet_that_states_none(workspace, before, after):
    workspace.document.edit(fleet=replace(workspace.document.draft.fleet, fuel=before))
    opening.accept(workspace, received(workspace, AFDC))
    assert workspace.document.draft.fleet.fuel == after


def test_a_list_of_days_opens_on_the_first_and_keeps_them_all(workspace):
    opening.accept(workspace, received(workspace, WEEK))
    document = workspace.document
    document.edit(sites=tuple(site for site in document.draft.sites if site.id != "B"))
    document.turn_to("Wednesday")
    assert (document.scenario.name, [site.id for site in document.scenario.customers]) == (
        "list, Wednesday",
        ["B", "C"],
    )
    days = load_days(Source("saved.json", saved.write(document.draft)), ReadOptions())
    assert ["".join(site.id for site in day.scenario.customers) for day in days] == ["AC", "AC", "BC"]
    document.undo()
    assert document.draft.day == "Monday"


def test_a_fleet_table_reaches_the_other_days_too(workspace):
    orders = 'id,lat,lon,day,vehicle_types\ndepot,37.5,-77.4,,\nA,37.6,-77.3,1,\nB,37.7,-77.3,2,"Van, Truck"\n'
    for text in orders, "type,count,range_miles\nvan,2,120\ntruck,1,300\n":
        opening.accept(workspace, received(workspace, text))
    workspace.document.turn_to("2")
    assert workspace.document.scenario.customer("B").vehicle_types == ("van", "truck")


@pytest.mark.parametrize(
    ("name", "header", "use"),
    [
        ("list.csv", "power_kw", Use.STATIONS),
        ("fuel stations.csv", "floor", Use.STATIONS),
        ("fuel stations.csv", "demand", Use.SCENARIO),
        ("list.csv", "price", Use.SCENARIO),
    ],
)
def test_a_list_of_stations_is_offered_to_the_open_scenario(workspace, name, header, use):
    opening.receive(workspace, Source(name, f"name,lat,lon,{header}\nA,37.6,-77.3,50\nB,37.7,-77.3,150\n".encode()))
    assert workspace.uploads.waiting.use is use
