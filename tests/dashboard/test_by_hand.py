"""Moves and locks, as steps of the document."""

import pytest

from dashboard import session
from dashboard.actions import by_hand, solving
from dashboard.actions.roads import Surveyor
from dashboard.map.edits import apply_events
from gvrp_core import Progress
from gvrp_core.solvers.settings import Settings
from tests.editing.test_moves import driven
from tests.scenarios import on_a_line


@pytest.fixture
def document(opened):
    return opened(driven(on_a_line([10, 20, 30, 40]), "C1", "C2", "C3 C4"))


def routes(result):
    return [" ".join(route.customer_ids) for route in result.plan.routes]


def test_a_second_drag_finds_its_route_after_the_first_has_changed_the_numbers(workspace, document):
    drags = [{"id": "C1", "beside": "C3", "after": "C3"}, {"id": "C2", "beside": "C3", "after": None}]
    apply_events(workspace, {"events": [{"number": n, "type": "reassign", **drag} for n, drag in enumerate(drags, 1)]})
    assert (routes(document.result), workspace.view.picked_route) == (["C2 C3 C1 C4"], 1)
    assert workspace.solver.change.miles_saved == pytest.approx(40)
    assert not workspace.solver.wanted


def test_a_plan_that_is_out_of_date_is_not_changed(workspace, document):
    document.edit(sites=document.draft.sites[:-1])
    by_hand.move(workspace, "C1", 2, None, in_table=True)
    assert workspace.view.outcome == ("error", by_hand.NOT_SETTLED, True)
    assert routes(document.result) == ["C1", "C2", "C3 C4"]


def test_no_study_replaces_a_plan_made_by_hand_and_undo_takes_back_a_solve_that_does(workspace, document):
    best = driven(document.scenario, "C1 C2 C3 C4")
    by_hand.move(workspace, "C1", 2, 1, in_table=False)
    solving.adopt(workspace, best)
    assert routes(document.result) == ["C1 C2", "C3 C4"]
    workspace.solver.accept(best)
    document.undo()
    assert routes(document.result) == ["C1 C2", "C3 C4"]


@pytest.mark.parametrize("edited", [False, True])
@pytest.mark.parametrize("improve", ["search", "tabu", "none"])
def test_every_solve_of_the_page_keeps_the_locks(workspace, document, improve, edited):
    by_hand.lock(workspace, [2], True)
    settings, scenario = Settings(improve=improve, seconds=0.05), document.scenario.with_fleet(range_miles=100 + edited)
    result = solving.solved(
        scenario, settings, document.result, document.result if edited else None, Surveyor.of(workspace), Progress()
    ).result
    assert (len(result.plan.routes), result.plan.locked, routes(result)[1]) == (2, (2,), "C2")


def test_a_refresh_between_an_edit_and_its_solve_keeps_the_locks(workspace, document, monkeypatch, tmp_path):
    monkeypatch.setenv("GVRP_HOME", str(tmp_path))
    monkeypatch.setattr(session.st, "query_params", {})
    monkeypatch.setattr(session, "tab_is_open", lambda: lambda: False)

    def refreshed():
        session.keep(workspace)
        return session._restored(workspace.token)

    by_hand.lock(workspace, [2], True)
    document.edit(sites=document.draft.sites[:-1])
    again = refreshed()
    assert (again.document.result.plan.locked, again.document.is_current, again.solver.wanted) == ((2,), False, True)
    assert again.document.scenario == document.scenario
    document.undo()
    by_hand.lock(workspace, [2], False)
    document.edit(sites=document.draft.sites[:-1])
    assert refreshed().document.result is None
