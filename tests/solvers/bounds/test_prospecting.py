import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from gvrp_core import Progress, check, read, solve
from gvrp_core.solvers.bounds.relaxing.relaxation import Relaxation
from gvrp_core.solvers.bounds.routes import NO_ROUTES, first_of_each
from gvrp_core.solvers.compiling import COMPILER, Part
from gvrp_core.solvers.prospecting import prospector
from gvrp_core.solvers.prospecting.shortlists import Shortlist
from sample_data import STRAIGHT_SAMPLE
from tests.solvers.bounds.test_truth import busy_day, poor_plan


@pytest.fixture
def prospectors(monkeypatch):
    made, make = [], prospector.Prospector
    monkeypatch.setattr(prospector, "Prospector", lambda *given: made.append(make(*given)) or made[-1])
    return made


@pytest.fixture
def covers_alone(monkeypatch):
    """Nothing else improves the best plan, so no race decides what is left for a cover to find."""
    monkeypatch.setattr("gvrp_core.solvers.methods.search.population.Population._take", lambda *_: None)
    monkeypatch.setattr("gvrp_core.solvers.methods.search.recombining.Recombiner.next_job", lambda _: None)


def searched_until(is_over, scenario, **settings):
    """The clock is only there to allow long jobs."""
    progress = Progress(lambda news: is_over() and progress.cancel())
    return solve(scenario, progress=progress, **{"seconds": 300, "threads": 2} | settings).plan


@pytest.mark.parametrize("seed", range(3))
def test_covers_serve_everyone_once_and_lead_from_a_poor_plan_to_the_optimum(seed, monkeypatch):
    monkeypatch.setattr("gvrp_core.solvers.prospecting.shortlists.LEAST_REGION", 5)
    scenario, random = busy_day(seed), np.random.default_rng(0)
    relaxation = Relaxation(scenario, poor_plan(scenario), lambda: False)
    shortlist, plan = Shortlist(relaxation, NO_ROUTES, lambda: False), relaxation.planned_routes()
    for _ in range(30):
        if better := shortlist.improved(plan, random):
            assert (better.visits(relaxation.nodes)[1:].sum(axis=1) == 1).all()
            assert better.costs.sum() < plan.costs.sum()
            plan = better
    assert plan.costs.sum() / relaxation.scale == pytest.approx(solve(scenario, improve="exact").plan.miles)


def test_a_cover_finds_the_packing_that_annealing_misses_on_richmond(covers_alone, monkeypatch):
    scenario, covers, take = read(STRAIGHT_SAMPLE), [], prospector.Prospector._take_cover

    def noted(self, plan, tours):
        covers.append(self._run.problem.priced(tours))
        take(self, plan, tours)

    def found():
        return any(cover.served == 108 and cover.miles < 6240 for cover in covers)

    monkeypatch.setattr(prospector.Prospector, "_take_cover", noted)
    plan = searched_until(lambda: found() or len(covers) > 100, scenario)
    assert found()
    assert check(scenario, plan).served == 108 and plan.miles < 6240


def test_by_time_and_with_a_reserve_the_search_can_drive_a_cover_at_its_price(covers_alone, monkeypatch):
    scenario = read(STRAIGHT_SAMPLE).with_rules(objective="time").with_fleet(reserve_percent=5)
    prices, improved = [], Shortlist.improved
    costs, driven, take = [], [], prospector.Prospector._take_cover
    monkeypatch.setattr(Shortlist, "improved", lambda *given: costs.append(improved(*given)) or costs[-1])

    def noted(self, plan, tours):
        if tours:
            prices.append(costs[-1].costs.sum() / self._scale)
            driven.append(self._run.problem.priced(tours).cost)
        take(self, plan, tours)

    monkeypatch.setattr(prospector.Prospector, "_take_cover", noted)
    searched_until(lambda: driven or len(costs) > 2000, scenario)
    assert driven and driven == pytest.approx(prices, rel=1e-4)


def test_a_long_search_lists_again(monkeypatch):
    lists, barren = [], SimpleNamespace(add=lambda more: None, improved=lambda plan, random: None)
    monkeypatch.setattr(prospector, "Shortlist", lambda *given: lists.append(given) or barren)
    monkeypatch.setattr(prospector, "COVERING_SHARE", 0)
    searched_until(lambda: len(lists) > 1, read(STRAIGHT_SAMPLE))
    assert len(lists) > 1


@pytest.mark.parametrize(
    ("change", "settings", "expected"),
    [
        ({}, {}, 1),
        ({}, {"iterations": 10**9}, 0),
        ({}, {"seconds": 1}, 0),
        ({"balance_percent": 5}, {}, 0),
        ({"objective": "vehicles"}, {}, 0),
    ],
)
def test_only_a_plain_search_with_time_on_its_clock_prospects(prospectors, change, settings, expected):
    looks = itertools.count()
    searched_until(lambda: next(looks) > 3, read(STRAIGHT_SAMPLE).with_rules(**change), **settings)
    assert len(prospectors) == expected


def test_a_page_searches_on_while_the_bound_compiles(prospectors, monkeypatch):
    scenario, begun, looks = read(STRAIGHT_SAMPLE), [], itertools.count()
    solve(scenario, iterations=1)
    monkeypatch.setattr(COMPILER, "enabled", True)
    monkeypatch.setattr(COMPILER, "begin", begun.append)
    monkeypatch.setattr(Part, "is_compiled", property(lambda part: part.kind != "bounds"))
    assert searched_until(lambda: next(looks) > 3, scenario).served == 108
    assert (prospectors, begun[-1].kind) == ([], "bounds")


def test_rows_that_differ_only_in_zeros_are_told_apart():
    rows = np.array([[1, 0, 0], [0, 0, 0], [0, 1, 0], [1, 0, 0], [0, 0, 1], [0, 0, 0], [256, 0, 0]], np.int16)
    assert sorted(first_of_each(rows)) == [0, 1, 2, 4, 6]
