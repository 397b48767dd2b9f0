"""What a draft's coordinates mean, which decides what kind of map it can have."""

from collections.abc import Sequence

from gvrp_core.model import Placement, Site


def are_planar(sites: Sequence[Site]) -> bool:
    return bool(sites) and sites[0].placement is Placement.PLANAR


def count_unplaced(sites: Sequence[Site]) -> int:
    return sum(site.placement is Placement.UNKNOWN for site in sites)
