"""GeoJSON (RFC 7946): points in, sites and routes out. Positions are longitude first."""

import json
from collections.abc import Iterator
from typing import Any

from gvrp_core.check import PlanProfile
from gvrp_core.errors import InputError
from gvrp_core.formats.table import Row, Table
from gvrp_core.formats.values import words
from gvrp_core.geography.courses import course
from gvrp_core.model import Kind, Result
from gvrp_core.model.reporting import some_text

MOST_PROPERTIES = 200
GEOMETRY_COLUMNS = ("latitude", "longitude")
SUPERSEDED = {("lat",), ("latitude",), ("lon",), ("long",), ("lng",), ("longitude",)}


def recognises(document: Any) -> bool:
    return isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature")


def read(document: dict[str, Any], notes: list[str]) -> Table:
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list):
        raise InputError("The GeoJSON has no list of features.")
    records, skipped = {}, []
    for number, feature in enumerate(features, start=1):
        if (record := _record(number, feature)) is None:
            skipped.append(str(number))
        else:
            records[number] = record
    if skipped:
        notes.append(f"Only points are read. Skipped: feature {some_text(skipped)}.")
    header = tuple(dict.fromkeys([*GEOMETRY_COLUMNS, *(key for record in records.values() for key in record)]))
    header = header[:MOST_PROPERTIES]
    rows = [Row(number, [_text(record.get(key)) for key in header]) for number, record in records.items()]
    return Table(header, rows, row_word="feature", decimal_mark=".")


def _record(number: int, feature: Any) -> dict[str, Any] | None:
    match feature:
        case {"geometry": {"type": "Point", "coordinates": [lon, lat, *_]}}:
            pass
        case {"geometry": {"type": "MultiPoint", "coordinates": [[lon, lat, *_]]}}:
            pass
        case {"geometry": {"type": str(kind)}} if kind != "Point":
            return None
        case _:
            raise InputError(f"feature {number}: It has no point with a longitude and a latitude.")
    properties = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
    record = {key: value for key, value in properties.items() if words(key) not in SUPERSEDED}
    if "id" in feature and ("id",) not in map(words, record):
        record["id"] = feature["id"]
    return record | dict(zip(GEOMETRY_COLUMNS, (lat, lon), strict=True))


def _text(value: Any) -> str:
    return "" if value is None else str(value).encode(errors="replace").decode()


def write(result: Result, profile: PlanProfile) -> bytes:
    features = [*_route_features(result, profile), *_site_features(result, profile)]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _route_features(result: Result, profile: PlanProfile) -> Iterator[dict[str, Any]]:
    for number, route in enumerate(profile.routes, start=1):
        line = [[lon, lat] for lat, lon in course(result.scenario, route)]
        figures = {"miles": route.miles, "minutes": route.minutes, "customers": len(route.customers)}
        yield _feature("LineString", line, {"kind": "route", "route": number, **figures})


def _site_features(result: Result, profile: PlanProfile) -> Iterator[dict[str, Any]]:
    reasons = {entry.id: entry.reason.value for entry in result.plan.unserved}
    visits = {
        visit.site.id: {"route": number, "order": order, "arrival_minutes": visit.arrival_minutes}
        for number, route in enumerate(profile.routes, start=1)
        for order, visit in enumerate(route.visits)
        if visit.site.kind is Kind.CUSTOMER
    }
    for site in result.scenario.sites:
        properties: dict[str, Any] = {
            "id": site.id,
            "name": site.name,
            "kind": site.kind.value,
            "enabled": site.enabled,
        }
        properties |= {"service_minutes": site.service_minutes, "demand": site.demand}
        if site.kind is Kind.CUSTOMER:
            properties |= {"unserved_reason": reasons.get(site.id), **visits.get(site.id, {})}
        yield _feature("Point", [site.lon, site.lat], properties)


def _feature(geometry: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": geometry, "coordinates": coordinates}, "properties": properties}
