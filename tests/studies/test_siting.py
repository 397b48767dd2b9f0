"""Where stations should go, what they sell, and whether they pay."""

import pytest
from hypothesis import given, settings

from gvrp_core import Charger, InputError, Kind, Progress, check, site, solve
from gvrp_core.geography.outlines import on_land
from gvrp_core.studies.chargers import suited
from gvrp_core.studies.effort import Effort
from gvrp_core.studies.lab import open_lab
from gvrp_core.studies.siting.builds import Build, Builder
from gvrp_core.studies.siting.narrowing import narrowed
from gvrp_core.writing import findings
from tests.scenarios import at, on_a_line, random_scenarios
from tests.studies.cases import electric, holds_and_never_worsens, random_fleet, stations, with_a_detour


@settings(max_examples=15)
@given(random_scenarios(most_customers=12))
def test_each_suggested_station_helps(scenario):
    candidates = scenario.stations if scenario.roads else None
    if candidates != ():
        for suggestion in site(scenario.without_sites(scenario.stations), 2, candidates, seconds=0.4).suggestions:
            assert holds_and_never_worsens([suggestion.change.base, suggestion.change.variant])
            assert suggestion.change.variant.plan.beats(suggestion.change.base.plan)


@pytest.mark.parametrize("decoys", [0, 30])
def test_a_pair_that_helps_only_together_is_found(decoys):
    candidates = [at(Kind.STATION, f"at {miles}", miles) for miles in (90, 180, *range(-10, -10 - decoys, -1))]
    siting = site(on_a_line([10, 220]), 2, candidates, seconds=3)
    assert [{station.id for station in step.stations} for step in siting.suggestions] == [{"at 90", "at 180"}]
    assert site(on_a_line([10, 220]), 1, candidates, seconds=1).sentence.startswith("No new station helps")


def test_generated_stations_can_form_a_chain():
    siting = site(on_a_line([220]), 2, seconds=3)
    assert (len(siting.added), siting.change.variant.plan.served) == (2, 1)


def test_one_station_on_land_brings_in_the_samples_customers(sample):
    siting = site(sample, seconds=6)
    assert siting.change.gained
    assert on_land([value.station.point for value in siting.values] + [siting.added[0].point]).all()


def test_the_outlines_know_the_bay():
    assert on_land([(37.55, -77.46), (37.6, -76.1), (48.85, 2.35), (36, -70)]).tolist() == [True, False, True, False]


def test_a_siting_that_was_cut_short_does_not_claim_that_nothing_helps():
    progress = Progress()
    progress.cancel()
    assert "Give it more time" in site(on_a_line([10, 70]), progress=progress).sentence


def test_the_best_two_need_not_include_the_best_one():
    """A station between the clusters brings in the two near customers of each. One in a cluster brings in its three."""
    customers = [at(Kind.CUSTOMER, f"near {north}", 95, north) for north in (40, 41, -40, -41)]
    customers += [at(Kind.CUSTOMER, f"far {north}", 90, north) for north in (80, -80)]
    places = [at(Kind.STATION, name, 80, north) for name, north in (("between", 0), ("north", 55), ("south", -55))]
    scenario = on_a_line([]).with_sites(customers)
    assert [station.id for station in site(scenario, 1, places, seconds=0.5).added] == ["between"]
    siting = site(scenario, 2, places, seconds=2)
    assert ({station.id for station in siting.added}, siting.change.variant.plan.served) == ({"north", "south"}, 6)
    assert "The best set of 2 stations leaves out the best single one, between." in siting.notes


def test_a_pair_displaces_a_station_that_is_better_alone():
    siting = site(on_a_line([-120, -121, 220, 221, 222]), 2, stations(west=-90, A=90, B=180), seconds=2)
    assert [{station.id for station in each.stations} for each in siting.suggestions] == [{"A", "B"}]


def test_stations_are_generated_on_a_plane_for_a_real_fleet():
    scenario = random_fleet(3, "time")
    scenario = scenario.without_sites(scenario.stations[:2])
    siting = site(scenario, seconds=2)
    (new,) = siting.added
    assert (new.placement, new.fuel, new.power_kw, new.price) == ("planar", "ELEC", 150, 0.75)
    assert 200 <= min(new.point) <= max(new.point) <= 320
    assert holds_and_never_worsens([siting.change.base, siting.change.variant])
    assert siting.change.variant.plan.beats(siting.change.base.plan)


def test_a_new_charger_takes_time_at_the_power_asked_for():
    scenario = electric([100], far=(-90, {"power_kw": 50}))
    for power_kw, minutes in (None, 60), (150, 20):
        variant = site(scenario, 1, stations(S=80), station_power_kw=power_kw, seconds=0.3).change.variant
        assert check(variant.scenario, variant.plan).minutes == pytest.approx(200 + minutes, abs=0.01)


def test_the_default_charger_suits_the_fleet():
    assert suited(on_a_line([1], [2])) == Charger()
    assert suited(random_fleet(0, "miles")) == Charger("ELEC", 150, 0.25)
    assert suited(random_fleet(0, "miles"), Charger("DIESEL")) == Charger("DIESEL")
    assert suited(electric([1]).with_fleet(max_power_kw=80)) == Charger("ELEC", 80)


def test_a_candidate_keeps_what_it_states():
    places = [at(Kind.STATION, "gas", 85, fuel="CNG"), at(Kind.STATION, "own", 80, power_kw=22)]
    siting = site(electric([100]), 1, places, station_power_kw=150, station_price=0.5, seconds=0.3)
    assert [(new.id, new.fuel, new.power_kw, new.price) for new in siting.added] == [("own", "ELEC", 22, 0.5)]
    assert "Left out: 1 candidate whose fuel no vehicle takes." in siting.notes


def test_a_station_pays_back_or_none_is_advised():
    def siting(cost):
        return site(
            with_a_detour(cost_per_mile=1), 1, stations(S=50), station_cost=cost, years=10, days=250, seconds=0.3
        )

    cheap, dear = siting(30_000), siting(80_000)
    assert (len(cheap.added), cheap.payback) == (1, pytest.approx((30_000, 5_000, 6, 20_000)))
    assert cheap.sentence.endswith("Building costs 30,000 and saves 5,000 a year, so it pays back in 6 years.")
    assert (dear.added, dear.change.saved, dear.suggestions[0].payback.years) == ((), 0, pytest.approx(16))
    assert dear.sentence.startswith("Build none")


def test_building_stops_where_another_does_not_pay():
    scenario = on_a_line([60, -60], [70, -61], cost_per_mile=1, shift_minutes=150)
    siting = site(scenario, 2, stations(east=50, west=-50), station_cost=30_000, seconds=1)
    assert ([new.id for new in siting.added], len(siting.suggestions)) == (["east"], 2)
    assert siting.sentence.endswith("Another station does not pay.")


def test_customers_gained_get_no_price():
    siting = site(on_a_line([120], cost_per_mile=1), 1, stations(S=80), station_cost=10_000, seconds=0.3)
    assert (len(siting.added), siting.payback.years) == (1, None)
    assert "(C1)" in siting.sentence
    assert "only if the customers gained are worth 61,000 a year" in siting.sentence


def test_costs_choose_among_candidates_and_powers():
    scenario, places = with_a_detour(cost_per_mile=1), stations(best=50, cheap=62)
    assert site(scenario, 1, places, station_cost={"cheap": 1000, None: 30_000}, seconds=0.3).added[0].id == "cheap"
    scenario = electric([100], slow=(80, {"power_kw": 10})).with_fleet(cost_per_hour=30)
    siting = site(scenario, 1, stations(S=75), station_cost={50: 20_000, 150: 40_000, 350: 200_000}, seconds=0.5)
    assert (siting.added[0].power_kw, siting.payback.cost) == (150, 40_000)


def test_one_set_serves_several_days():
    days = [on_a_line([120, 121, -120]), on_a_line([-120]), on_a_line([-125, 10])]
    places = stations(east=80, west=-80)
    assert site(days[0], 1, places, seconds=0.3).added[0].id == "east"
    siting = site(days, 1, places, seconds=1)
    assert (siting.added[0].id, [len(day.gained) for day in siting.days]) == ("west", [1, 1, 1])
    assert "3 more orders" in siting.sentence
    assert [row[1] for row in findings.sheets_of(siting)["Days"].rows] == [1, 1, 1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"station_fuel": "CNG"}, "No vehicle could use a station that sells CNG"),
        ({"station_power_kw": 0}, "more than zero"),
        ({"station_cost": -1}, "cannot be negative"),
        ({"station_cost": {"T": 5}}, "T, which is not among the candidates"),
        ({"station_cost": {}}, "No cost is given for S"),
        ({"station_cost": 5, "days": 400}, "working days"),
        ({"years": 5}, "go with a station's cost"),
    ],
)
def test_a_bad_siting_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        site(electric([10]).with_fleet(fuel_price=1), 1, stations(S=5), **options)


def test_payback_needs_running_costs():
    with pytest.raises(InputError, match="running costs"):
        site(on_a_line([10]), station_cost=5)


def test_narrowing_finds_three_stations_that_help_only_together():
    """Each decoy brings in one customer alone, and so is chosen first. The chain brings in four."""
    decoys = [at(Kind.STATION, f"decoy {north}", 0, north) for north in (60, -60)] + stations(west=-60)
    lone = [at(Kind.CUSTOMER, f"C{north}", 0, north) for north in (90, -90)]
    scenario = on_a_line([-90, 300, 301, 302, 303], shift_minutes=2000).with_sites(lone)
    places = (*decoys, *stations(A=90, B=180, C=270))
    with open_lab([scenario.with_stations(places)], Effort(seconds=60), 60, None) as lab:
        builder, base = Builder(lab, [scenario], None), Build((), (solve(scenario, iterations=10),))
        greedy = builder.solved([base], [tuple((decoy,) for decoy in decoys)], 0.1)[1]
        best = narrowed(builder, base, greedy, places, 3, 2)
        assert (greedy.plans[0].served, best.plans[0].served) == (3, 4)
        assert {station.id for station in best.stations} == {"A", "B", "C"}
        assert narrowed(builder, base, best, places, 3, 1) is None
