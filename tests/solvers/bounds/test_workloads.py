from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from gvrp_core import Fleet, Kind, Rules, Scenario
from gvrp_core.model import Roads
from gvrp_core.solvers.bounds.pricing.labeller import Labeller
from gvrp_core.solvers.bounds.pricing.memories import Memories
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Relaxation
from gvrp_core.solvers.bounds.routes import Routes
from gvrp_core.solvers.bounds.tree import Tree
from gvrp_core.solvers.bounds.workloads import Workloads
from gvrp_core.travel.tables import travel_between
from tests.scenarios import at
from tests.solvers.bounds.test_truth import poor_plan

SHIFT, SERVICE = 300, 35


def root_of(scenario, monkeypatch):
    """The tree after its first branch, with only the cuts on visits, and the loads that it learned."""
    seen, learn = [], Workloads.learn
    monkeypatch.setattr(Workloads, "learn", lambda self, *given: seen.append(self) or learn(self, *given))
    monkeypatch.setattr("gvrp_core.solvers.bounds.tightening.Tightener.add_cuts", lambda *_: False)
    monkeypatch.setattr("gvrp_core.solvers.bounds.tightening.NARROW_GAP", 0)
    monkeypatch.setattr("gvrp_core.solvers.bounds.tree.GREAT_SPLIT", np.inf)
    relaxation = Relaxation(scenario, poor_plan(scenario), lambda: False)
    tree = Tree(relaxation, lambda: False, lambda routes: None)
    tree.grow()
    return tree, seen[0].loads[:, relaxation.vehicle_loads().shape[1] :]


def town(spots):
    sites = at(Kind.DEPOT, "D", 0), *(at(Kind.CUSTOMER, f"C{n}", *spot) for n, spot in enumerate(spots))
    return Scenario(sites, Fleet(1000, speed_mph=60, shift_minutes=SHIFT, service_minutes=SERVICE), Rules(1.0))


def on_roads(scenario, miles):
    return replace(scenario, roads=Roads(tuple(f"{site.kind}:{site.id}" for site in scenario.sites), miles))


def test_three_far_customers_of_whom_a_shift_fits_two_need_two_vehicles_and_not_one_and_a_half(monkeypatch):
    tree, loads = root_of(town([(100, 0), (100, 1), (101, 0)]), monkeypatch)
    assert loads[1:, 0] == pytest.approx([0.5] * 3, abs=1e-3)
    assert tree.bound > 0.99 * PLAN_COST


@pytest.mark.parametrize("seed", range(3))
def test_no_route_collects_more_than_a_vehicle_on_uneven_roads(seed, monkeypatch):
    random = np.random.default_rng(seed)
    plain = town(random.normal((55, 0), 14, (10, 2)).tolist())
    miles = travel_between(plain, plain.sites, plain.sites).miles * random.uniform(0.6, 1.8, (11, 11))
    _, loads = root_of(on_roads(plain, miles), monkeypatch)
    collected = []
    for size in range(1, 7):
        stops = np.pad(np.array(list(permutations(range(1, 11), size))), ((0, 0), (1, 1)))
        fits = miles[stops[:, :-1], stops[:, 1:]].sum(axis=1) + SERVICE * size <= SHIFT
        collected += loads[stops[fits]].sum(axis=1).ravel().tolist()
    assert 0.99 < max(collected) <= 1


@pytest.mark.parametrize(("miles_from_the_fourth", "vehicles"), [(100, 2), (10, 1)])
def test_a_short_cut_through_another_customer_saves_a_group_its_second_vehicle(miles_from_the_fourth, vehicles):
    plain = town([(100, 0), (100, 1), (101, 0), (-10, 0)])
    miles = travel_between(plain, plain.sites, plain.sites).miles.copy()
    miles[4, 1] = miles_from_the_fourth
    scenario = on_roads(plain, miles)
    relaxation = Relaxation(scenario, poor_plan(scenario), lambda: False)
    labeller = Labeller(relaxation.graphs, Memories(relaxation.apart, relaxation.everyone, 3), lambda: False)
    workloads = Workloads(relaxation, labeller, np.ones((1, 5, 5), bool), relaxation.everyone, lambda: False)
    used = Routes.of([0] * 4, [200, 200, 200, 20], [[1, 2], [2, 3], [1, 3], [4]])
    workloads.learn(used, used, np.array([0.5, 0.5, 0.5, 1]), np.array([0, 100, 100, 100, 20]), 9)
    assert max(np.ceil(workloads.loads[1:4].sum(axis=0).max()), 1) == vehicles
