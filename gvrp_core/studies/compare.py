"""Two scenarios, solved so that only their difference shows."""

from collections.abc import Sequence
from dataclasses import replace

from gvrp_core.editing.locks import solve_around_locks
from gvrp_core.model import Plan, Result, Scenario
from gvrp_core.progress import Progress
from gvrp_core.solvers.settings import Settings
from gvrp_core.solvers.warm_up import warm_up
from gvrp_core.studies.aims import Aim
from gvrp_core.studies.effort import Effort
from gvrp_core.studies.findings import Comparison
from gvrp_core.studies.lab import open_lab, shared

DEFAULT_SECONDS = 10
SECOND_LOOK_SHARE = 0.25
NAMES = "In the baseline", "In the variant"


def compare(
    base: Scenario,
    variant: Scenario,
    effort: Effort,
    starts: Sequence[Plan] = (),
    progress: Progress | None = None,
    bound: bool = False,
) -> Comparison:
    """With `bound`, each side's bound then takes as long again."""
    with open_lab([base, variant], effort, DEFAULT_SECONDS, progress) as lab:
        lab.message = "Solving both scenarios"
        before, after = lab.fairly_solved([base, variant], starts, lab.seconds_left, names=NAMES)
    results, notes = [before.result, after.result], lab.notes
    if bound:
        from gvrp_core.solvers.bounds.bounding import with_bound

        results = [with_bound(replace(each, notes=()), effort.seconds, lab.progress) for each in results]
        notes += tuple(f"{name}: {note}" for name, each in zip(NAMES, results, strict=True) for note in each.notes)
    return Comparison.amid(results[0], results[1], before.noise, after.noise, notes=notes)


def after_edit(
    before: Result, edited: Scenario, settings: Settings, progress: Progress, start: Plan | None = None
) -> Comparison:
    """Solves the edited scenario, by default from the old plan. The old one then gets whatever that search found."""
    after = solve_around_locks(edited, settings, start or before.plan, progress)
    for scenario in before.scenario, edited:
        warm_up(scenario, Settings(), progress)
    base = before
    if settings.improve == "search" and not progress.cancelled:
        second_look = replace(settings, seconds=after.seconds * SECOND_LOOK_SHARE, iterations=None)
        base = solve_around_locks(before.scenario, second_look, before.plan, progress.step(), [after.plan])
    base, after = shared([base, after])
    return Comparison(base, after, *Aim.of(before.scenario, edited).noise(before, base))
