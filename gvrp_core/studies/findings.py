"""What the studies return."""

from dataclasses import dataclass

from gvrp_core.model import Plan, Result, Site
from gvrp_core.model.reporting import count_text, some_text

SAME_MILES = 0.05
MOST_ADDED = 10  # stations, in one siting


@dataclass(frozen=True)
class Comparison:
    """A difference of less than `noise_miles` may be the search's and not the scenarios'."""

    base: Result
    variant: Result
    noise_miles: float = 0.0

    @property
    def miles_saved(self) -> float:
        return self.base.plan.miles - self.variant.plan.miles

    @property
    def gained(self) -> tuple[Site, ...]:
        """The customers that only the variant serves."""
        return _served_only_by(self.variant, self.base)

    @property
    def lost(self) -> tuple[Site, ...]:
        return _served_only_by(self.base, self.variant)

    @property
    def within_noise(self) -> bool:
        return not (self.gained or self.lost) and SAME_MILES <= abs(self.miles_saved) <= self.noise_miles

    @property
    def sentence(self) -> str:
        units, saved = self.variant.scenario.reporting, self.miles_saved
        distance = units.distance_text(abs(saved))
        if not (self.gained or self.lost):
            if abs(saved) < SAME_MILES:
                return f"The same customers are served, in the same {units.distance_word}."
            share = (
                f" ({100 * abs(saved) / self.base.plan.miles:.2g}%)" if abs(saved) < self.base.plan.miles * 0.9 else ""
            )
            text = f"The same customers are served in {distance} {'less' if saved > 0 else 'more'}{share}"
            noise = f", which is within the search's own noise of {units.distance_text(self.noise_miles)}"
            return text + noise * self.within_noise + "."
        changes = [_who(self.gained, "more customer", "served"), _who(self.lost, "customer", "no longer served")]
        if self.gained and not self.lost:
            miles = (
                f", and the plan is still {distance} shorter" if saved > 0 else f"; reaching them takes {distance} more"
            )
        elif self.lost and not self.gained and saved > 0:
            miles = f"; without them the plan is {distance} shorter"
        else:
            miles = f", and the plan is {distance} {'shorter' if saved > 0 else 'longer'}"
        return " and ".join(filter(None, changes)) + miles + "."

    def sentence_after(self, opening: str) -> str:
        return f"{opening}, {self.sentence[0].lower()}{self.sentence[1:]}"


def changed_routes(plan: Plan, other: Plan) -> list[int]:
    """The numbers of the plan's routes that the other plan does not drive, either way round."""
    known = {stops for route in other.routes for stops in (route.stops, route.stops[::-1])}
    return [number for number, route in enumerate(plan.routes, start=1) if route.stops not in known]


def _who(sites: tuple[Site, ...], noun: str, state: str) -> str:
    names, verb = some_text([site.label for site in sites], 3), "is" if len(sites) == 1 else "are"
    return f"{count_text(len(sites), noun)} {verb} {state} ({names})" if sites else ""


def _served_only_by(result: Result, other: Result) -> tuple[Site, ...]:
    """A customer may have been moved or renamed. One that differs in both ways is another with the same ID."""

    def served_by_other(customer: Site) -> bool:
        namesake = other.scenario.customer(customer.id) if customer.id in other.plan.served_ids else None
        return namesake is not None and (namesake.point == customer.point or namesake.name == customer.name)

    return tuple(c for c in result.scenario.customers if c.id in result.plan.served_ids and not served_by_other(c))


@dataclass(frozen=True)
class Suggestion:
    """One station, or several that help only together. `change` is against the suggestions before it."""

    stations: tuple[Site, ...]
    change: Comparison


@dataclass(frozen=True)
class LocationValue:
    """A quick estimate of what one station here would give by itself."""

    station: Site
    customers_gained: int
    miles_saved: float


@dataclass(frozen=True)
class Siting:
    change: Comparison
    suggestions: tuple[Suggestion, ...]
    values: tuple[LocationValue, ...]
    notes: tuple[str, ...] = ()
    cut_short: bool = False  # some places were never tried

    @property
    def added(self) -> tuple[Site, ...]:
        return tuple(station for suggestion in self.suggestions for station in suggestion.stations)

    @property
    def sentence(self) -> str:
        if not self.suggestions and self.cut_short:
            return "The study ended before it found a place that helps. Give it more time."
        if not self.suggestions:
            return "No new station helps: none of those tried serves another customer or shortens the plan."
        return self.change.sentence_after(f"With {count_text(len(self.added), 'new station')}")


@dataclass(frozen=True)
class Closure:
    """`visits` are in the base plan. `change` is None where there are none, since nothing is then lost."""

    station: Site
    visits: int
    change: Comparison | None

    @property
    def customers_lost(self) -> int:
        return self.change.base.plan.served - self.change.variant.plan.served if self.change else 0

    @property
    def extra_miles(self) -> float:
        return -self.change.miles_saved if self.change else 0.0

    @property
    def matters(self) -> bool:
        noise = self.change.noise_miles if self.change else 0.0
        return self.customers_lost > 0 or self.extra_miles > max(noise, SAME_MILES)


@dataclass(frozen=True)
class Outage:
    """The closures come worst first."""

    base: Result
    closures: tuple[Closure, ...]
    notes: tuple[str, ...] = ()

    @property
    def sentence(self) -> str:
        harmful = [closure for closure in self.closures if closure.matters]
        if not harmful or harmful[0].change is None:
            return "No single station matters: with any one closed, the plan is as good, within the search's noise."
        verb = "matters" if len(harmful) == 1 else "matter"
        count = f"{len(harmful)} of {count_text(len(self.closures), 'station')} {verb}"
        return harmful[0].change.sentence_after(f"{count}. Without {harmful[0].station.label}")


@dataclass(frozen=True)
class SweepPoint:
    """`value` is miles of range, hours of shift, or a count. Unlimited range is infinity."""

    value: float
    result: Result
    noise_miles: float


@dataclass(frozen=True)
class Sweep:
    vary: str
    points: tuple[SweepPoint, ...]
    notes: tuple[str, ...] = ()

    @property
    def change(self) -> Comparison:
        """From the first point to the last."""
        first, last = self.points[0], self.points[-1]
        return Comparison(first.result, last.result, max(first.noise_miles, last.noise_miles))

    @property
    def sentence(self) -> str:
        return self.change.sentence_after(f"From {self.label(self.points[0])} to {self.label(self.points[-1])}")

    def label(self, point: SweepPoint) -> str:
        if self.vary == "range":
            units = point.result.scenario.reporting
            return (
                "unlimited range"
                if point.value == float("inf")
                else f"a range of {units.distance_text(point.value, 0)}"
            )
        return f"a shift of {point.value:g} h" if self.vary == "shift" else count_text(int(point.value), self.vary[:-1])


Finding = Comparison | Siting | Outage | Sweep
