"""Everything that a plan depends on."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from gvrp_core.errors import InputError
from gvrp_core.model.fleet import Fleet
from gvrp_core.model.reporting import Reporting, some_text
from gvrp_core.model.roads import Roads
from gvrp_core.model.rules import Rules
from gvrp_core.model.site import Kind, Site, Stop

MAX_SITES = 10_000


@dataclass(frozen=True)
class Scenario:
    """`sites` holds every site; `customers` and `stations` hold those that are switched on."""

    sites: tuple[Site, ...]
    fleet: Fleet = field(default_factory=Fleet)
    rules: Rules = field(default_factory=Rules)
    name: str = "Scenario"
    reporting: Reporting = field(default_factory=Reporting)
    roads: Roads | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "sites", tuple(self.sites))
        require_routable_count(sum(site.enabled for site in self.sites))
        depots = [site.id for site in self.sites if site.kind is Kind.DEPOT]
        if not depots:
            raise InputError("There is no depot. A scenario needs exactly one.")
        if len(depots) > 1:
            raise InputError(f"There are {len(depots)} depots ({some_text(depots)}). A scenario needs exactly one.")
        if len(self.by_stop) < len(self.sites):
            repeated, _ = Counter(site.stop for site in self.sites).most_common(1)[0]
            raise InputError(f"Two {repeated.kind}s have the ID {repeated.id}.")

    @cached_property
    def by_stop(self) -> dict[Stop, Site]:
        return {site.stop: site for site in self.sites}

    @cached_property
    def depot(self) -> Site:
        return self._enabled(Kind.DEPOT)[0]

    @cached_property
    def customers(self) -> tuple[Site, ...]:
        return self._enabled(Kind.CUSTOMER)

    @cached_property
    def stations(self) -> tuple[Site, ...]:
        return self._enabled(Kind.STATION)

    def _enabled(self, kind: Kind) -> tuple[Site, ...]:
        return tuple(site for site in self.sites if site.kind is kind and site.enabled)

    def customer(self, customer_id: str) -> Site:
        return self.by_stop[Stop(Kind.CUSTOMER, customer_id)]

    def minutes_at(self, site: Site) -> float:
        """How long a vehicle stays, to serve or to refuel."""
        if site.service_minutes is not None:
            return site.service_minutes
        return self.fleet.service_minutes if site.kind is Kind.CUSTOMER else self.fleet.refuel_minutes

    @property
    def minutes_before_leaving(self) -> float:
        return self.minutes_at(self.depot) if self.rules.fill_before_leaving else 0.0

    def with_fleet(self, **changes: Any) -> "Scenario":
        return replace(self, fleet=replace(self.fleet, **changes))

    def with_sites(self, added: Iterable[Site]) -> "Scenario":
        return replace(self, sites=(*self.sites, *added))

    def without_sites(self, removed: Iterable[Site]) -> "Scenario":
        gone = {site.stop for site in removed}
        return replace(self, sites=tuple(site for site in self.sites if site.stop not in gone))

    def with_stations(self, stations: Sequence[Site]) -> "Scenario":
        """One may take the place of a station that is switched off."""
        open_stops = {station.stop for station in self.stations}
        return self.without_sites(s for s in stations if s.stop not in open_stops).with_sites(stations)

    def unused_ids(self, prefix: str) -> Iterator[str]:
        return unused_ids(self.sites, prefix)


def unused_ids(sites: Iterable[Site], prefix: str) -> Iterator[str]:
    taken = {site.id for site in sites}
    return (name for number in itertools.count(1) if (name := f"{prefix}{number}") not in taken)


def require_routable_count(count: int) -> None:
    if count > MAX_SITES:
        raise InputError(f"There are {count:,} sites to route, and the limit is {MAX_SITES:,}.")
