"""The middles of US ZIP codes and of the world's towns, from packaged data."""

import re
from collections import defaultdict
from functools import cache
from statistics import median
from typing import Any, NamedTuple

from gvrp_core.model import Point
from gvrp_core.reading.places.regions import TERRITORIES, geonames, key

ZIP_CODE = re.compile(r"(\d{3,5})(?:\.0|[- ]\d{4})?|(\d{4,5})\d{4}")  # a spreadsheet drops leading zeros


class Town(NamedTuple):
    """`state` is set only in the US."""

    name: str
    state: str
    country: str
    point: Point
    population: int = 0

    def __str__(self) -> str:
        return f"{self.name} {self.state}" if self.state else f"{self.name} ({self.country})"


class ZipArea(NamedTuple):
    point: Point
    state: str
    towns: tuple[str, ...]


def zip_area(postcode: str) -> ZipArea | None:
    code = ZIP_CODE.fullmatch(postcode.removeprefix("'"))
    if not code or not (record := _zip_records().get((code[1] or code[2]).zfill(5))):
        return None
    towns = (record["city"], *record["acceptable_cities"], *record["unacceptable_cities"])
    return ZipArea(_point(record), record["state"], towns)


def postal_towns(name: str, state: str | None) -> list[Town]:
    """US towns as the post knows them, which is quick and includes the smallest."""
    towns = []
    for code, records in _zip_records_by_town().get(key(name), {}).items():
        if state in (None, code):
            own = [record for record in records if key(record["city"]) == key(name)] or records
            lats, lons = zip(*map(_point, own), strict=True)
            towns.append(Town(name, code, "US", (round(median(lats), 4), round(median(lons), 4))))
    return towns


def towns(name: str, state: str | None, country: str | None) -> list[Town]:
    """Those that the name may mean, the largest first."""
    if state and (found := postal_towns(name, state)):
        return found

    def fitting(index: dict[str, list[Town]]) -> list[Town]:
        return [t for t in index.get(key(name), []) if state in (None, t.state) and country in (None, t.country)]

    named, also_named = map(fitting, _world_towns())
    largest = max((town.population for town in named), default=0)
    found = named + [town for town in also_named if town.population > largest]  # Roma is Rome too
    if not state and country in (None, "US"):
        states = {town.state for town in found}
        found += [town for town in postal_towns(name, None) if town.state not in states]
    return sorted(found, key=lambda town: -town.population)


def _point(record: dict[str, Any]) -> Point:
    return float(record["lat"]), float(record["long"])


@cache
def _zip_records() -> dict[str, dict[str, Any]]:
    import zipcodes

    return {record["zip_code"]: record for record in zipcodes.list_all() if float(record["lat"] or 0)}  # not military


@cache
def _zip_records_by_town() -> dict[str, dict[str, list[dict[str, Any]]]]:
    index: dict[str, dict[str, list[dict[str, Any]]]] = defaultdict(dict)
    for record in _zip_records().values():
        for name in record["city"], *record["acceptable_cities"]:
            index[key(name)].setdefault(record["state"], []).append(record)
    return index


@cache
def _world_towns() -> tuple[dict[str, list[Town]], dict[str, list[Town]]]:
    """By their names, and by their names in other languages."""
    named, also_named, table = defaultdict(list), defaultdict(list), geonames("towns")
    columns = (table[name] for name in ("name", "state", "country", "lat", "lon", "population", "other_names"))
    for name, state, country, lat, lon, population, other_names in zip(*columns, strict=True):
        state = country if country in TERRITORIES else state
        town = Town(name, state, "US" if state else country, (lat, lon), population)
        named[key(name)].append(town)
        for other in set(map(key, other_names)):
            also_named[other].append(town)
    return named, also_named
