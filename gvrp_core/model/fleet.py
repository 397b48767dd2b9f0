"""The vehicles, which are all alike."""

from dataclasses import dataclass

from gvrp_core.errors import InputError
from gvrp_core.model.validation import require_between, require_not_negative, require_positive

UNLIMITED_RANGE_MILES = 1e6


@dataclass(frozen=True)
class Fleet:
    """`vehicles` and `capacity` are unlimited when None. Fuel is in the scenario's fuel unit."""

    range_miles: float = 300.0
    fuel_per_mile: float = 0.2
    reserve_percent: float = 0.0
    speed_mph: float = 40.0
    shift_minutes: float = 660.0
    service_minutes: float = 30.0
    refuel_minutes: float = 15.0
    vehicles: int | None = None
    capacity: float | None = None

    def __post_init__(self) -> None:
        require_positive("The range", self.range_miles)
        require_positive("The fuel use", self.fuel_per_mile)
        require_between("The reserve, in percent,", self.reserve_percent, 0, 99)
        require_positive("The speed", self.speed_mph)
        require_positive("The shift, in minutes,", self.shift_minutes)
        require_not_negative("The service time", self.service_minutes)
        require_not_negative("The refuelling time", self.refuel_minutes)
        require_positive("The number of vehicles", self.vehicles)
        require_positive("The capacity", self.capacity)
        if self.vehicles is not None and self.vehicles != int(self.vehicles):
            raise InputError(f"The number of vehicles must be a whole number, not {self.vehicles:g}.")

    @property
    def tank(self) -> float:
        return self.range_miles * self.fuel_per_mile

    @property
    def usable_share(self) -> float:
        return 1 - self.reserve_percent / 100

    @property
    def usable_range_miles(self) -> float:
        return self.range_miles * self.usable_share
