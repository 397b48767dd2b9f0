"""On which day a site's hours fall, where shifts or hours run past midnight."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from gvrp_core.model.reporting import MINUTES_A_DAY
from gvrp_core.model.site import Kind, Site, Window

if TYPE_CHECKING:
    from gvrp_core.model.scenario import Scenario


def windows_of(scenario: "Scenario", site: Site, mornings: bool) -> tuple[Window, ...]:
    others = (replace(site, opens_minutes=a, closes_minutes=b, more_windows=()) for a, b in site.more_windows)
    return _merged(window_of(scenario, each, mornings) for each in (site, *others))


def window_of(scenario: "Scenario", site: Site, mornings: bool) -> Window:
    """When a stop here may start, in minutes from the first midnight. No shift starts before the start time.

    Where the depots work through the night, hours that are over before any vehicle leaves are the next day's.
    Hours that run past midnight began the evening before too. With `mornings`, the end of those may be the window.
    """
    opens, closes = site.hours
    if site.kind is Kind.DEPOT:
        return max(opens, scenario.reporting.start_minutes or 0.0), closes
    first = scenario.day[0]
    if mornings and (ends := site.closes_minutes) is not None and first < ends < opens and _by_morning(scenario, site):
        return 0.0, ends
    return in_the_night(scenario, site.hours)


def in_the_night(scenario: "Scenario", hours: Window) -> Window:
    (opens, closes), (first, last) = hours, scenario.day
    if closes < first and opens + MINUTES_A_DAY < last:
        return opens + MINUTES_A_DAY, closes + MINUTES_A_DAY
    return opens, closes


def _by_morning(scenario: "Scenario", site: Site) -> bool:
    """The morning is taken if the depots are shut by the evening, or if they open in time for a drive there."""
    from gvrp_core.travel.tables import minutes_per_tick, travel_between  # which imports the model

    (opens, closes), hours = site.hours, [scenario.window(depot) for depot in scenario.depots]
    pace = min(minutes_per_tick(scenario, fleet) for fleet in scenario.available_types)
    drives = list(zip(hours, pace * travel_between(scenario, scenario.depots, [site]).ticks[:, 0], strict=True))
    if not any(max(opens, leaves + drive) + drive <= ends for (leaves, ends), drive in drives):
        return True
    return any(leaves > 0 and leaves + drive <= closes - MINUTES_A_DAY for (leaves, _), drive in drives)


def _merged(windows: Iterable[Window]) -> tuple[Window, ...]:
    """One that closes before it opens is dropped, unless all do: the start time has overtaken it."""
    ordered = sorted(windows)
    merged: list[Window] = []
    for opens, closes in [window for window in ordered if window[0] <= window[1]] or ordered[-1:]:
        if merged and opens <= merged[-1][1]:
            opens, closes = merged[-1][0], max(merged.pop()[1], closes)
        merged.append((opens, closes))
    return tuple(merged)
