"""The answer to a scenario."""

from dataclasses import dataclass, field
from enum import StrEnum

from gvrp_core.model.site import Kind, Stop


class Reason(StrEnum):
    RANGE = "range"
    SHIFT = "shift"
    FLEET = "fleet"
    CAPACITY = "capacity"
    NO_ROAD = "no_road"
    ONE_STOP = "one_stop"


@dataclass(frozen=True)
class Unserved:
    """`needs` holds the settings of `Fleet` that, changed together, would let the customer be served."""

    id: str
    reason: Reason
    detail: str = ""
    needs: dict[str, float] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Route:
    """One vehicle's stops, from the depot to the depot."""

    stops: tuple[Stop, ...]

    @property
    def customer_ids(self) -> tuple[str, ...]:
        return tuple(stop.id for stop in self.stops if stop.kind == Kind.CUSTOMER)


@dataclass(frozen=True)
class Plan:
    """No plan that serves as many customers drives less than `lower_bound` miles.

    `bound_scope`, when set, names the narrower set of plans for which that holds.
    """

    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    miles: float
    lower_bound: float | None = None
    bound_scope: str | None = None
    optimal: bool = False

    @property
    def served_ids(self) -> frozenset[str]:
        return frozenset(customer for route in self.routes for customer in route.customer_ids)

    @property
    def served(self) -> int:
        return sum(len(route.customer_ids) for route in self.routes)

    @property
    def gap_percent(self) -> float | None:
        if self.lower_bound is None:
            return None
        return 100 * (self.miles - self.lower_bound) / self.miles if self.miles else 0.0

    def beats(self, other: "Plan") -> bool:
        """Customers come before miles."""
        return (-self.served, self.miles + 1e-6) < (-other.served, other.miles)
