"""The What if and Methods pages, and several visitors at once."""

from html import escape

from playwright.sync_api import expect

from gvrp_core import solve, write
from tests.studies.cases import with_a_detour
from tests.studies.test_night import CHEAP_AFTER_MIDNIGHT, planned

DAYS = {"Mon": -80.1, "Tue": -80.2}  # longitudes, beyond half a tank from the depot


def test_ask_for_a_station_add_it_and_read_the_comparison(tab):
    tab.go("What if")
    tab.button("Find the best places").click()
    tab.sees("A first look")
    tab.sees("With 1 new station")
    tab.until("scene.values?.length > 5", "study-map")
    tab.button("Add to the scenario").click()
    tab.sees("routes differ")
    tab.sees("4 more customers are served")
    expect(tab.figure("Served")).to_have_text("110 of 110")
    symbols = [{site["symbol"] for site in tab.scene(key)["sites"]} for key in ("base-map", "variant-map")]
    assert ("unserved" in symbols[0], "new" in symbols[1], "unserved" in symbols[1]) == (True, True, False)
    assert "Served,106,110,4" in tab.download("Table as CSV").read_text()


def test_outages_and_a_sweep(tab):
    tab.go("What if")
    tab.page.get_by_text("Outages").click()
    tab.sees("Shows what is lost")
    tab.type("Time (s)", 2)
    tab.button("Close each station in turn").click()
    tab.sees("of 8 stations matter")
    tab.go("Plan")
    tab.solved()
    tab.go("What if")
    expect(tab.page.get_by_label("Time (s)", exact=True)).to_have_value("2")
    tab.type("Time (s)", 600)
    tab.button("Close each station in turn").click()
    tab.sees("Solving with every station open")
    tab.button("Keep best").click()
    tab.sees("Stopped early")
    tab.page.get_by_text("Sweeps").click()
    tab.type("Values (miles)", "200, 400")
    tab.type("Time (s)", 2)
    tab.button("Run").click()
    tab.sees("The plan with a range of 200 miles")
    tab.button("400").click()
    tab.sees("The plan with a range of 400 miles")
    tab.type("Shift (h)", 10)
    tab.sees("Out of date")


def test_from_the_sample_to_the_brief_of_a_transition(tab):
    tab.choose("Open a sample", "Richmond, 20 customers")
    tab.until("scene.sites.length == 25 && scene.settled")
    tab.go("What if")
    tab.page.get_by_text("Transition").click()
    tab.sees("Replaces 0, 1, 2")
    tab.type("Time (s)", 2)
    tab.button("Plan each mix").click()
    tab.sees("can change from vehicle to Electric van")
    tab.until("scene.routes.length > 0", "study-map")
    answer = tab.page.locator(".callout.answer").inner_text()
    assert escape(answer) in tab.download("Brief to print").read_text()


def test_the_methods_are_compared(tab):
    tab.choose("Open a sample", "Richmond, 20 customers")
    tab.until("scene.sites.length == 25 && scene.settled")
    tab.go("Methods")
    tab.button("Compare methods").click()
    assert len(tab.download("Table as CSV").read_text().splitlines()) == 6
    tab.button("Run the experiment").click()
    expect(tab.page.get_by_test_id("stVegaLiteChart")).to_have_count(3)


def test_three_visitors_queue_and_a_closed_tabs_job_ends(tab, visit):
    tab.unfold("More about the method")
    tab.type("Time limit (s)", 600)
    tab.sees("Out of date")
    tab.button("Solve").click()
    tab.sees("Searching")
    others = [visit() for _ in range(2)]
    for hours, other in enumerate(others, start=6):
        other.type("Shift (h)", hours)
        other.until("scene.revision == 2")
    tab.context.close()
    for hours, other in enumerate(others, start=6):
        other.solved()
        assert other.figure("Longest shift").inner_text().startswith((f"{hours - 1} h", f"{hours} h"))


def test_from_a_list_of_days_to_one_station_for_them_all(tab, tmp_path):
    orders = [f"{day}{n},customer,{37.3 + n / 5},{lon},{day}" for day, lon in DAYS.items() for n in range(3)]
    (tmp_path / "week.csv").write_text("\n".join(["id,kind,lat,lon,day", "D,depot,37.5,-77.4,", *orders]))
    tab.upload(tmp_path / "week.csv")
    tab.sees("day (Monday)")
    tab.button("Open 4 sites").click()
    tab.until("scene.sites.length == 4 && scene.settled")
    tab.choose("Day", "Tuesday")
    tab.until("scene.sites.some(site => site.id == 'Tue0') && scene.settled")
    tab.page.reload()
    tab.solved()
    tab.go("What if")
    tab.type("Time (s)", 3)
    tab.button("Find the best places").click()
    tab.sees("6 more orders can be served")
    brief = tab.download("Brief to print").read_text()
    assert all(f"week, {day}" in brief for day in ("Monday", "Tuesday"))


def test_each_candidate_can_have_its_own_cost(tab, tmp_path):
    write(solve(with_a_detour(cost_per_mile=1), improve="none"), tmp_path / "day.json")
    (tmp_path / "places.csv").write_text("id,lat,lon\nDear,0,0.72\nCheap,0,0.73\n")
    tab.upload(tmp_path / "day.json")
    tab.until("scene.sites.length == 3 && scene.settled")
    tab.go("What if")
    tab.type("Time (s)", 2)
    tab.button("Candidates").click()
    tab.upload(tmp_path / "places.csv", within="stPopoverBody")
    tab.sees("places.csv")
    for costs, answer in ("Dear = much", "Costs that differ:"), ("Dear = 90,000\nCheap = 30,000", "1. Cheap"):
        tab.page.keyboard.press("Escape")
        tab.button("Station").click()
        tab.page.get_by_role("textbox", name="Costs that differ").fill(costs)
        tab.page.keyboard.press("Control+Enter")
        tab.button("Find the best places").click()
        tab.sees(answer)
    tab.sees("pays back in 6 years")


def test_the_depot_schedules_the_night_under_a_tariff(tab, tmp_path):
    write(planned(), tmp_path / "day.json")
    (tmp_path / "tariff.csv").write_text(CHEAP_AFTER_MIDNIGHT)
    tab.upload(tmp_path / "day.json")
    tab.until("scene.sites.length == 3 && scene.settled")
    tab.go("What if")
    tab.page.get_by_test_id("stMain").get_by_text("Depot", exact=True).click()
    tab.type("Charger (kW)", 20)
    tab.button("Tariff").click()
    tab.upload(tmp_path / "tariff.csv", within="stPopoverBody")
    tab.sees("tariff.csv")
    tab.page.keyboard.press("Escape")
    tab.button("Schedule").click()
    tab.sees("1 charger of 20 kW and a peak of 20 kW, for 12.00 a working day")
    assert tab.page.locator("img.drawing").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
