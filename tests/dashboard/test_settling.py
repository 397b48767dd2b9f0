from dataclasses import replace

import pytest

from dashboard.actions import bounding, settling, solving
from dashboard.hosting.jobs import Job
from gvrp_core import read, solve
from gvrp_core.solvers.catalogue import IMPROVEMENTS
from sample_data import STRAIGHT_SAMPLE
from tests.dashboard.test_bounds import wait_for


@pytest.fixture
def edited(workspace, opened, monkeypatch):
    """A customer is removed from a weak plan, and the quick solve has no time to mend it."""
    for module in "solving", "settling":
        monkeypatch.setattr(f"dashboard.actions.{module}.tab_is_open", lambda: lambda: True)
    monkeypatch.setattr("dashboard.hosting.jobs.AT_ONCE", 1)
    monkeypatch.setattr("dashboard.hosting.jobs._line", [])
    monkeypatch.setattr(solving, "AFTER_EDIT_SHARE", 1e-6)
    monkeypatch.setitem(IMPROVEMENTS, "search", replace(IMPROVEMENTS["search"], seconds=lambda customers: 0.5))
    monkeypatch.setattr(settling, "LEAST_SECONDS", 0)
    document = opened(solve(read(STRAIGHT_SAMPLE), construct="greedy", improve="none"))

    def edit():
        gone = document.scenario.customers[0]
        document.edit(sites=tuple(site for site in document.draft.sites if site != gone))
        solving.start_if_wanted(workspace)
        wait_for(workspace.solver.job)
        solving.collect(workspace)
        return document.result

    return edit


def searched_on(workspace):
    settling.start_if_due(workspace)
    wait_for(workspace.settling.job)


def test_the_page_says_that_it_is_improving_and_then_shows_the_better_plan_and_change(workspace, edited):
    quick, document = edited(), workspace.document
    base, steps = workspace.solver.change.base, len(document.undo_steps)
    assert (settling.status(workspace), bounding.is_due(workspace)) == (settling.IMPROVING, False)
    searched_on(workspace)
    assert settling.collect(workspace)
    assert document.result.plan.beats(quick.plan) and workspace.solver.change.base.plan.beats(base.plan)
    assert workspace.solver.change.variant.plan == document.result.plan
    assert (settling.status(workspace), bounding.is_due(workspace), len(document.undo_steps)) == (None, True, steps)


def test_a_better_plan_waits_while_a_route_is_open(workspace, edited):
    quick = edited()
    workspace.view.pick(1)
    searched_on(workspace)
    assert not settling.collect(workspace)
    assert (workspace.document.result, settling.status(workspace)) == (quick, settling.HELD_BACK)
    workspace.view.pick(None)
    assert settling.collect(workspace) and workspace.document.result.plan.beats(quick.plan)


def test_it_gives_way_to_any_job_and_ends_with_the_next_edit(workspace, edited):
    edited()
    settling.start_if_due(workspace)
    first = workspace.settling.job
    wait_for(Job(lambda progress: None, lambda: True))
    wait_for(first)
    assert not settling.collect(workspace)
    settling.start_if_due(workspace)
    second = workspace.settling.job
    workspace.document.undo()
    assert second is not first and second.progress.cancelled and settling.status(workspace) is None
    wait_for(second)


def test_a_time_that_the_user_chose_is_kept_to(workspace, edited):
    workspace.solver.choose(replace(workspace.solver.settings, seconds=0.05))
    edited()
    assert settling.status(workspace) is None
