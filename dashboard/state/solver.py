"""How the document is solved, and the solve that is under way."""

from threading import Thread
from typing import NamedTuple

from dashboard.hosting.jobs import Job
from dashboard.state.document import Document
from gvrp_core.model import Result, Route
from gvrp_core.solvers.settings import Settings
from gvrp_core.studies.findings import Comparison


class Solved(NamedTuple):
    result: Result
    change: Comparison | None
    notes: tuple[str, ...]


class Solver:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.settings = self._solved_with = Settings()
        self.after_each_edit = True
        self.use_road_server = True
        self.roads_are_chosen = False  # by the user, for this opening; so no other map may stand in
        self.wanted = False
        self.job: Job[Solved] | None = None
        self.change: Comparison | None = None  # that the last edit made to the plan
        self.prepared_opening: int | None = None  # the opened file that the compiled code was last loaded for
        self._preparation: Thread | None = None

    @property
    def method_changed(self) -> bool:
        return self._solved_with != self.settings

    @property
    def is_busy(self) -> bool:
        return self.job is not None or self.wanted

    @property
    def is_preparing(self) -> bool:
        return self._preparation is not None and self._preparation.is_alive()

    def prepare(self, preparation: Thread) -> None:
        self._preparation, self.prepared_opening = preparation, self._document.opening
        preparation.start()

    def choose(self, settings: Settings) -> None:
        self.settings = settings

    def solve_after_each_edit(self, on: bool) -> None:
        self.after_each_edit, self.wanted = on, on and not self._document.is_current

    def switch_road_server(self, on: bool) -> None:
        self.use_road_server = on

    def note_chosen_roads(self) -> None:
        self.roads_are_chosen, self.wanted = True, not self._document.is_current

    def request(self) -> None:
        self.wanted = True

    def cancel(self) -> None:
        if self.job:
            self.job.progress.cancel()
        self.job = None

    def start(self, job: Job[Solved]) -> None:
        self.job, self.wanted, self._solved_with = job, False, self.settings

    def take_finished(self) -> Job[Solved] | None:
        job = self.job
        if job is None or not job.done:
            return None
        self.job = None
        return job

    def accept(self, result: Result, change: Comparison | None = None) -> None:
        self._document.accept(result)
        self.change = change

    def settle_for(self, result: Result) -> None:
        """Takes a study's plan for the scenario as it is, in place of a solve, unless the locks have changed since."""
        if self._document.result and _locked_routes(self._document.result) != _locked_routes(result):
            self.request()
            return
        self.cancel()
        self.accept(result)
        self.wanted, self._solved_with = False, self.settings

    def replan(self, change: Comparison) -> None:
        self._document.replan(change.variant)
        self.change = change

    def follow_document(self, opened: bool) -> None:
        self.cancel()
        self.change, self.wanted = None, (opened or self.after_each_edit) and not self._document.is_current
        if opened:
            self._solved_with, self.roads_are_chosen = self.settings, False


def _locked_routes(result: Result) -> set[Route]:
    return {route for route in result.plan.routes if route.locked}
