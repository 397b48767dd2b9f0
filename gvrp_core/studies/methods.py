"""Several methods on one scenario. Nothing is shared here: each stands on its own."""

from collections.abc import Sequence

from gvrp_core.model import Result, Scenario
from gvrp_core.progress import Progress, Update
from gvrp_core.solvers.settings import Settings
from gvrp_core.solvers.solve import solve_with


def solve_each(scenario: Scenario, methods: Sequence[Settings], progress: Progress) -> list[Result]:
    """One after another, so that their times compare. A stop keeps those that were reached."""
    results: list[Result] = []
    for settings in methods:

        def relay(update: Update, label: str = settings.label) -> None:
            progress.report((len(results) + update.fraction) / len(methods), f"{label}: {update.message}")

        if not (progress.cancelled and results):
            results.append(solve_with(scenario, settings, (), progress.step(relay)))
    return results
