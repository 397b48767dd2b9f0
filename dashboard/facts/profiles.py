"""Replays a plan once, however many parts of the page show it, and however often."""

from collections import deque

from gvrp_core.check import PlanProfile, check
from gvrp_core.model import Result

_latest = deque[tuple[Result, PlanProfile]](maxlen=4)  # told apart by identity, since hashing a scenario is slow


def profile_of(result: Result) -> PlanProfile:
    for known, profile in tuple(_latest):
        if known is result:
            return profile
    _latest.appendleft((result, profile := check(result.scenario, result.plan)))
    return profile
