"""Editing on the map and in the table, and keeping the work."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Server

EMPTY_SPOT = [37.05, -78.6]
HAS_THE_STATION = "scene.sites.some(site => site.id == 'S9')"
VIEW = "[gvrp.view.map.getCenter(), gvrp.view.map.getZoom()]"


def add_station(tab):
    tab.map_button("+ Station")
    tab.click_map(EMPTY_SPOT)
    tab.until(HAS_THE_STATION)
    tab.map_button("Select")


def test_add_drag_rename_switch_off_delete_and_undo_keep_the_view(tab):
    tab.map().evaluate("gvrp.view.untouched = false; gvrp.view.map.setView([37.2, -78.4], 8, {animate: false}); 0")
    view = tab.map().evaluate(VIEW)
    add_station(tab)
    tab.solved()
    tab.sees("Since the edit")
    undo_box = tab.keyed_button("undo").bounding_box()
    expect(tab.figure("Served")).not_to_have_text("108 of 110")

    tab.drag(tab.site("S9")["spot"], [37.0, -78.9])
    tab.until("scene.sites.at(-1).spot[1] < -78.85")
    for act, condition in (
        (lambda: (name := tab.map().get_by_label("Name"), name.fill("Mine"), name.press("Enter")), "name == 'Mine'"),
        (lambda: tab.map_button("Switch off"), "symbol == 'off'"),
        (lambda: tab.map_button("Delete"), "id != 'S9'"),
    ):
        tab.click_map(tab.site("S9")["spot"])
        act()
        tab.until(f"scene.sites.at(-1).{condition}")
    assert tab.keyed_button("undo").bounding_box() == undo_box  # it stays put during a solve, or a click could miss
    tab.keyed_button("undo").click()
    tab.until("scene.sites.at(-1).symbol == 'off'")
    tab.keyed_button("redo").click()
    tab.until("scene.sites.at(-1).id != 'S9'")
    tab.solved()
    assert tab.map().evaluate(VIEW) == view


def test_from_an_empty_map_no_click_is_lost_or_doubled(tab):
    tab.button("New").click()
    tab.until("scene.sites.length == 0")
    tab.click_map([37.5, -77.5])
    tab.map_button("+ Customer")
    pixels = [tab.pixel([37.7, -78.6 + step / 4]) for step in range(6)]
    for pixel in pixels[:5]:
        tab.page.mouse.click(*pixel)
    tab.page.mouse.dblclick(*pixels[5])
    tab.until("scene.sites.length >= 7 && scene.settled")
    assert [site["id"] for site in tab.scene()["sites"]] == ["D", "C1", "C2", "C3", "C4", "C5", "C6"]


def test_without_solving_after_edits_the_plan_is_marked_out_of_date(tab):
    tab.unfold("More about the method")
    tab.page.get_by_text("Solve after each edit").click()
    expect(tab.page.get_by_label("Solve after each edit", exact=True)).not_to_be_checked()
    tab.drag(tab.site("D")["spot"], EMPTY_SPOT)
    tab.sees("Out of date: the scenario has changed")
    tab.until("scene.sites[0].spot[1] < -78.5")  # the map is drawn after the title
    assert tab.site("D")["spot"] == pytest.approx(EMPTY_SPOT, abs=0.03)


def test_the_table_takes_a_paste(tab):
    tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.page.get_by_text("Edit the sites in a table").click()
    grid = tab.page.locator("[data-testid=stForm] .dvn-scroller")
    cells = tab.page.locator("[data-testid=stForm] td")  # the grid is a canvas, with these for screen readers
    expect(cells.first).to_be_attached()
    grid.click(position={"x": 80, "y": 88})
    tab.page.evaluate("navigator.clipboard.writeText('X1\\tPasted\\tstation\\t37,2\\t79 W')")
    expect(cells.and_(tab.page.locator(":focus"))).to_be_attached()
    tab.page.keyboard.press("Control+V")
    tab.press_until("Apply changes", "scene.sites.some(site => site.name == 'Pasted')")  # no sign shows the paste
    assert tab.site("X1")["spot"] == [37.2, -79]


def test_edits_survive_a_refresh_and_a_restart_and_stay_private(tab, visit, server):
    add_station(tab)
    tab.solved()
    miles = tab.figure("Miles").inner_text()
    tab.page.reload()
    expect(tab.figure("Miles")).to_have_text(miles)
    tab.until(HAS_THE_STATION)
    server.stop()
    server.start()
    tab.page.reload()
    expect(tab.figure("Miles")).to_have_text(miles)
    tab.until(HAS_THE_STATION)
    assert visit().site("S9") is None


def test_work_that_a_sample_replaced_comes_back_after_a_refresh(tab):
    add_station(tab)
    tab.choose("Open a sample", "Richmond, 20 customers")
    tab.until("scene.sites.length == 25 && scene.settled")
    tab.page.reload()
    tab.solved()
    tab.keyed_button("undo").click()
    tab.until("scene.sites.length > 100")
    assert tab.site("S9")


def test_a_saved_scenario_reopens_in_another_tab_and_can_be_deleted(tab, visit, server):
    add_station(tab)
    tab.solved()
    tab.button("Save").click()
    tab.type("Name", "../West: plan")
    tab.button("Save scenario").click()
    tab.sees("Saved as ../West: plan")
    other = visit()
    other.solved()
    other.choose("Open a sample", "Saved: ../West: plan")
    other.until(HAS_THE_STATION)
    expect(other.figure("Miles")).to_have_text(tab.figure("Miles").inner_text())
    assert len(list(server.home.glob("scenarios/*"))) == 1
    other.button("Save").click()
    other.button("Delete the saved one").click()
    other.sees("Deleted the saved")
    assert list(server.home.glob("scenarios/*")) == []


def test_after_an_edit_the_page_says_that_it_is_still_improving_until_it_has_settled(visit, tmp_path):
    with Server(tmp_path) as server:
        tab = visit(server.url)
        tab.solved()
        add_station(tab)
        tab.sees("Still improving")
        expect(tab.page.get_by_text("Still improving")).to_have_count(0, timeout=120_000)
        tab.sees("Since the edit")
        assert "Traceback" not in server.log.read_text()
