"""Chooses among listed candidates from above: opens them all, and closes those that the plans can best do without.

Closing a station never shortens a plan, so a plan with more of them open bounds every set among them. That makes this a
branch and bound, though not a proof, since each plan is only a short annealing of the one above it.
"""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from gvrp_core.check import replay
from gvrp_core.model import Plan, Result
from gvrp_core.solvers.methods.search.annealing.anneal import Annealing
from gvrp_core.solvers.solve import replanned
from gvrp_core.studies.aims import Aim, Gain
from gvrp_core.studies.siting.builds import Build, Builder
from gvrp_core.studies.siting.trial import Option

FIRST_LOOK, LOOK = Annealing(150, 1.0, 0.01), Annealing(35, 0.4, 0.01)
DOUBT = 0.003  # the share of its value by which so short a look may have missed the best plan
FINALISTS, FINALS_SHARE = 3, 0.2


class Branch(NamedTuple):
    """Every set that has the `kept` stations, and no others than the `open` ones."""

    open: Option
    kept: Option
    sketches: tuple[Plan, ...]
    gain: Gain = Gain()

    @property
    def used(self) -> Option:
        """The kept ones, and then the others, the most visited first."""
        visits = Counter(stop for plan in self.sketches for route in plan.routes for stop in route.stops)
        others = (station for station in self.open if visits[station.stop] and station not in self.kept)
        return *self.kept, *sorted(others, key=lambda station: -visits[station.stop])

    def split(self, add: int) -> list["Branch"]:
        """A set of `add` either lacks one of the stations that are used most, or is those."""
        most = self.used[:add]
        lacking = (
            Branch(tuple(station for station in self.open if station != most[count]), most[:count], self.sketches)
            for count in range(len(self.kept), add)
        )
        return [Branch(most, most, self.sketches), *lacking]


def narrowed(builder: Builder, base: Build, best: Build, stations: Option, add: int, seconds: float) -> Build | None:
    """A set of at most `add` of the stations that is better than `best`, if one is found."""
    lab, stop_at = builder.lab, builder.lab.seconds_left - seconds
    lab.message = "Trying other sets of stations"
    sets = _best_sets(builder, base, best, stations, add, (1 - FINALS_SHARE) * seconds)[:FINALISTS]
    if not sets or lab.progress.cancelled:
        return None
    steps = [tuple((station,) for station in each.used) for each in sets]
    finals_seconds = min(FINALS_SHARE * seconds, lab.seconds_left - stop_at)
    best, *found = builder.solved([best], steps, finals_seconds, [each.sketches for each in sets])
    winner = max(found, key=lambda build: builder.net(build.gain_over(best), build.stations))
    return winner if builder.prefers(winner, best) else None


def _best_sets(builder: Builder, base: Build, best: Build, stations: Option, add: int, seconds: float) -> list[Branch]:
    """The branches that use few enough stations, best first. The most hopeful of the others is always split next."""
    lab, stop_at, aim = builder.lab, builder.lab.seconds_left - seconds, Aim.of(*builder.days)
    doubt, to_beat = DOUBT * sum(map(aim.value, best.results)), builder.net(best.gain_over(base), best.stations)

    def hope(branch: Branch) -> Gain:
        return builder.net(branch.gain._replace(saved=branch.gain.saved + doubt), branch.kept)

    def worth(branch: Branch) -> Gain:
        return builder.net(branch.gain, branch.used)

    sets, waiting = list[Branch](), list[Branch]()
    branches, look = [Branch(stations, (), best.plans)], FIRST_LOOK
    while (left := lab.seconds_left - stop_at) > 0:
        for branch in lab.each([partial(_planned, base.results, each, look) for each in branches], left):
            (sets if len(branch.used) <= add else waiting).append(branch)
        waiting.sort(key=hope)
        if not waiting or hope(waiting[-1]) <= max([to_beat, *map(worth, sets)]):
            break
        branches, look = waiting.pop().split(add), LOOK
    distinct = {frozenset(branch.used): branch for branch in sorted(sets, key=worth) if branch.used}
    return sorted(distinct.values(), key=worth, reverse=True)


def _planned(base: Sequence[Result], branch: Branch, look: Annealing) -> Branch:
    gains, sketches = [], []
    for day, start in zip(base, branch.sketches, strict=True):
        scenario, aim = day.scenario.with_stations(branch.open), Aim.of(day.scenario)
        sketches.append(Plan(replanned(scenario, start, look), (), 0.0))
        routes = [replay(scenario, route) for route in sketches[-1].routes]
        saved = (measure.value(day) - measure.total(routes) for measure in (aim, aim.distance))
        gains.append(aim.gain(sketches[-1].served - day.plan.served, *saved))
    return branch._replace(sketches=tuple(sketches), gain=Gain.total(gains))
