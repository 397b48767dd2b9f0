"""The three conventions on which published results rely."""

from dataclasses import dataclass

from gvrp_core.model.validation import require_positive

EARTH_RADIUS_MILES = 3958.7613
LITERATURE_RADIUS_MILES = 4182.44949


@dataclass(frozen=True)
class Rules:
    """`detour` multiplies great-circle miles. `fill_before_leaving` counts one refuelling in each shift.

    `one_stop` drops every customer whose own round trip needs more than one refuelling.
    """

    detour: float = 1.2
    fill_before_leaving: bool = False
    one_stop: bool = False

    def __post_init__(self) -> None:
        require_positive("The detour factor", self.detour, most=100)


RULE_SETS = {
    "plain": Rules(),
    "published": Rules(LITERATURE_RADIUS_MILES / EARTH_RADIUS_MILES, fill_before_leaving=True, one_stop=True),
}
