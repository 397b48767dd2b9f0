from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gvrp_core import check, solve
from gvrp_core.solvers.methods.covers import OPTION, CoverSearch

CUSTOMERS = 5
EVERYONE = 2**CUSTOMERS - 1
ROUTES = st.lists(st.tuples(st.integers(1, EVERYONE), st.integers(0, 9)), max_size=12)


def as_options(routes, absence=None):
    rows = [(members, excess, 1, members.bit_count()) for members, excess in routes]
    return np.array(rows + [(1 << bit, absence, 0, 1) for bit in range(CUSTOMERS) if absence is not None], OPTION)


def least_excess_by_brute_force(routes, absence, vehicles, allowance):
    totals = [allowance]
    for chosen in combinations(routes, vehicles):
        sets = [members for members, _ in chosen]
        absent = CUSTOMERS - sum(sets).bit_count()
        if not any(a & b for a, b in combinations(sets, 2)) and (absence is not None or not absent):
            totals.append(sum(excess for _, excess in chosen) + absent * (absence or 0))
    return min(totals)


@settings(max_examples=300)
@given(ROUTES, st.none() | st.integers(0, 9), st.integers(0, 3), st.integers(1, 40))
def test_the_cover_search_agrees_with_brute_force(routes, absence, vehicles, allowance):
    options, least = as_options(routes, absence), float(allowance)
    search = CoverSearch(options, CUSTOMERS, vehicles, lambda: False)
    while (cover := search.next_within(least)) is not None:
        chosen = options[cover]
        assert (chosen["members"].sum(), chosen["size"].sum()) == (EVERYONE, CUSTOMERS)
        assert chosen["vehicles"].sum() == vehicles
        assert chosen["excess"].sum() < least
        least = chosen["excess"].sum()
    assert least == least_excess_by_brute_force(routes, absence, vehicles, allowance)


def test_a_hopeless_cover_search_can_be_stopped():
    odd, looks = 61, []
    pairs = np.array([(1 << a | 1 << b, 0, 1, 2) for a, b in combinations(range(odd), 2)], OPTION)

    def should_stop():
        looks.append(True)
        return len(looks) == 3

    assert CoverSearch(pairs, odd, odd // 2, should_stop).next_within(1.0) is None
    assert len(looks) == 3


def test_too_many_routes_to_try_leave_a_bound_and_no_claim(sample):
    small = sample.without_sites(sample.customers[12:])
    optimum = solve(small, improve="exact").plan
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gvrp_core.solvers.methods.exact.proof.improve_briefly", lambda run: None)
        patch.setattr("gvrp_core.solvers.methods.exact.partition.FIRST_TRY_ROUTES", 1)
        patch.setattr("gvrp_core.solvers.methods.exact.partition.MOST_ROUTES_SEARCHED", 1)
        result = solve(small, construct="greedy", improve="exact")
    assert "too large to prove" in result.notes[0]
    assert check(small, result.plan)
    assert (optimum.optimal, result.plan.optimal) == (True, False)
    assert result.plan.lower_bound <= optimum.miles + 1e-6
