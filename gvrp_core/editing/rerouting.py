"""Sends routes elsewhere when waiting for a plug fails or costs something.

A few routes are freed and planned again, in a scenario whose stations are shut whenever the other routes fill them.
"""

import math
import time
from collections.abc import Collection, Sequence
from dataclasses import replace
from random import Random

from gvrp_core.check import replay
from gvrp_core.editing.parts import with_only, with_spare_vehicles
from gvrp_core.model import Kind, Plan, Reason, Result, Route, Scenario, Site, Window
from gvrp_core.model.reporting import count_text, duration_text, round_up
from gvrp_core.progress import Progress
from gvrp_core.solvers.margins import with_free_margin
from gvrp_core.solvers.methods.search.annealing.schedule import Annealing
from gvrp_core.solvers.plugs.bookings import DUST, Bookings, fills_of
from gvrp_core.solvers.plugs.timetables import as_if_alone, is_troubled, shared_plan, timetabled
from gvrp_core.solvers.settings import Settings
from gvrp_core.solvers.solve import replanned
from gvrp_core.solvers.warm_up import warm_up

LEAST_TRIES, MOST_TRIES, PATIENCE = 12, 100, 40  # while customers lack a plug; in all; in a row that gain nothing
MOST_FREED_CUSTOMERS, MOST_RIVALS = 30, 2
LOOK, LOOK_SECONDS = Annealing(40, 0.3), 0.25
MOST_WINDOWS = 3  # of a station, the longest: each makes the routes slower to price
NIGHT_MINUTES = 1e6


def rerouted(result: Result, seed: int, seconds: float | None, progress: Progress) -> Result:
    """With no `seconds`, it stops after a number of tries, so that a run can be repeated."""
    scenario, plan, tries, idle = result.scenario, result.plan, 0, 0
    search, started = _Search(scenario, plan, Random(seed), progress), time.perf_counter()
    deadline = started + (seconds or math.inf)
    while idle < PATIENCE and not progress.cancelled and (other := search.changed(plan)):
        if other.merit < plan.merit:  # the new routes met at a plug, so one of them is sent elsewhere
            other = search.changed(other, alone=True) or other
        gains = other.beats(plan) if scenario.rules.balance_percent is None else other.merit > plan.merit
        plan, idle, tries = (other, 0, tries + 1) if gains else (plan, idle + 1, tries + 1)
        late = time.perf_counter() - search.compiling_seconds > deadline if seconds else tries >= MOST_TRIES
        if late and (tries >= LEAST_TRIES or all(entry.reason is not Reason.PLUGS for entry in plan.unserved)):
            break
    if plan is not (first := result.plan):  # a bound also holds for plans that serve more
        plan = replace(with_free_margin(scenario, plan), lower_bound=first.lower_bound, bound_scope=first.bound_scope)
    spent = time.perf_counter() - started - search.compiling_seconds
    return replace(result, seconds=result.seconds + spent, plan=plan, notes=(*result.notes, *_waits(scenario, plan)))


class _Search:
    def __init__(self, scenario: Scenario, first: Plan, random: Random, progress: Progress) -> None:
        self._scenario, self._random, self._progress = scenario, random, progress
        self._as_wished, self.compiling_seconds = {route.stops for route in first.routes}, 0.0

    def changed(self, plan: Plan, alone: bool = False) -> Plan | None:
        """None if the plugs cost this plan nothing. `alone` frees only customers that lack one."""
        scenario, random = self._scenario, self._random
        found = zip(plan.routes, timetabled(scenario, plan.routes), strict=True)
        troubled = [route for route, booked in found if is_troubled(booked) or route.stops not in self._as_wished]
        if not (freed := _to_free(scenario, plan, [] if alone else troubled, 0 if alone else MOST_RIVALS, random)):
            return None
        kept = [route for route in plan.routes if freed.isdisjoint(route.customer_ids)]
        if (rest := _around(scenario, kept, freed, random)) is None:
            return plan
        started = time.perf_counter()
        warm_up(rest, Settings(), self._progress)
        self.compiling_seconds += time.perf_counter() - started
        new = list(replanned(rest, plan, LOOK, most_seconds=LOOK_SECONDS))
        random.shuffle(new)
        served = {customer for route in new for customer in route.customer_ids}
        if not served.issuperset(freed & plan.served_ids):
            return plan
        return shared_plan(scenario, [*kept, *new], (entry for entry in plan.unserved if entry.id not in served))


def _to_free(scenario: Scenario, plan: Plan, troubled: list[Route], most_rivals: int, random: Random) -> set[str]:
    """Customers: some that lack a plug or those of a route that loses by the sharing, and those of some rivals."""
    lacking = [entry.id for entry in plan.unserved if entry.reason is Reason.PLUGS]
    free = [route for route in plan.routes if not route.locked]
    troubled = [route for route in troubled if not route.locked]
    if lacking and (not troubled or random.random() < 0.7):
        near = scenario.customer(random.choice(lacking))
        lacking.sort(key=lambda other: math.dist(scenario.customer(other).point, near.point))
        freed = lacking[: random.randint(1, MOST_FREED_CUSTOMERS)]
    elif troubled:
        near = scenario.customer((freed := list(random.choice(troubled).customer_ids))[0])
    else:
        return set()
    free.sort(key=lambda route: min(math.dist(scenario.by_stop[stop].point, near.point) for stop in route.stops[1:]))
    rivals = random.sample(free[:6], min(random.randint(0, most_rivals), len(free)))
    freed += [customer for route in rivals for customer in route.customer_ids]
    return {site.id for customer in freed for site in scenario.request_of(scenario.customer(customer)).sites}


def _around(scenario: Scenario, kept: Sequence[Route], freed: Collection[str], random: Random) -> Scenario | None:
    """What the kept routes leave of the vehicles and the plugs. How long a new fill will take is a guess."""
    rest = with_spare_vehicles(with_only(scenario, freed), kept)
    if rest is None:
        return None
    profiles = [replay(scenario, route) for route in kept]
    bookings, stays = Bookings(profiles), [fill.end - fill.start for each in profiles for fill in fills_of(each)]
    stay = random.choice([*stays, math.inf])
    sites = (_while_free(scenario, site, bookings.full(site), stay) for site in rest.sites)
    return replace(rest, sites=tuple(sites))


def _while_free(scenario: Scenario, site: Site, full: list[Window], stay: float) -> Site:
    if site.kind is not Kind.STATION or not full:
        return site
    windows = list(scenario.windows(site))
    for taken, freed in full:
        parts = (part for a, b in windows for part in ((a, min(b, taken - stay)), (max(a, freed), b)))
        windows = [(opens, min(closes, NIGHT_MINUTES)) for opens, closes in parts if opens <= closes]
    if not windows or stay == math.inf:
        return replace(site, enabled=False)
    (opens, closes), *later = sorted(sorted(windows, key=lambda window: window[0] - window[1])[:MOST_WINDOWS])
    return replace(site, opens_minutes=opens, closes_minutes=closes, more_windows=tuple(later))


def _waits(scenario: Scenario, plan: Plan) -> list[str]:
    delays, queues = list[float](), list[float]()
    for route in plan.routes:
        profile = replay(scenario, route)
        queues += filter(None, [sum(visit.queue_minutes for visit in profile.visits)])
        if route.leaves_minutes is not None and not route.locked:
            own = replay(scenario, as_if_alone(scenario, route)).leaves_minutes
            delays += [route.leaves_minutes] * (abs(route.leaves_minutes - own) > DUST)
    parts = [f"the times of {count_text(len(delays), 'route')} are moved"] * bool(delays)
    if delays:
        parts[0] += f", and the last of them leaves at {scenario.clock(max(delays))}"
    if queues:
        parts.append(f"{count_text(len(queues), 'route')} must queue, for up to {duration_text(round_up(max(queues)))}")
    return [f"So that every vehicle finds a plug, {'; '.join(parts)}."] * bool(parts)
