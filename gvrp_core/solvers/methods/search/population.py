"""Decides what to work on next.

Members are first raised apart, by reheating, so that they differ. Then they are crossed. A child competes only
with its own parent, which keeps the population varied; when all agree, a new one is raised. The best plan
receives routes and never gives them, so that it cannot take the population over.

A draft is a plan with other routes than annealing leads to. It comes from `rounding` or, where only the shift
binds, from `prospecting` and from squeezing a route's customers into its neighbours. Once mended, it takes the place
of a worse member.

A large scenario, or one whose trips are slow to price, cannot afford members at first: its one plan is swept.
"""

from collections import deque
from functools import partial
from random import Random

from gvrp_core.solvers.methods.search.annealing.schedule import Annealing
from gvrp_core.solvers.methods.search.episodes import Episode, Task, crossing, reheating, starting_from
from gvrp_core.solvers.methods.search.fleets import choices_of_types, narrowed, shedding
from gvrp_core.solvers.methods.search.shedding import Shedder
from gvrp_core.solvers.methods.search.sweep import Sweep
from gvrp_core.solvers.routing import Routing
from gvrp_core.solvers.run import Run

MOST_MEMBERS = 24
RAISING_SHARE = 0.15  # of the budget that is left
RAISING_ITERATIONS = 200  # for each customer of each member
CLOSING_SHARE = 0.05  # of the budget, spent on the best plan alone
REHEATING_SHARE = 0.25
PATIENCE = 30  # episodes in a row, for each member, in which none improved
AGREEMENT = 3  # a donor with nothing new to give counts as this many such episodes
SWEPT_ABOVE_CUSTOMERS = 600
SWEPT_ABOVE_CUSTOMERS_WITH_WINDOWS = 300

REHEAT, CROSS = Annealing(100, 0.8), Annealing(60, 0.3)
POLISH = Annealing(15, 0.06, 0.003)
SQUEEZE, MEND = Annealing(30, 0.2, 0.05, sheds=True, firm=True), Annealing(60, 0.25, firm=True)
SQUEEZING_SHARE, SQUEEZED_CUSTOMERS = 0.2, 100
LEAST_MEMBERS = 4  # below which a mended draft joins them, however good
POLISHING_SHARE = 0.5  # of the best plan's turns


class Member:
    """A `lean` one has shed a vehicle, and must not take it back."""

    def __init__(self, plan: Routing, lean: bool = False) -> None:
        self.plan, self.lean = plan, lean
        self.iterations = 0


class Population:
    def __init__(self, run: Run, random: Random) -> None:
        self._run, self._random = run, random
        self._turn, self._origin = 0, run.constructed
        self._drafts: deque[Episode] = deque()
        self._types = choices_of_types(run.problem)
        self._shedder = Shedder(run, random, self._take_leaner)
        most = SWEPT_ABOVE_CUSTOMERS_WITH_WINDOWS if run.problem.network.timed else SWEPT_ABOVE_CUSTOMERS
        network = run.problem.network
        requests = len(set(network.requests.firsts[run.problem.servable].tolist()))
        self._sweep = Sweep(run, random) if requests > most or (network.day and network.reloads) else None
        self._start_over(run.best)

    def _start_over(self, first: Routing) -> None:
        self._members = [Member(first)]
        self._raising_until = self._run.fraction + RAISING_SHARE * (1 - self._run.fraction)
        self._idle = 0

    def next_task(self) -> Task | None:
        """None if the next depends on those that are running."""
        run, random = self._run, self._random
        if self._sweep:
            if not self._sweep.finished:
                return self._sweep.next_task()
            self._sweep = None
            self._start_from_best()
        if self._idle > PATIENCE * len(self._members):
            self._start_over(self._origin)
        if task := self._shedder.next_task():
            return task
        if self._drafts:
            return Task(self._drafts.popleft(), MEND, self._take_mended)
        if member := self._member_to_raise():
            return self._raising(member)
        self._turn = (self._turn + 1) % (len(self._members) + 1)
        member = self._members[self._turn - 1] if self._turn and run.fraction < 1 - CLOSING_SHARE else None
        plan = member.plan if member else run.best
        if member is None and random.random() < POLISHING_SHARE:
            return self._task(None, reheating(run.problem, plan, random), POLISH)
        squeezes = run.problem.is_bound_by_shifts and len(plan.tours) > 1 and random.random() < SQUEEZING_SHARE
        if squeezes and (episode := shedding(run.problem, plan, random, SQUEEZED_CUSTOMERS)):
            return Task(episode, SQUEEZE, self._take_squeezed)
        donor = random.choice([other for other in self._members if other is not member] or self._members)
        if random.random() > REHEATING_SHARE:
            if episode := crossing(run.problem, plan, donor.plan, random):
                return self._task(member, episode, CROSS)
            self._idle += AGREEMENT
        return self._task(member, reheating(run.problem, plan, random), REHEAT)

    def add_draft(self, episode: Episode) -> int:
        """Returns the iterations that it will take."""
        self._drafts.append(episode)
        return MEND.iterations_a_customer * episode.customers

    def _take_squeezed(self, episode: Episode, found: Routing | None) -> None:
        if found:
            self.add_draft(starting_from(self._run.problem, episode, list(found.tours)))

    def _take_mended(self, episode: Episode, found: Routing | None) -> None:
        self._take(None, episode, found)
        if found is None or self._run.fraction < self._raising_until:
            return
        mended = episode.plan.replacing(episode.region, found)
        if not self._run.problem.fits(mended.tours) or any(each.plan.tours == mended.tours for each in self._members):
            return
        if len(self._members) < LEAST_MEMBERS:
            self._members.insert(0, Member(mended))
        elif mended.beats((worst := max(self._members, key=lambda each: each.plan.rank)).plan):
            worst.plan, worst.lean = mended, False

    def _raising(self, member: Member) -> Task:
        """In a mixed fleet, members start from different choices of types."""
        problem = self._run.problem
        episode, allowed = (
            reheating(problem, member.plan, self._random),
            self._types[(len(self._members) - 1) % len(self._types)],
        )
        task = self._task(member, episode if member.lean else narrowed(problem, episode, allowed), REHEAT)
        member.iterations += task.iterations
        return task

    def _start_from_best(self) -> None:
        """After a sweep, or with a vehicle fewer, earlier plans are of no more use."""
        self._origin = self._run.best
        self._start_over(self._origin)

    def _take_leaner(self, plan: Routing) -> None:
        if plan.beats(self._run.best):
            self._run.offer(plan)
            self._start_from_best()
        else:
            self._members.append(Member(plan, lean=True))

    def _task(self, member: Member | None, episode: Episode, annealing: Annealing) -> Task:
        """With no member, it is for the best plan."""
        if member and member.lean:
            episode = episode._replace(most_vehicles=len(episode.region))
        return Task(episode, annealing, partial(self._take, member))

    def _take(self, member: Member | None, episode: Episode, found: Routing | None) -> None:
        run, fits = self._run, self._run.problem.fits
        self._idle += 1
        if found is None:
            return
        child = episode.plan.replacing(episode.region, found)
        if member and (merged := member.plan.merged_with(child, fits)).beats(member.plan):
            member.plan, self._idle = merged, 0
        run.offer(run.best.merged_with(child, fits))

    def _member_to_raise(self) -> Member | None:
        newest = self._members[-1]
        if newest.iterations < RAISING_ITERATIONS * len(self._run.problem.servable):
            return newest
        if len(self._members) >= MOST_MEMBERS or self._run.fraction >= self._raising_until:
            return None
        self._members.append(Member(self._origin))
        return self._members[-1]
