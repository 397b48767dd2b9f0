"""Usual emission factors, with their sources."""

from collections.abc import Iterable
from typing import NamedTuple

from gvrp_core.model import Fleet

LITRES_A_GALLON = 3.785411784
EPA_HUB = "from the US EPA's GHG Emission Factors Hub, at the tailpipe"


class Factor(NamedTuple):
    name: str
    unit: str
    kg: float
    source: str


DIESEL = Factor("Diesel", "gal", 10.21, EPA_HUB)
PETROL = Factor("Petrol", "gal", 8.78, EPA_HUB)
CNG = Factor("CNG", "kg", 2.74, "by burning pure methane, with no leaks counted")
GRID = Factor("Electricity", "kWh", 0.373, "the US average in the EPA's eGRID2022; your grid may be far from it")
FACTORS = (
    *(DIESEL, PETROL, CNG, GRID),
    *(factor._replace(unit="L", kg=round(factor.kg / LITRES_A_GALLON, 3)) for factor in (DIESEL, PETROL)),
)


def sources(types: Iterable[Fleet]) -> str:
    """Of the factors that the user has not changed."""
    in_use = {round(fleet.co2_kg_per_fuel or 0, 3) for fleet in types}
    return " ".join(f"{f.name}: {f.kg:g} kg of CO₂ per {f.unit}, {f.source}." for f in FACTORS if f.kg in in_use)
