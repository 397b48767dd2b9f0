"""The lower bound, and the proofs that go on from it."""

import multiprocessing
import resource
from pathlib import Path

from benchmarks.instances import AB, MEDIUM, Rows, files, published, solved, virginia
from gvrp_core.progress import Progress
from gvrp_core.solvers.bounds.bounding import with_bound

PROOF_SECONDS = 600


def gaps(seeds: range, size: int | None = None) -> Rows:
    """15 s for the bound, after the default search. The optimum is the published one."""
    yield "Instance", "Optimum", "Bound", "Below the optimum", "Seconds"
    for path in [*files(AB), *files(MEDIUM)][:size]:
        result = solved(path)
        bounded, optimum = with_bound(result, 15, Progress()), float(published(path)["published"])
        bound = bounded.plan.lower_bound or 0.0
        below = f"{1 - bound / optimum:z.2%}"
        yield _name(path), f"{optimum:,.2f}", f"{bound:,.2f}", below, f"{bounded.seconds - result.seconds:.1f}"


def large(seeds: range) -> Rows:
    """60 s for the bound. Each in a process of its own, so that the peak memory is that run's."""
    yield "Instance", "Plan", "Bound", "Gap", "Peak memory (GB)"
    for name in "200c_21s", "350c_21s", "500c_21s":
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            yield name, *pool.apply(_large, [virginia(name)])


def _large(path: Path) -> tuple[str, ...]:
    plan = with_bound(solved(path), 60, Progress()).plan
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return f"{plan.miles:,.1f}", f"{plan.lower_bound or 0:,.1f}", f"{plan.gap_percent or 100:.2f}%", f"{gigabytes:.2f}"


def proofs(seeds: range, size: int | None = None, only: str = "*") -> Rows:
    yield "Instance", "Published", "Plan", "Proven", "Gap", "Seconds"
    for path in [each for each in (*files(AB), virginia("111c_21s")) if each.match(only)][:size]:
        result = solved(path, improve="exact", seconds=PROOF_SECONDS)
        plan = result.plan
        proof = "yes" if plan.optimal else "no", "none" if plan.gap_percent is None else f"{plan.gap_percent:.2f}%"
        yield _name(path), published(path)["published"], f"{plan.miles:.2f}", *proof, f"{result.seconds:.0f}"


def _name(path: Path) -> str:
    return path.stem.removeprefix("Large_VA_Input_")
