"""The one object that every long job takes, to report progress and to be cancelled."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from gvrp_core.model import Result


@dataclass(frozen=True)
class Update:
    """How far a job has come. `best`, when given, holds a checked plan that beats all before it."""

    fraction: float
    message: str
    best: Result | None = None


class Progress:
    """Pass one to a job; call `cancel` from any thread and the job returns the best that it has."""

    def __init__(self, on_update: Callable[[Update], None] | None = None) -> None:
        self._on_update = on_update
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    @property
    def watched(self) -> bool:
        """Whether anyone listens, so that a job can skip preparing updates."""
        return self._on_update is not None

    def report(self, fraction: float, message: str, best: Result | None = None) -> None:
        if self._on_update:
            self._on_update(Update(min(max(fraction, 0.0), 1.0), message, best))

    def step(self, on_update: Callable[[Update], None] | None = None) -> "Progress":
        """For one step of a larger job: cancelled with it, and reporting apart from it."""
        step = Progress(on_update)
        step._cancelled = self._cancelled
        return step
