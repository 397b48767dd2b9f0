"""The longer search that goes on behind a quick solve."""

from dashboard.hosting.jobs import Job
from dashboard.state.document import Document
from dashboard.state.solver import Solved
from gvrp_core.model import Result


class Settling:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.job: Job[Solved] | None = None
        self._quick: Result | None = None

    @property
    def waiting(self) -> Result | None:
        """The current result, if it may yet be improved."""
        return self._quick if self._quick is self._document.current_result else None

    def expect(self, quick: Result | None) -> None:
        """With None, it stops."""
        if self.job:
            self.job.progress.cancel()
        self.job, self._quick = None, quick

    def start(self, job: Job[Solved]) -> None:
        self.job = job
