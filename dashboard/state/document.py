"""The scenario that is being edited, its plan, and the steps that undo returns to."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from dashboard.state.morning import MORNING_MINUTES, following_the_fleet, starting_in_the_morning
from dashboard.state.sameness import same_problem
from gvrp_core.model import BY_HAND, Fleet, Kind, Reporting, Result, Scenario
from gvrp_core.model.listing import Listing
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.loading import scenario_of

UNDO_STEPS = 50
EMPTY = Listing("New scenario", (), fleet=Fleet(reserve_percent=10), reporting=Reporting(start_minutes=MORNING_MINUTES))


class Step(NamedTuple):
    """What undo returns to."""

    draft: Listing
    result: Result | None
    opening: int


class Document:
    """`draft` is what the user edits; it is a `scenario` once it has a depot. `result` may be for an older one."""

    def __init__(self, on_change: Callable[[bool], None]) -> None:
        """`on_change` is told whether the change was the opening of a file."""
        self.draft = EMPTY
        self.scenario: Scenario | None = None
        self.result: Result | None = None
        self.baseline: Result | None = None  # pinned, to compare with
        self.edited = False  # since the last solve
        self.revision = 0  # counts changes to the draft
        self.opening = 0  # names the opened file that the draft came from; the map refits when it changes
        self.undo_steps: deque[Step] = deque(maxlen=UNDO_STEPS)
        self.redo_steps: list[Step] = []
        self._on_change = on_change
        self._unsaved = False
        self._replaced: Listing | None = None  # by the file just opened, and not yet on disk

    @property
    def is_current(self) -> bool:
        return self.result is not None and self.result.scenario == self.scenario

    @property
    def current_result(self) -> Result | None:
        return self.result if self.is_current else None

    def edit(self, **changes: Any) -> None:
        if (draft := following_the_fleet(self.draft, replace(self.draft, **changes))) != self.draft:
            self._advance(Step(draft, self.result, self.opening))

    def replan(self, result: Result) -> None:
        """Another plan for the same scenario, made by the user."""
        self._advance(Step(replace(self.draft, roads=result.scenario.roads), result, self.opening))

    def open(self, listing: Listing) -> None:
        before = replace(self.draft, result=self.current_result)
        draft = replace(starting_in_the_morning(listing), places={}, result=None)
        self._advance(Step(draft, listing.result, self.revision + 1), opened=True)
        self._replaced = before if before.sites else None

    def turn_to(self, day: str) -> None:
        """Another day's plan is no start for this one's, and nothing to compare it with."""
        self._advance(Step(self.draft.on_day(day), None, self.opening), opened=True)

    def undo(self) -> None:
        if self.undo_steps:
            self.redo_steps.append(self._step())
            self._go_to(self.undo_steps.pop())

    def redo(self) -> None:
        if self.redo_steps:
            self.undo_steps.append(self._step())
            self._go_to(self.redo_steps.pop())

    def take_back_roads(self) -> None:
        """If choosing them was the last step."""
        if (
            self.undo_steps
            and replace(self.undo_steps[-1].draft, roads=self.draft.roads) == self.draft != self.undo_steps[-1].draft
        ):
            self._go_to(self.undo_steps.pop())

    def forget_first_step(self) -> None:
        if self.undo_steps:
            self.undo_steps.popleft()

    def accept(self, result: Result) -> None:
        """A solve may have brought road distances, which the draft keeps. Undo leads back to a plan made by hand."""
        if self.result and self.result.method == BY_HAND and self.is_current:
            self.undo_steps.append(self._step())
            self.redo_steps.clear()
        self.draft, self.scenario = replace(self.draft, roads=result.scenario.roads), result.scenario
        self.result, self.edited, self._unsaved = result, False, True

    def resume_edit(self, before: Result) -> None:
        """After a refresh: the plan from before an edit that is not solved yet."""
        if self.scenario and self.result is None:
            self.result, self.edited = before, True

    def annotate(self, result: Result) -> None:
        """The same plan, with more known about it."""
        self.result, self._unsaved = result, True

    def pin(self, baseline: Result | None) -> None:
        self.baseline, self._unsaved = baseline, True

    def save_changes(self, write: Callable[[str, Listing | Scenario | None, Result | None], None]) -> None:
        """Hands `write` each part that a refresh would need, by name, if anything has changed. None clears a part."""
        if not self._unsaved:
            return
        self._unsaved = False
        outdated = self.result if self.result and self.result.plan.locked and not self.is_current else None
        write("locks", outdated.scenario if outdated else None, outdated)
        write("current", self.draft, self.current_result)
        if self._replaced:
            write("replaced", self._replaced, self._replaced.result)
            self._replaced = None
        if self.baseline:
            write("baseline", self.baseline.scenario, self.baseline)

    def _step(self) -> Step:
        return Step(self.draft, self.result, self.opening)

    def _advance(self, step: Step, opened: bool = False) -> None:
        before = self._step()
        self._go_to(step, opened)
        self.undo_steps.append(before)
        self.redo_steps.clear()

    def _go_to(self, step: Step, opened: bool = False) -> None:
        """Raises before it changes anything."""
        require_routable_count(sum(site.enabled for site in step.draft.sites))
        scenario = scenario_of(step.draft) if any(site.kind is Kind.DEPOT for site in step.draft.sites) else None
        result = step.result if scenario else None
        if result and result.scenario == scenario:
            scenario = result.scenario  # with all that it has worked out
        elif result and scenario and same_problem(result.scenario, scenario):
            result = replace(result, scenario=scenario)
        self.edited = step.opening == self.opening
        self.draft, self.scenario, self.result, self.opening = step.draft, scenario, result, step.opening
        self.revision, self._unsaved = self.revision + 1, True
        self._on_change(opened)
