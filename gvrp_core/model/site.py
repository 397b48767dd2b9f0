"""Places on the map."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from gvrp_core.errors import InputError
from gvrp_core.model.validation import require_between, require_not_negative


class Kind(StrEnum):
    DEPOT = "depot"
    CUSTOMER = "customer"
    STATION = "station"


class Stop(NamedTuple):
    """Identifies a site. IDs may repeat across kinds."""

    kind: Kind
    id: str

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"


@dataclass(frozen=True)
class Site:
    """`service_minutes` replaces the fleet's time at this customer or station."""

    kind: Kind
    id: str
    lat: float
    lon: float
    name: str = ""
    service_minutes: float | None = None
    demand: float = 0.0
    enabled: bool = True

    def __post_init__(self) -> None:
        if self.kind not in list(Kind):
            raise InputError(f"The kind of {self.id} must be depot, customer or station, not {self.kind!r}.")
        object.__setattr__(self, "kind", Kind(self.kind))
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"A {self.kind} needs an ID, as text.")
        require_between(f"The latitude of {self.stop}", self.lat, -90, 90)
        require_between(f"The longitude of {self.stop}", self.lon, -180, 180)
        require_not_negative(f"The service time of {self.stop}", self.service_minutes)
        require_not_negative(f"The demand of {self.stop}", self.demand)
        if self.kind is Kind.DEPOT and not self.enabled:
            raise InputError("The depot cannot be switched off.")

    @property
    def stop(self) -> Stop:
        return Stop(self.kind, self.id)

    @property
    def point(self) -> tuple[float, float]:
        return self.lat, self.lon

    @property
    def label(self) -> str:
        return self.name or self.id
