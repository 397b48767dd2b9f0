"""Compiles a method, or loads it from the cache, before its clock starts."""

import threading
from collections.abc import Iterable

import numpy as np

from gvrp_core.model import Fleet, Kind, Scenario, Site
from gvrp_core.progress import Progress
from gvrp_core.solvers.catalogue import CONSTRUCTIONS, IMPROVEMENTS
from gvrp_core.solvers.compiling import COMPILER, FIRST_PLAN, METHOD, OPENING_PARTS, SEARCH, Part
from gvrp_core.solvers.jit import Ints
from gvrp_core.solvers.methods.covers import CoverSearch
from gvrp_core.solvers.methods.search.annealing.anneal import Annealer
from gvrp_core.solvers.methods.search.annealing.schedule import natural_schedule
from gvrp_core.solvers.problem.nodes import Nodes
from gvrp_core.solvers.problem.problem import Problem
from gvrp_core.solvers.problem.solo_trips import SoloTrips
from gvrp_core.solvers.routes.network import TIERS, Variant
from gvrp_core.solvers.routing import Routing, Tour
from gvrp_core.solvers.run import Run
from gvrp_core.solvers.settings import Settings

COMPILING = "Compiling the solver. This happens once for each kind of fleet, and may take a minute"
REHEARSED_ITERATIONS = 3000  # enough for the search to recombine
_CLASSIC = Scenario(
    (
        Site(Kind.DEPOT, "D", 0, 0),
        Site(Kind.STATION, "S", 0, 1),
        Site(Kind.CUSTOMER, "A", 0, 1.3),
        Site(Kind.CUSTOMER, "B", 0.2, 0),
        Site(Kind.CUSTOMER, "C", 0.2, 0.2),
    ),
    Fleet(range_miles=100),
)
REHEARSALS = {
    Variant.CLASSIC: _CLASSIC,
    Variant.FLEET: _CLASSIC.with_rules(objective="time"),
    Variant.CHARGING: _CLASSIC.with_sites([Site(Kind.STATION, "T", 0, 0.9, power_kw=50)]),
    Variant.VARYING: _CLASSIC.with_fleet(consumption="diesel"),
}
REHEARSALS |= {tier | Variant.DAY: REHEARSALS[tier].with_fleet(max_stops=3) for tier in TIERS[1:]}

_ready: set[Part] = set()
_lock = threading.Lock()


def warm_up(scenario: Scenario, settings: Settings, progress: Progress) -> None:
    """Runs the method once on a tiny scenario that needs the same compiled code."""
    nodes = Nodes(scenario)
    first = Part(FIRST_PLAN, int(nodes.variant), settings.construct, solo=nodes.needs_solo_search)
    search = Part(SEARCH, first.variant)
    method = Part(METHOD, first.variant, improve=settings.improve, moves=settings.moves)
    COMPILER.begin(search)  # beside the rest, since a page is sure to need it
    for part in {"none": [first], "search": [first, search]}.get(settings.improve, [first, method]):
        if part not in _ready:
            if not part.is_compiled:
                progress.report(0.0, COMPILING)
                COMPILER.fill(search if part is method else part)  # a method may start with a search
                COMPILER.fill(part)
            rehearse(part)


def rehearse(part: Part) -> None:
    with _lock:
        (_rehearse_search if part.kind == SEARCH else _rehearse_method)(REHEARSALS[Variant(part.variant)], part)
        _ready.add(part)
    part.note_compiled()


def _rehearse_method(scenario: Scenario, part: Part) -> None:
    problem = Problem(scenario)
    if part.solo:
        SoloTrips(problem.network, problem.evaluator).quickest(problem.network, problem.nodes.first_customer)
    settings = Settings(improve=part.improve, moves=part.moves, iterations=REHEARSED_ITERATIONS, seconds=1e6, threads=1)
    run = Run(problem, settings, Progress())
    run.constructed = CONSTRUCTIONS[part.construct].function("construct")(run)
    run.offer(run.constructed)
    if (improvement := IMPROVEMENTS[part.improve]).module:
        improvement.function("improve")(run)
    run.result()


class _Unpriced(Problem):
    """It calls no compiled code, so the search can be compiled while a first plan's code still is."""

    def priced(self, tours: Iterable[Tour], spare: Ints | None = None) -> Routing:
        return Routing({})


def _rehearse_search(scenario: Scenario, part: Part) -> None:
    IMPROVEMENTS["search"].function("improve")  # its imports are no part of its time
    problem, one = _Unpriced(scenario), np.ones(1, bool)
    Annealer(problem, ~one).run([], [], problem.spare(()), natural_schedule(problem, Routing({})))
    CoverSearch(one[None], np.zeros(1), one, 1, learns=True).next_within(1.0, lambda: False)


if __name__ == "__main__":  # `make run` does this during the install
    for opening_part in OPENING_PARTS:
        rehearse(opening_part)
