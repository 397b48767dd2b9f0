"""The samples open on a saved plan, and the solver compiles apart from the page."""

import json
import os
import subprocess
import sys

import pytest

from dashboard.actions import opening
from gvrp_core import check
from gvrp_core.writing.words import provenance
from sample_data import DEFAULT_SAMPLE, PLANS, SAMPLES


def output_of(program, **environment):
    command = [sys.executable, "-c", program]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("path", SAMPLES.values(), ids=lambda path: path.name)
def test_a_sample_opens_on_its_saved_plan(workspace, path):
    opening.open_path(workspace, path)
    document = workspace.document
    assert check(document.scenario, document.current_result.plan).served > 0
    assert provenance(document.result) == "Saved plan, checked on opening."
    assert not workspace.solver.wanted


def test_a_saved_plan_that_does_not_hold_is_never_shown(workspace, monkeypatch, tmp_path):
    plan = json.loads(PLANS[DEFAULT_SAMPLE].read_text())
    for route in plan["routes"]:
        route["stops"] = [stop for stop in route["stops"] if stop["kind"] != "station"]
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    monkeypatch.setitem(PLANS, DEFAULT_SAMPLE, tmp_path / "plan.json")
    opening.open_path(workspace, DEFAULT_SAMPLE)
    assert (workspace.document.result, workspace.solver.wanted) == (None, True)


def test_with_a_road_server_a_sample_is_solved_on_its_roads(workspace, monkeypatch):
    monkeypatch.setenv("GVRP_OSRM", "http://127.0.0.1:1")
    opening.open_path(workspace, DEFAULT_SAMPLE)
    assert (workspace.document.result, workspace.solver.wanted) == (None, True)


def test_the_page_and_a_saved_plan_need_no_numba():
    program = """
import sys
from dashboard.actions import opening
from dashboard.actions import preparing
from dashboard import session
from dashboard import sidebar
from dashboard import state
from dashboard.views import methods, plan, types, upload, what_if
opening.open_path(workspace := state.Workspace(""), session.DEFAULT_SAMPLE)
print(workspace.document.is_current, "numba" in sys.modules)
"""
    assert output_of(program) == "True False\n"


def test_other_processes_compile_what_the_first_sample_needs_and_this_one_only_loads(tmp_path):
    program = """
from numba.core.event import install_recorder
from gvrp_core import read, solve
from gvrp_core.solvers.compiling import COMPILER, OPENING_PARTS
from sample_data import DEFAULT_SAMPLE
COMPILER.enabled = True
for part in OPENING_PARTS:
    COMPILER.begin(part)
for part in OPENING_PARTS:
    COMPILER.fill(part)
COMPILER.enabled = False
with install_recorder("numba:compile") as compiled:
    print(solve(read(DEFAULT_SAMPLE), iterations=100_000).plan.served, len(compiled.buffer))
"""
    assert output_of(program, GVRP_CACHE=str(tmp_path)) == "106 0\n"
