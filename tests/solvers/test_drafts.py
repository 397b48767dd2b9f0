"""Drafts rounded from the relaxation, and the annealer's thinned list of chargers."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from gvrp_core import Fleet, Kind, Scenario, Site, check, read, solve
from gvrp_core.progress import Progress
from gvrp_core.solvers.methods.search import rounding
from gvrp_core.solvers.methods.search.annealing.anneal import Annealer
from gvrp_core.solvers.methods.search.annealing.schedule import natural_schedule
from gvrp_core.solvers.methods.search.pool import Offer, Pool
from gvrp_core.solvers.methods.search.thinning import without_slow_chargers
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.run import Run
from gvrp_core.solvers.settings import Settings
from sample_data import FOLDER


@pytest.fixture(scope="module", params=["richmond_110.json", "two_depots.json"])
def searched(request):
    """A run with a first plan, and the routes that one annealing of it met."""
    scenario = read(FOLDER / request.param)
    problem = Problem(scenario)
    run, pool = Run(problem, Settings(seconds=1e6), Progress()), Pool(problem)
    run.offer(plan := problem.carried_over(solve(scenario, improve="none").plan))
    natural = natural_schedule(problem, plan)
    schedule = natural._replace(iterations=5000, end_temperature=natural.start_temperature / 20, harvests=True)
    pool.keep(Annealer(problem, np.zeros(1, bool)).run(plan.tours, [], problem.spare(()), schedule).harvest, 0.0)
    return run, pool


def test_a_draft_has_new_routes_and_each_customer_once_within_the_fleet(searched, monkeypatch):
    monkeypatch.setattr(rounding, "FIRST_AFTER", 0)
    (run, pool), drafts = searched, []
    job = rounding.Rounder(run, Random(0), pool, lambda draft: drafts.append(draft) or 1).next_job()
    job.take(job.work())
    assert drafts
    for draft in drafts:
        customers = [*draft.absent, *(customer for tour in draft.tours for customer in tour.customers)]
        assert sorted(customers) == sorted(run.best.only(draft.region).tour_of)
        assert run.problem.fits([*draft.tours, *(run.best.tours.keys() - set(draft.region))])
        assert set(draft.tours) != set(draft.region)


def test_the_relaxation_covers_everyone_for_less_than_the_plan(searched):
    run, pool = searched
    offer, spare = Offer(run.problem, run.best, pool.routes(), 25), run.problem.spare(())
    shares = offer.shares(spare, run.problem.vehicles)
    assert (shares @ offer.serves > 1 - 1e-6).all()
    assert shares @ offer.costs - 1e-6 <= offer.relaxed(spare, None)[0] < run.best.cost


@pytest.fixture(scope="module")
def many_chargers():
    """Fast chargers to the east, slow ones all about, and a customer to the west who needs one of those."""
    random = Random(0)
    sites = [Site(Kind.DEPOT, "D", 0, 0), Site(Kind.CUSTOMER, "west", 0, -0.65)]
    sites += [Site(Kind.CUSTOMER, f"C{n}", n / 4 - 1, 1.2) for n in range(9)]
    sites += [Site(Kind.STATION, f"F{n}", n / 4 - 0.75, 0.8, power_kw=150) for n in range(7)]
    sites += [Site(Kind.STATION, f"S{n}", random.uniform(-1, 1), random.uniform(-1, 0), power_kw=7) for n in range(60)]
    return Scenario(tuple(sites), Fleet(range_miles=100, fuel_per_mile=0.4, fuel="ELEC"))


@pytest.mark.parametrize("served", [True, False])
def test_the_annealer_keeps_only_the_slow_chargers_that_are_needed(many_chargers, served):
    problem = Problem(many_chargers)
    plan = problem.solos.only(tour for tour in problem.solos.tours if served or tour.customers != (1,))
    thinned = without_slow_chargers(problem, plan)
    barred = thinned.network.places["barred"][0, problem.network.first_station :]
    kept = [outlet.site.id for outlet, out in zip(problem.nodes.outlets, barred, strict=True) if not out]
    assert 7 < len(kept) <= 9 and {f"F{n}" for n in range(7)} < set(kept)
    assert not problem.network.places["barred"].any()


def test_with_chargers_all_alike_none_is_dropped(many_chargers):
    sites = (replace(site, power_kw=50) if site.kind is Kind.STATION else site for site in many_chargers.sites)
    problem = Problem(replace(many_chargers, sites=tuple(sites)))
    assert without_slow_chargers(problem, problem.solos) is problem


def test_a_search_among_thinned_chargers_serves_everyone(many_chargers):
    assert check(many_chargers, solve(many_chargers, iterations=3000, threads=1).plan).served == 10
