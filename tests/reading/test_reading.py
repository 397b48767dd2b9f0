"""Site lists as people write them, and what they are told about the bad ones."""

import datetime
import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from gvrp_core import InputError, Kind, read
from gvrp_core.model import RULE_SETS
from gvrp_core.reading.loading import load
from gvrp_core.reading.options import ReadOptions
from gvrp_core.reading.source import MAX_BYTES, Source
from gvrp_core.writing import templates
from sample_data import FOLDER

RICHMOND = (37.54, -77.43)
CLEAN = "id,name,lat,lon\n007,Café Ñandú,37.5,-77.25\n8,Ashland,37.75,-77.5\n"
EMH = (FOLDER / "richmond_20.txt").read_text()
AB = " AB201 1 1 600 280 0.5 20 10\n 0 d -77.4 37.6\n 0 f -77.4 37.6\n 1 c -77.0 37.0\n\n Infeasible customers\n"
AFDC_HEADER = "Fuel Type Code,Station Name,Status Code,Access Code,Latitude,Longitude,ID\n"
GEOJSON = json.dumps(
    {
        "type": "FeatureCollection",
        "features": [
            {
                "type": "Feature",
                "id": "007",
                "properties": {"Name": "Café Ñandú"},
                "geometry": {"type": "Point", "coordinates": [-77.25, 37.5, 9]},
            },
            {
                "type": "Feature",
                "properties": {"id": 8, "Name": "Ashland"},
                "geometry": {"type": "Point", "coordinates": [-77.5, 37.75]},
            },
        ],
    }
)


def source(content, name="list.csv"):
    return Source(name, content if isinstance(content, bytes) else content.encode())


def loaded(content, name="list.csv", depot=RICHMOND, **options):
    return load(source(content, name), ReadOptions(depot=depot, **options))


def workbook_of(*sheets, formats=()):
    book, stream = Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Sheet {number}")
        for row in rows:
            sheet.append(row)
    for cell, pattern in formats:
        sheet[cell].number_format = pattern
    book.save(stream)
    return stream.getvalue()


SAME_AS_CLEAN = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.encode("cp1252"),
    "mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", " | "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles and gaps": "Our customers, 2026\n\n" + CLEAN.replace("\n", "\n,,,\n") + "Total,2,,\n",
    "summed columns": CLEAN + "Total,,75.25,-154.75\n",
    "other spellings": CLEAN.replace("id,name,lat,lon", "Customer ID,Customer_Name,Latitude (deg),LNG"),
    "other order": "Lon,Name,Lat,ID\n-77.25,Café Ñandú,37.5,007\n−77.5,Ashland,37.75,8",
    "one column": 'id,name,where\n007,Café Ñandú,"37.5, -77.25"\n8,Ashland,"(37.75,-77.5)"',
    "well-known text": "id,name,WKT\n007,Café Ñandú,POINT (-77.25 37.5)\n8,Ashland,POINT(-77.5 37.75)",
    "degrees and minutes": "id,name,lat,lon\n007,Café Ñandú,37°30'00\"N,77.25 W\n8,Ashland,N 37 45,77°30′W",
    "both pairs": "X,Y,id,name,LATITUDE,LONGITUDE\n-85994,45090,007,Café Ñandú,37.5,-77.25\n1,2,8,Ashland,37.75,-77.5",
    "another kind of type": CLEAN.replace("lon\n", "lon,type\n").replace("5\n", "5,CLINIC\n"),
    "geojson": GEOJSON,
    "workbook": workbook_of(
        [["Read me"]],
        [
            ["Title"],
            [],
            ["id", "name", "lat", "lon"],
            [7, "Café Ñandú", 37.5, -77.25],
            [8.0, "Ashland", "37,75", -77.5],
        ],
        formats=[("A4", "000")],
    ),
}


@pytest.mark.parametrize("content", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_an_ordinary_file_reads_as_the_clean_one(content):
    customers = loaded(content).scenario.customers
    assert [(c.id, c.name, c.lat, c.lon) for c in customers] == [
        ("007", "Café Ñandú", 37.5, -77.25),
        ("8", "Ashland", 37.75, -77.5),
    ]


def test_optional_columns_give_kind_service_and_demand():
    text = """name;type;lat;lon;Service time (h);demand
        Yard;Depot;37,5;-77,4;;
        A;fuel station;37,6;-77,4;0,25;
        A;client;37,7;-77,4;1:30;1.200
        A;;37,8;-77,4;20 min;2,5"""
    sites = loaded(text, depot=None).scenario.sites
    assert [(s.kind, s.id, s.service_minutes, s.demand) for s in sites] == [
        (Kind.DEPOT, "Yard", None, 0),
        (Kind.STATION, "A", 15, 0),
        (Kind.CUSTOMER, "A", 90, 1200),
        (Kind.CUSTOMER, "A (2)", 20, 2.5),
    ]


def test_a_workbooks_time_cell_is_a_service_time():
    content = workbook_of([["lat", "lon", "service"], [37.5, -77.2, datetime.time(0, 45)]])
    assert loaded(content).scenario.customers[0].service_minutes == 45


def test_a_guess_can_be_corrected():
    scenario = loaded("a,b\n37.5,-77.2\n", columns={"lat": "a", "lon": "b"}).scenario
    assert scenario.customers[0].point == (37.5, -77.2)


@pytest.mark.parametrize(
    ("row", "cause"), [("-77.4,37.5", "swapped"), ("37.5,77.4", "minus sign"), ("0,0", "0, 0"), ("51.5,0.1", "Check")]
)
def test_a_far_coordinate_is_flagged_with_its_row(row, cause):
    (note,) = loaded(f"{CLEAN}9,Far,{row}\n").notes
    assert note.startswith("list.csv, row 4:")
    assert cause in note


def test_a_wholly_swapped_list_is_flagged():
    assert "swapped" in loaded(CLEAN.replace("lat,lon", "lon,lat")).notes[0]


REFUSED = {
    "empty": ("", "list.csv: The file is empty"),
    "binary": (bytes(range(256)), "binary file"),
    "header only": ("lat,lon\n", "a header and no sites"),
    "missing coordinate": (CLEAN + "9,X,,-77\n", "list.csv, row 4, column lat: The value is missing"),
    "text coordinate": (CLEAN + "9,X,37,west\n", "row 4, column lon: “west” is not a number"),
    "off the globe": (CLEAN + "9,X,-122,37\n", "row 4: The latitude .* between -90 and 90.* swapped"),
    "projected": ("x,y\n-8599430,4509031\n", "projected coordinates.*degrees"),
    "addresses": ("name,address\nA,Main Street\n", "town"),
    "no header": ("1,40,50\n2,45,68\n", "Add a header row"),
    "two latitudes": ("shop lat,shop lon,stop lat,stop lon\n1,2,3,4\n", "Both shop l.. and stop l.. could be"),
    "stray comma": (CLEAN + "9,Smith, Jones,37.5,-77\n", "row 4: It has 5 values"),
    "open quote": (CLEAN.replace("Café", '"Café'), "row 2: A quote opens here"),
    "repeated depot": ("id,kind,lat,lon\nD,depot,1,1\nD,depot,2,2\n", "row 3: The depot D appears twice.* row 2"),
    "unknown kind": ("kind,lat,lon\nstatoin,1,1\n", "row 2, column kind: “statoin”"),
    "negative service": ("lat,lon,service\n1,1,-5\n", "row 2: .* cannot be negative"),
    "too many sites": ("lat,lon\n" + "37,-77\n" * 10_001, "limit is 10,000"),
    "cut workbook": (SAME_AS_CLEAN["workbook"][:900], "damaged or cut short"),
    "cut JSON": (GEOJSON[:90], "damaged or cut short"),
    "cut EMH": (EMH[: EMH.index("TL")], "cut short.*TL"),
    "zero tank": (EMH.replace("/48/", "/0/"), "row 28: Q, the tank, must be more than zero"),
    "cut AB": (AB[: AB.index(" 1 c")], "states 1 customers.*cut short"),
    "several fuels": (
        AFDC_HEADER + "BD,A,E,public,37,-77,1\nCNG,B,E,public,37,-77,2\n",
        r"BD \(1\), CNG \(1\)\. Choose",
    ),
}


@pytest.mark.parametrize(("content", "message"), REFUSED.values(), ids=REFUSED)
def test_a_bad_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        loaded(content)


def test_a_list_without_a_depot_asks_for_one():
    with pytest.raises(InputError, match=r"no depot.*--depot"):
        loaded(CLEAN, depot=None)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        load(tmp_path / "huge.csv", ReadOptions())


def test_a_workbook_that_unpacks_to_an_absurd_size_is_refused():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 30 * 2**20)
    with pytest.raises(InputError, match="unpacks to 30 MB"):
        loaded(stream.getvalue())


def test_the_benchmark_formats_bring_their_settings_and_rules():
    emh, ab = loaded(EMH, "a.txt", depot=None), loaded(AB, "b.dat", depot=None).scenario
    assert (emh.scenario.rules, emh.scenario.fleet.range_miles, emh.scenario.fleet.vehicles) == (
        RULE_SETS["published"],
        240,
        None,
    )
    assert "not enforced" in emh.notes[0]
    assert (ab.fleet.range_miles, ab.fleet.speed_mph, ab.fleet.service_minutes, ab.rules.one_stop) == (
        280,
        30,
        20,
        False,
    )
    assert loaded(EMH, rules="plain", one_stop=True).scenario.rules.detour == 1.2


def test_the_station_export_is_filtered_by_access_and_status():
    stations = source(AFDC_HEADER + "BD,A,E,public,37,-77,1\nBD,B,E,private,37,-77,2\nBD,C,P,public,37,-77,3\n")
    assert [s.name for s in loaded(CLEAN, stations=stations).scenario.stations] == ["A"]
    assert len(loaded(CLEAN, stations=stations, private_stations=True, closed_stations=True).scenario.stations) == 3


def test_a_national_list_is_cut_to_the_fleets_reach():
    spots = np.random.default_rng(1).uniform((25, -125), (49, -67), (20_000, 2))
    rows = "".join(f"ELEC,S,E,public,{lat:.5f},{lon:.5f},{n}\n" for n, (lat, lon) in enumerate(spots))
    found = loaded(CLEAN, stations=source(AFDC_HEADER + rows + "ELEC,S,E,public,,,x\n"))
    assert 300 < len(found.scenario.stations) < 500
    assert all(abs(station.lat - RICHMOND[0]) < 2.7 for station in found.scenario.stations)
    assert "Skipped: 1 row with no coordinates (row 20002)" in " ".join(found.notes)
    assert "of 20,000 stations are within the reach" in " ".join(found.notes)


@pytest.mark.parametrize("name", ["sites.csv", "sites.xlsx"])
def test_the_templates_open(name):
    sites, roads = (source(templates.TEMPLATES[file][1]()) for file in (name, "roads.csv"))
    found = load(sites, ReadOptions(matrix=roads))
    assert (len(found.scenario.sites), found.notes) == (3, ())


SEEDS = [source(c).data for c in (*SAME_AS_CLEAN.values(), EMH, AB, (FOLDER / "electric_vans.json").read_bytes())]
SPLINTERS = st.binary(max_size=6) | st.sampled_from(
    [b"nan", b"1e999", b"-", b'"', b"\n", b",", b"null", b"[]", b"0", b"/"]
)


@st.composite
def damaged(draw, seeds):
    data = bytearray(draw(st.sampled_from(seeds)))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, min(len(data), 1500)))
        data[start : start + draw(st.sampled_from([0, 1, 4, 30, 10**6]))] = draw(SPLINTERS)
    return bytes(data)


@settings(max_examples=600)
@given(st.binary() | damaged(SEEDS))
def test_no_bytes_raise_anything_but_an_input_error(data):
    try:
        assert loaded(data).scenario.depot.point == RICHMOND
    except InputError as error:
        assert str(error).startswith("list.csv")


@settings(max_examples=500)
@given(st.binary() | damaged([b"from,to,miles,minutes\nD,8,1,2\n8,D,3,4\n", b",D,8\nD,0,1.5\n8,2,0\n"]))
def test_no_matrix_raises_anything_but_an_input_error(data):
    try:
        assert loaded(CLEAN, matrix=source(data, "roads.csv")).scenario.roads.miles.min() >= 0
    except InputError as error:
        assert str(error).startswith("roads.csv")


@pytest.mark.parametrize("header", ["Cust #", "Customer#", "#", "#id"])
def test_a_number_sign_marks_the_id(tmp_path, header):
    (tmp_path / "sites.csv").write_text(f"{header},name,lat,lon\n007,Ashland,37.7,-77.5\n")
    assert read(tmp_path / "sites.csv", depot=(37.5, -77.4)).customers[0].id == "007"
