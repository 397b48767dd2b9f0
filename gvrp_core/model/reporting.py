"""How results are shown. Nothing here changes a route."""

import math
from dataclasses import dataclass

from gvrp_core.errors import InputError
from gvrp_core.model.validation import require_between, require_not_negative

MINUTES_A_DAY = 24 * 60
METRES_A_MILE = 1609.344
PER_MILE = {"mi": 1.0, "km": METRES_A_MILE / 1000}
DISTANCE_WORDS = {"mi": "miles", "km": "km"}
FUEL_WORDS = {"gal": "gallons", "L": "litres", "kg": "kilograms", "kWh": "kWh"}


@dataclass(frozen=True)
class Reporting:
    """`start_minutes` is after midnight. Price and CO2 are for one fuel unit."""

    distance_unit: str = "mi"
    fuel_unit: str = "gal"
    start_minutes: float | None = None
    fuel_price: float | None = None
    vehicle_cost: float | None = None
    co2_kg_per_fuel: float | None = None

    def __post_init__(self) -> None:
        for unit, known in (self.distance_unit, PER_MILE), (self.fuel_unit, FUEL_WORDS):
            if unit not in known:
                raise InputError(f"The unit must be one of {', '.join(known)}, not {unit!r}.")
        require_between("The start time, in minutes after midnight,", self.start_minutes, 0, MINUTES_A_DAY)
        require_not_negative("The fuel price", self.fuel_price)
        require_not_negative("The cost per vehicle", self.vehicle_cost)
        require_not_negative("The CO2 factor", self.co2_kg_per_fuel)

    @property
    def distance_word(self) -> str:
        return DISTANCE_WORDS[self.distance_unit]

    def distance(self, miles: float) -> float:
        return miles * PER_MILE[self.distance_unit]

    def miles(self, distance: float) -> float:
        return distance / PER_MILE[self.distance_unit]

    def distance_text(self, miles: float, decimals: int = 1) -> str:
        return f"{self.distance(miles):,.{decimals}f} {self.distance_word}"

    def clock(self, minutes: float) -> str:
        """The time of day, or the time since leaving when there is no start time."""
        total = round(minutes + (self.start_minutes or 0))
        days, rest = (0, total) if self.start_minutes is None else divmod(total, MINUTES_A_DAY)
        return f"{rest // 60:02d}:{rest % 60:02d}" + (f" +{days}d" if days else "")

    def cost(self, fuel: float, vehicles: int) -> float | None:
        if self.fuel_price is None and self.vehicle_cost is None:
            return None
        return fuel * (self.fuel_price or 0) + vehicles * (self.vehicle_cost or 0)

    def co2_kg(self, fuel: float) -> float | None:
        return None if self.co2_kg_per_fuel is None else fuel * self.co2_kg_per_fuel


def duration_text(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest} min" if rest else f"{hours} h"


def count_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def some_text(names: list[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    more = len(names) - most
    return ("; " if any("," in name for name in names[:most]) else ", ").join(names[:most]) + (
        f" and {more:,} more" if more > 0 else ""
    )


def round_up(value: float) -> int:
    """Rounds up, forgiving floating-point dust."""
    return math.ceil(value - 1e-8)
