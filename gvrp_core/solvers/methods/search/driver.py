"""Keeps every thread at work. Results are taken in the order of their jobs, so a run can be repeated.

Only a run by the clock has long jobs, which are taken whenever they end.
"""

import math
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from random import Random

import numpy as np

from gvrp_core.solvers.methods.search.annealing.anneal import Annealer, Outcome
from gvrp_core.solvers.methods.search.annealing.schedule import Schedule
from gvrp_core.solvers.methods.search.episodes import Episode, Job, Task
from gvrp_core.solvers.methods.search.pool import Pool
from gvrp_core.solvers.methods.search.population import Population
from gvrp_core.solvers.methods.search.recombining import Recombiner
from gvrp_core.solvers.methods.search.rounding import Rounder
from gvrp_core.solvers.methods.search.scheduling import Scheduler
from gvrp_core.solvers.methods.search.thinning import without_slow_chargers
from gvrp_core.solvers.run import Run

POLL_SECONDS = 0.02
BRIEF_ITERATIONS = 2000  # a customer
MOST_BRIEF_ITERATIONS = 400_000
BRIEF_TIME_SHARE = 0.3
LEAST_PRICED, MOST_PRICED = 60, 127  # customers. The second is what a list can hold
MOST_STOPS_PRICED = 8  # on a mean route
PRICING_SECONDS = 0.045  # a customer, of a thread. Pricing takes about half


def improve(run: Run) -> None:
    if not run.problem.servable:
        return
    threads, random = run.settings.thread_count, Random(run.settings.seed)
    crew = _Crew(run, random)
    queue: deque[tuple[Job, Future[object]]] = deque()
    aside: tuple[Job, Future[object]] | None = None
    with ThreadPoolExecutor(threads, "anneal") as pool:
        try:
            while True:
                if aside and aside[1].done():
                    aside[0].take(aside[1].result())
                    aside = None
                if not aside and (job := crew.next_long_job()):
                    aside = job, pool.submit(job.work)
                while len(queue) < 2 * threads - 1 and (job := crew.next_job()):
                    queue.append((job, pool.submit(job.work)))
                if not queue:
                    return
                job, future = queue.popleft()
                while not wait([future], POLL_SECONDS).done:
                    crew.halt[0] = run.interrupted
                    run.report("Searching")
                crew.halt[0] = run.interrupted
                job.take(future.result())
                run.report("Searching")
        finally:
            crew.halt[0] = True


def improve_briefly(run: Run, most_seconds: float = math.inf) -> None:
    """A good plan for an exact method to start from."""
    customers, seconds = len(run.problem.servable), min(BRIEF_TIME_SHARE * run.seconds_left, most_seconds)
    iterations: int | None = min(BRIEF_ITERATIONS * customers + 1, MOST_BRIEF_ITERATIONS)
    if _is_worth_pricing(run, seconds):
        iterations, seconds = None, min(seconds, 2 * PRICING_SECONDS * customers / min(run.settings.thread_count, 2))
    with run.limited(iterations, seconds):
        improve(run)


def _is_worth_pricing(run: Run, seconds: float) -> bool:
    """With fewer customers annealing finds the best plan alone, and longer routes are too many to list."""
    problem, plan = run.problem, run.best
    return (
        LEAST_PRICED <= len(problem.servable) <= min(MOST_PRICED, MOST_STOPS_PRICED * len(plan.tours))
        and seconds * min(run.settings.thread_count, 2) >= PRICING_SECONDS * plan.served
        and len(problem.nodes.assignments) == 1
        and problem.is_bound_by_shifts
        and not (problem.scenario.has_prizes or problem.tariffs.counts_vehicles)
        and problem.value(plan) > 0
    )


class _Crew:
    """Hands out the work, and takes it in. Each thread gets an annealer."""

    def __init__(self, run: Run, random: Random) -> None:
        self._run, self._own = run, threading.local()
        self.halt = np.zeros(1, bool)
        self._population, self._pool = Population(run, random), Pool(run.problem)
        self._recombiner = Recombiner(run, random, self._pool, self.halt.item)
        self._rounder = Rounder(run, random, self._pool, self._population.add_draft)
        self._scheduler = Scheduler(run, random)
        self._next_prospect = self._prospects(random)
        thins = run.problem.has_many_chargers
        self._annealed = without_slow_chargers(run.problem, run.best) if thins else run.problem

    def _prospects(self, random: Random) -> Callable[[], Job | None]:
        run = self._run
        if run.iteration_limit is None and _is_worth_pricing(run, run.seconds_left):
            with run.paused():
                from gvrp_core.solvers.prospecting.prospector import Prospector, made_ready  # slow to load

                if made_ready(run):
                    seed = random.getrandbits(63)
                    return Prospector(run, seed, self._pool, self._population.add_draft, self.halt.item).next_job
        return lambda: None

    def next_long_job(self) -> Job | None:
        return None if self._run.interrupted else self._next_prospect()

    def next_job(self) -> Job | None:
        """None at the end, or if the next depends on those that are running."""
        if self._scheduler.unassigned <= 0 or self._run.interrupted:
            return None
        if job := self._recombiner.next_job() or self._rounder.next_job():
            return job
        if (task := self._population.next_task()) is None:
            return None
        return Job(partial(self._anneal, task.episode, self._scheduler.schedule(task)), partial(self._take, task))

    def _take(self, task: Task, outcome: Outcome) -> None:
        episode, (found, iterations, harvest) = task.episode, outcome
        self._run.iterations += iterations
        if found and self._annealed is not self._run.problem:
            kept = episode.plan.only(tour for tour in found.tours if tour in episode.plan.tours)
            found = kept.replacing([], self._run.problem.priced(tour for tour in found.tours if tour not in kept.tours))
        task.take(episode, found)
        if harvest and found:
            self._pool.keep(harvest, episode.plan.replacing(episode.region, found).net_cost)

    def _anneal(self, episode: Episode, schedule: Schedule) -> Outcome:
        if not hasattr(self._own, "annealer"):
            self._own.annealer = Annealer(self._annealed, self.halt)
        return self._own.annealer.run(episode.tours, episode.absent, episode.vehicles(self._run.problem), schedule)
