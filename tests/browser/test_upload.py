import pytest
from playwright.sync_api import expect

from sample_data import FOLDER
from tests.browser.driver import Server
from tests.reading.places.geocoding_server import serving
from tests.reading.tables.files import xlsx

ORDERS = """Order,<b>Kunde</b>,Street,ZIP,Colli,Remarks
A1,北京,900 E Broad St,23219,4,ring twice
A2,Ashland,1 Unknown St,23005,2,
"""


@pytest.fixture(scope="module")
def geocoder():
    with serving() as running:
        yield running


@pytest.fixture(scope="module")
def server(browser, geocoder, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("uploads"), FOLDER / "richmond_20.txt", "--geocoder", geocoder.url) as running:
        yield running


def upload(tab, path, content):
    path.write_bytes(content)
    tab.upload(path)
    return tab.page.get_by_role("dialog")


def test_addresses_are_placed_offline_and_sent_only_when_asked(tab, geocoder, tmp_path):
    dialog = upload(tab, tmp_path / "orders.csv", ORDERS.encode("gbk"))
    tab.sees("2 sites placed at the middle of a US ZIP code")
    tab.sees("<b>Kunde</b>")
    tab.unfold("More choices")
    tab.enter("Encoding", "GBK")
    tab.sees("北京 · Ashland")
    tab.enter("Role of column 6", "Name")
    tab.sees("name from Remarks")
    tab.enter("Depot", "Petersburg, VA")
    tab.sees("middle of Petersburg VA")
    assert geocoder.asked == []

    dialog.get_by_text("Look up the streets").click()
    tab.sees("1 site placed by Nominatim")
    tab.button("Open 3 sites").click()
    tab.until("scene.sites.length == 3")
    assert (tab.site("A1")["name"], len(geocoder.asked)) == ("ring twice", 2)


def test_a_sheet_a_system_a_depot_row_and_then_a_fleet_table(tab, tmp_path):
    header, yard, mill = ["id", "x", "y"], ["Y", 285_000, 4_157_000], ["M", 290_000, 4_180_000]
    dialog = upload(tab, tmp_path / "week.xlsx", xlsx(Monday=[header, yard], Tuesday=[header, yard, mill]))
    tab.sees("look like projected coordinates")
    tab.unfold("More choices")
    tab.type("Coordinate system", "UTM 18N")
    tab.sees("Open 1 site")
    tab.enter("Sheet", "Tuesday")
    tab.sees("Open 2 sites")
    tab.enter("Depot", "Y")
    tab.button("Open 2 sites").click()
    tab.until("scene.sites.length == 2")
    assert tab.site("Y")["kind"] == "depot"

    upload(tab, tmp_path / "fleet.csv", b"type,count,range_miles\nvan,2,120\ntruck,1,300\n")
    tab.sees("Use 2 vehicle types")
    tab.button("Use 2 vehicle types").click()
    expect(dialog).to_have_count(0)


def test_the_station_exports_chargers_get_a_power_and_a_connector(tab, data):
    tab.upload(data / "files" / "afdc_va_md_dc.csv")
    tab.enter("Fuel", "ELEC")
    tab.unfold("Connectors and powers")
    tab.type("DC fast (kW)", 150)
    tab.sees("DC fast at 150 kW")
    tab.enter("Connectors", "CHADEMO")
    tab.sees("without the chosen connectors")
    tab.keyed_button("accept upload").click()
    tab.sees("The vehicle is electric")
