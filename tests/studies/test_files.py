"""A study as a table, as JSON and as a brief."""

import json
import math
import re
from dataclasses import replace
from html import escape

import pytest
from typer.testing import CliRunner

from gvrp_core import Kind, compare, outage, site, solve, sweep, transition, write
from gvrp_core.cli import app
from gvrp_core.writing import findings
from tests.scenarios import at, on_a_line
from tests.studies.cases import BATTERY, stations, two_diesels, with_a_detour

HOSTILE = "<script>alert(1)</script> & co"


@pytest.fixture(scope="module")
def scenario():
    named = [replace(each, id=f"{each.id} {HOSTILE}", name=HOSTILE) for each in with_a_detour().sites]
    return replace(with_a_detour(cost_per_mile=2), sites=named, name=HOSTILE).with_rules(objective="cost")


def test_the_objective_comes_after_the_usual_columns_and_keys(scenario):
    siting = site(scenario, 1, stations(S=50), seconds=0.3)
    header, (row,) = findings.sheet(siting)
    assert dict(zip(header[-6:], row[-6:], strict=True)) == {
        "miles_saved": 20,
        "served": 1,
        "miles": 120,
        "remark": "",
        "cost_saved": 40,
        "cost": 240,
    }
    document = json.loads(findings.write(siting, ".json"))
    assert (document["objective"], document["saved"], document["noise"]) == ("cost", pytest.approx(40), 0)
    header, (row, _) = findings.sheet(outage(siting.change.variant.scenario, seconds=0.1))
    assert dict(zip(header[-3:], row[-3:], strict=True)) == {"extra_miles": 20, "remark": "", "extra_cost": 40}


def test_the_methods_are_ranked_by_the_objective():
    scenario = on_a_line([10], cost_per_mile=1).with_rules(objective="cost")
    results = [solve(scenario.with_fleet(fixed_cost=cost), improve="none") for cost in (0, 5)]
    header, rows = findings.methods_sheet(results)
    assert [(row[header.index("above_best_percent")], row[-1]) for row in rows] == [(0, 20), (25, 25)]


@pytest.mark.parametrize(
    "study",
    [
        lambda scenario: compare(scenario, scenario.with_sites(stations(S=50)), seconds=0.1),
        lambda scenario: site([scenario] * 2, 1, [at(Kind.STATION, HOSTILE, 50)], station_cost=1000, seconds=0.3),
        lambda scenario: site(scenario, 1, stations(useless=-50), seconds=0.1),
        lambda scenario: outage(scenario, seconds=0.1),
        lambda scenario: outage(scenario.with_fleet(range_miles=500), seconds=0.1),
        lambda scenario: sweep(scenario, "range", [50, 100, math.inf], seconds=0.1),
        lambda scenario: transition(
            scenario.with_types(
                [replace(scenario.fleet, vehicles=1), replace(scenario.fleet, name=HOSTILE, range_miles=9)]
            ),
            *("vehicle", HOSTILE),
            seconds=0.2,
        ),
    ],
)
def test_a_brief_has_the_studys_figures_and_keeps_text_as_text(scenario, study):
    finding = study(scenario)
    brief = findings.write(finding, ".html").decode()
    assert escape(finding.sentence) in brief
    assert escape(HOSTILE) in brief
    assert not re.search("<script|https?:", brief)
    header, rows = findings.sheet(finding)
    for row in rows:
        for name, cell in zip(header, row, strict=True):
            if isinstance(cell, float) and name not in findings.brief.LEFT_OUT_OF_PRINT:
                assert f">{cell:,.2f}</td>" in brief


def test_the_command_line_takes_days_costs_and_a_transition(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, each in {"day": with_a_detour(cost_per_mile=1, **BATTERY), "fleet": two_diesels()}.items():
        write(solve(each, improve="none"), f"{name}.json")
    (tmp_path / "places.csv").write_text("id,lat,lon\nS,0,0.72\n")

    def written(line):
        assert CliRunner().invoke(app, f"{line} --seconds 0.4 --out study.json --out study.html").exit_code == 0
        return json.loads((tmp_path / "study.json").read_text())

    siting = written("site day.json day.json --candidates places.csv --station-cost 50kW=30,000 --station-price 0")
    assert [*(day["saved"] for day in siting["days"]), siting["payback"]["years"]] == pytest.approx([20, 20, 6])
    assert (siting["added"][0]["power_kw"], siting["added"][0]["price"]) == (50, 0)
    assert written("sweep fleet.json --vary vehicles --type van --values 0,1")["type"] == "van"
    assert written("transition fleet.json --from diesel --to van")["holding_back"][0]["id"] == "C2"


def test_the_command_line_sites_for_each_day_of_a_list(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    orders = "A,customer,120,0,Mon\nB,customer,121,0,Mon\n" + "".join(
        f"C,customer,-120,0,{day}\n" for day in ("Mon", "Tue", "Wed")
    )
    (tmp_path / "week.csv").write_text(f"id,kind,x,y,day\nD,depot,0,0,\n{orders}")
    (tmp_path / "places.csv").write_text("id,x,y\neast,80,0\nwest,-80,0\n")

    def written(days):
        line = f"site week.csv --planar --range 100 --candidates places.csv --seconds 1 --out study.json {days}"
        assert CliRunner().invoke(app, line).exit_code == 0
        return json.loads((tmp_path / "study.json").read_text())

    week = written("")
    assert (week["added"][0]["id"], [day["gained"] for day in week["days"]]) == ("west", [["C"]] * 3)
    assert written("--day Mon")["added"][0]["id"] == "east"
