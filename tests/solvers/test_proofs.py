import pytest

from gvrp_core import check, solve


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
