from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from gvrp_core import Fleet, Kind, Rules, Scenario
from gvrp_core.model import Roads
from gvrp_core.solvers.bounds.relaxing.relaxation import PLAN_COST, Relaxation
from gvrp_core.solvers.bounds.tree import Tree
from gvrp_core.solvers.bounds.workloads import Workloads
from gvrp_core.travel.tables import travel_between
from tests.scenarios import at
from tests.solvers.bounds.test_truth import poor_plan

SHIFT, SERVICE = 300, 35


def root_of(scenario, monkeypatch):
    """The tree after its first branch, which may not split, and the loads that it learned."""
    seen, learn = [], Workloads.learn
    monkeypatch.setattr(Workloads, "learn", lambda self, *given: seen.append(self) or learn(self, *given))
    monkeypatch.setattr("gvrp_core.solvers.bounds.tightening.Tightener.add_cuts", lambda *_: False)
    monkeypatch.setattr("gvrp_core.solvers.bounds.tightening.NARROW_GAP", 0)
    relaxation = Relaxation(scenario, poor_plan(scenario), lambda: False)
    tree = Tree(relaxation, lambda: False, lambda routes: None)
    tree.grow()
    return tree, seen[0].loads[:, relaxation.vehicle_loads().shape[1] :]


def town(spots):
    sites = at(Kind.DEPOT, "D", 0), *(at(Kind.CUSTOMER, f"C{n}", *spot) for n, spot in enumerate(spots))
    return Scenario(sites, Fleet(1000, speed_mph=60, shift_minutes=SHIFT, service_minutes=SERVICE), Rules(1.0))


def test_three_far_customers_of_whom_a_shift_fits_two_need_two_vehicles_and_not_one_and_a_half(monkeypatch):
    tree, loads = root_of(town([(100, 0), (100, 1), (101, 0)]), monkeypatch)
    assert loads[1:, 0] == pytest.approx([0.5] * 3, abs=1e-3)
    assert tree.bound > 0.99 * PLAN_COST


@pytest.mark.parametrize("seed", range(3))
def test_no_route_collects_more_than_a_vehicle_where_a_way_through_a_customer_is_a_short_cut(seed, monkeypatch):
    random = np.random.default_rng(seed)
    plain = town(random.normal((55, 0), 14, (10, 2)).tolist())
    miles = travel_between(plain, plain.sites, plain.sites).miles * random.uniform(0.6, 1.8, (11, 11))
    _, loads = root_of(replace(plain, roads=Roads(tuple(f"{s.kind}:{s.id}" for s in plain.sites), miles)), monkeypatch)
    collected = []
    for size in range(1, 7):
        stops = np.pad(np.array(list(permutations(range(1, 11), size))), ((0, 0), (1, 1)))
        fits = miles[stops[:, :-1], stops[:, 1:]].sum(axis=1) + SERVICE * size <= SHIFT
        collected += loads[stops[fits]].sum(axis=1).ravel().tolist()
    assert 0.99 < max(collected) <= 1
