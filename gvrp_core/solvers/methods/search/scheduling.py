"""Fits each task's annealing to the scenario and to the budget."""

from random import Random

from gvrp_core.solvers.methods.search.annealing.schedule import (
    Choosing,
    Schedule,
    cost_a_customer,
    firm,
    natural_schedule,
)
from gvrp_core.solvers.methods.search.episodes import Episode, Task
from gvrp_core.solvers.run import Run

FIRST_GUESS_A_SECOND = 50_000
LEAST_ITERATIONS = 100
WANDERING_SHARE = 0.85
ALL_ROUTES_UP_TO, NEIGHBOURS = 300, 30
ABSENCE_GROWTH = 0.01
DEFERRED_ABOVE_STOPS = 5  # a route. Windows make an outline a poorer guide, and so does a fleet that is too small
DEFERRED_WITHOUT_WINDOWS, DEFERRED_IN_SHEDDING, DEFERRED_AMONG_MANY_CHARGERS = 0.3, 1.8, 0.1  # times that
# Times that of a fleet which its loads hold back.
HEAT_WITH_WINDOWS, HEAT_WITHOUT_LOADS, HEAT_AMONG_MANY_CHARGERS = 2.2, 0.45, 0.4
LENGTH_AMONG_MANY_CHARGERS = 0.3  # of an episode
MOST_OPTIONAL_TRIED, LURE_SHARE = 20, 0.3
MOST_NEEDED_TRIED, THRIFT, FIRM_WHEN_SHORT_SHARE = 10, 3.0, 0.7
FIRM_BY_SHIFTS_SHARE = 0.5


class Scheduler:
    """`unassigned` is what is left of the iterations."""

    def __init__(self, run: Run, random: Random) -> None:
        self._run, self._random, self.unassigned = run, random, run.iterations_left
        self._natural = natural_schedule(run.problem, run.best)
        refuels = not run.problem.network.vehicles["needs_no_fuel"].all()
        self._many_ways = run.problem.has_many_chargers or (refuels and run.problem.nodes.has_choices_of_time)
        self._warmth = HEAT_WITHOUT_LOADS if run.problem.least_vehicles == 1 else 1.0
        if run.problem.has_many_chargers:
            self._warmth = HEAT_AMONG_MANY_CHARGERS
        elif run.problem.scenario.has_windows:
            self._warmth = HEAT_WITH_WINDOWS
        self._length = LENGTH_AMONG_MANY_CHARGERS if run.problem.has_many_chargers else 1.0

    def schedule(self, task: Task) -> Schedule:
        run, episode, annealing = self._run, task.episode, task.annealing
        pace = run.iterations / run.seconds / run.settings.thread_count or FIRST_GUESS_A_SECOND
        in_time = max(pace * run.seconds_left / 2, LEAST_ITERATIONS)
        iterations = int(min(max(self._length * task.iterations, 1), self.unassigned, in_time))
        self.unassigned -= iterations
        scale = cost_a_customer(run.problem, episode.plan.only(episode.region)) or self._natural.start_temperature
        usual = not (annealing.sheds or annealing.wanders)
        return self._natural._replace(
            iterations=iterations,
            start_temperature=annealing.heat * scale * (self._warmth if usual else 1.0),
            end_temperature=annealing.final_heat * scale,
            most_vehicles=self._most_vehicles(episode),
            absence_growth=ABSENCE_GROWTH * self._natural.absence_cost * annealing.sheds,
            best_from=int(WANDERING_SHARE * iterations) * annealing.wanders,
            neighbours=NEIGHBOURS if episode.customers > ALL_ROUTES_UP_TO else 0,
            deferred_share=self._deferred_share(task),
            penalties=firm(self._natural.penalties) if self._is_firm(task) else self._natural.penalties,
            harvests=usual,
            choosing=self._choosing(task, scale),
            seed=self._random.getrandbits(63),
        )

    def _is_firm(self, task: Task) -> bool:
        """Limits are all but hard where a late route is slow to price, and mostly where not everyone can be served.

        Where only the shift binds, soft limits linger at plans that are a few minutes late and cannot be mended.
        """
        network, by_shifts = self._run.problem.network, self._run.problem.is_bound_by_shifts
        if self._many_ways or (network.day and network.reloads) or (task.annealing.sheds and network.charging):
            return True
        share = FIRM_WHEN_SHORT_SHARE if self._is_short(task) else FIRM_BY_SHIFTS_SHARE * by_shifts
        return task.annealing.firm or self._random.random() < share

    def _choosing(self, task: Task, scale: float) -> Choosing:
        if self._run.problem.scenario.has_prizes:
            return Choosing(MOST_OPTIONAL_TRIED, LURE_SHARE, 0.0, task.annealing.prize_factor)
        if self._is_short(task):
            return Choosing(MOST_NEEDED_TRIED, 0.0, min(THRIFT * scale / self._natural.absence_cost, 1.0))
        return Choosing()

    def _is_short(self, task: Task) -> bool:
        """Of vehicles, for all who must be served."""
        run = self._run
        return bool(run.problem.network.fleet) and not task.annealing.sheds and run.best.merit < run.problem.most_merit

    def _deferred_share(self, task: Task) -> float:
        """The longer the routes, and the more the stations, the dearer an exact iteration."""
        usual = 1 if self._run.problem.network.timed else DEFERRED_WITHOUT_WINDOWS
        stops = DEFERRED_ABOVE_STOPS * (DEFERRED_IN_SHEDDING if task.annealing.sheds else usual)
        stops *= DEFERRED_AMONG_MANY_CHARGERS if self._many_ways else 1
        return 1 - (stops * len(task.episode.tours) / max(task.episode.customers, 1)) ** 2

    def _most_vehicles(self, episode: Episode) -> int:
        """Where vehicles are what counts, one is added only to serve more customers."""
        problem = self._run.problem
        if episode.most_vehicles is not None:
            return episode.most_vehicles
        suffice = problem.tariffs.counts_vehicles and not problem.absent(episode.plan)
        return len(episode.region) if suffice else problem.vehicles
