"""The main job, from a file to a download."""

import csv

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from gvrp_core import check, read, solve
from gvrp_core.reading.loading import read_plan
from sample_data import FOLDER
from tests.browser.driver import TILE_HOST, Server
from tests.road_network import PLACES
from tests.writing.test_writing import NAMES


@pytest.mark.filterwarnings("ignore::gvrp_core.InputWarning")
def test_from_an_upload_to_a_route_csv(tab):
    tab.upload(FOLDER / "richmond_20.txt")
    tab.sees("not enforced")
    tab.until("scene.sites.length == 25 && scene.settled")
    tab.choose("First plan", "Nearest first (Greedy)")
    tab.choose("Improvement", "Tabu search")
    tab.type("Tabu iterations", 200)
    tab.sees("Out of date")
    tab.button("Solve").click()
    tab.sees("of 200.")
    start, end = max(tab.solved()["routes"][1]["legs"][1:-1], key=lambda leg: abs(leg[0][0] - leg[1][0]))
    tab.click_map([(a + b) / 2 for a, b in zip(start, end, strict=True)])
    tab.sees("Fuel never falls below")
    expect(tab.map().locator(".stop-number span").first).to_be_visible()

    with tab.download("Route CSV").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    plan = solve(read(FOLDER / "richmond_20.txt"), construct="greedy", improve="tabu", iterations=200).plan
    assert [row["id"] for row in rows] == [stop.id for route in plan.routes for stop in route.stops]
    assert sum(float(row["leg_miles"]) for row in rows) == pytest.approx(plan.miles)
    assert min(float(row["fuel_on_arrival_gal"]) for row in rows) >= 0


def test_a_route_can_be_picked_in_the_table(tab):
    expect(tab.page.locator(".st-key-routes td").first).to_be_attached()  # the grid has drawn
    tab.page.locator(".st-key-routes canvas").first.click(position={"x": 100, "y": 110}, force=True)
    tab.until("scene.picked == 3")
    tab.button("All routes").click()
    tab.until("scene.picked === null")


def test_a_solve_can_be_stopped_and_keeps_its_best(tab):
    tab.unfold("More about the method")
    tab.type("Time limit (s)", 500)
    tab.sees("Out of date")
    tab.button("Solve").click()
    tab.sees("Searching")
    tab.button("Keep best").click()
    assert tab.solved()["routes"]


def test_bad_input_is_named_and_the_scenario_stays(tab, tmp_path):
    (tmp_path / "broken.txt").write_bytes(bytes(range(200)))
    tab.upload(tmp_path / "broken.txt")
    tab.sees("broken.txt: This is a binary file")
    tab.type("Range (mi)", -5)
    tab.sees("The range must be more than zero")
    expect(tab.page.get_by_label("Range (mi)", exact=True).last).to_have_value("240")
    expect(tab.figure("Served")).to_have_text("106 of 110")


def test_names_stay_text_on_the_page_and_the_map(tab, tmp_path):
    rows = [["kind", "name", "lat", "lon"], ["depot", "D", 37, -78]]
    rows += [["customer", name, 37 + number / 10, -77] for number, name in enumerate(NAMES)]
    with (tmp_path / "**x** {{7}}.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows(rows)
    tab.upload(stream.name)
    tab.button("Open 10 sites").click()
    tab.until("scene.sites.length == 10 && scene.settled")
    tab.sees("**x** {{7}}")
    assert [site["name"] for site in tab.scene()["sites"][1:]] == NAMES
    tab.page.mouse.move(*tab.pixel([37, -77]))
    expect(tab.map().locator(".leaflet-tooltip > div > b")).to_have_text("<b>x</b>")


def test_from_the_hospitals_and_the_station_export_to_a_workbook(tab, data, tmp_path):
    tab.upload(data / "files" / "hifld_hospitals_va_md_dc.csv")
    tab.button("Open 230 sites").click()
    tab.until("scene.sites.length == 230")
    tab.upload(data / "files" / "afdc_va_md_dc.csv")
    tab.sees("several fuels")
    tab.choose("Fuel", "CNG")
    tab.sees("13 of 38 CNG stations")
    tab.button("Add 13 stations").click()
    tab.until("scene.sites.length == 243")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    tab.click_map([37.54, -77.43])
    tab.solved()

    (saved := tmp_path / "plan.json").write_bytes(tab.download("Scenario and plan").read_bytes())
    profile = check(read(saved), read_plan(saved))
    with tab.download("Excel workbook").open("rb") as stream:
        book = load_workbook(stream)
    assert read(saved).depot.point == pytest.approx((37.54, -77.43), abs=0.03)
    assert sum(cell.value == "customer" for cell in book["Stops"]["E"]) == profile.served > 150
    assert book["Unserved"].max_row - 1 == 230 - profile.served


def test_tiles_are_asked_for_with_a_referrer_and_are_credited(tab):
    referrers, tile = [], b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'

    def answer(route):
        referrers.append(route.request.headers.get("referer"))
        route.fulfill(body=tile, content_type="image/svg+xml")

    tab.context.route(f"https://{TILE_HOST}/**", answer)
    tab.map().evaluate("gvrp.view.map.setZoom(10, {animate: false}); 0")
    expect(tab.map().get_by_role("link", name="OpenStreetMap contributors")).to_be_visible()
    assert set(referrers) == {tab.page.evaluate("location.origin + '/'")}


def test_the_report_prints_a_page_a_route(tab, tmp_path):
    routes, page = len(tab.scene()["routes"]), tab.context.new_page()
    page.set_content(tab.download("Report").read_text())
    page.pdf(path=tmp_path / "report.pdf")
    pages = (tmp_path / "report.pdf").read_bytes().count(b"/Type /Page\n")
    assert routes < pages <= routes + 3


def test_a_route_goes_around_the_bay_on_a_real_road_server(visit, osrm_url, tmp_path):
    rows = [
        f"{kind},{PLACES[place][0]},{PLACES[place][1]}\n" for kind, place in (("depot", "WEST"), ("customer", "EAST"))
    ]
    (tmp_path / "bay.csv").write_text("kind,lat,lon\n" + "".join(rows))
    with Server(tmp_path, tmp_path / "bay.csv", "--osrm", osrm_url) as server:
        tab = visit(server.url)
        (route,) = tab.solved()["routes"]
        assert list(PLACES["NE"]) in route["legs"][0]
        assert float(tab.figure("Miles").inner_text()) == pytest.approx(104.6, abs=1)
        tab.sees("On a road server")


def test_a_first_launch_shows_the_saved_plan_while_the_solver_compiles(visit, tmp_path):
    with Server(tmp_path, GVRP_CACHE=str(tmp_path / "cache")) as server:
        tab = visit(server.url)
        assert tab.scene()["routes"]
        tab.solved()
        tab.sees("Saved plan, checked on opening")
        tab.sees("Compiling the solver")
        tab.page.locator(".st-key-routes canvas").first.click(position={"x": 100, "y": 110}, force=True)
        tab.sees("Fuel never falls below")
