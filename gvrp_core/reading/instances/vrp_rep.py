"""VRP-REP XML, with the batteries and charging functions of Montoya, Guéret, Mendoza and Villegas."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any

from gvrp_core.errors import InputError
from gvrp_core.model import ELECTRIC, NO_FUEL, Curve, Fleet, Kind, Site
from gvrp_core.model.charging import valid_curve
from gvrp_core.model.listing import Listing
from gvrp_core.model.soundness import require_routable_count
from gvrp_core.reading.instances.elements import Tree, XmlElement
from gvrp_core.reading.instances.lines import at_row, count, positive
from gvrp_core.reading.instances.planar import (
    MOST_VEHICLES,
    UNBOUND,
    note_unused,
    planar_listing,
    planar_site,
    window,
    with_battery,
)
from gvrp_core.reading.values import shown

OPENING = re.compile(r"\s*<(?:[?!].*?<)?instance[\s>]", re.DOTALL)
KINDS = {"0": Kind.DEPOT, "1": Kind.CUSTOMER, "2": Kind.STATION}
ROUNDING_BY_DECIMALS = {0.0: "whole", 3.0: "thousandths"}
EXACT_DECIMALS = 6
WH_A_KWH = 1000


def recognises(text: str) -> bool:
    return bool(OPENING.match(text[:5000]))


def read(name: str, text: str, notes: list[str]) -> Listing:
    """A file with charging functions counts in hours and Wh, and aims at time. Any other aims at distance."""
    tree = Tree(text)
    charges = bool(tree.all(tree.root, "function"))
    minutes, profiles = 60 if charges else 1, tree.all(tree.root, "vehicle_profile")
    if not profiles:
        raise InputError("It has no vehicle_profile.")
    types = [_fleet(tree, profile, minutes) for profile in profiles]
    if len(types) > 1:
        types = [replace(fleet, name=f"type {place}") for place, fleet in enumerate(types, start=1)]
    curves = {each.get("cs_type"): _curve(tree, each, types[0].tank) for each in tree.all(profiles[0], "function")}
    sites = _sites(tree, curves, minutes)
    rounding, objective = _rounding(tree, notes), "time" if charges else "miles"
    note_unused(tree.unused(but=("info", "euclidean")), notes)
    return planar_listing(name, sites, types, objective=objective, rounding=rounding)


def _fleet(tree: Tree, profile: XmlElement, minutes: float) -> Fleet:
    with at_row(tree.row(profile)):
        starts, ends = (
            {tree.text(node) for node in tree.all(profile, f"{end}_node")} for end in ("departure", "arrival")
        )
        if ends and ends != starts:
            raise InputError("Its vehicles end at another node than they start from, which is not modelled.")
        shift, speed = tree.number(profile, "max_travel_time"), tree.number(profile, "speed_factor")
        fleet = replace(
            UNBOUND,
            depot=starts.pop() if len(starts) == 1 else None,
            vehicles=count("The number", profile.attrib["number"], MOST_VEHICLES)
            if "number" in profile.attrib
            else None,
            capacity=tree.number(profile, "capacity"),
            shift_minutes=UNBOUND.shift_minutes if shift is None else minutes * shift,
            speed_mph=60 / minutes * (1 if speed is None else speed),
        )
        if not tree.all(profile, "battery_capacity") and not tree.all(profile, "function"):
            return fleet
        battery, use = (
            positive(tag, tree.text(tree.one(profile, tag))) / WH_A_KWH
            for tag in ("battery_capacity", "consumption_rate")
        )
        return with_battery(fleet, battery, use)


def _curve(tree: Tree, function: XmlElement, battery_kwh: float) -> Curve:
    """From the hours that each level takes, to the power up to it."""
    points = [
        (tree.required(point, "battery_level") / WH_A_KWH, tree.required(point, "charging_time"))
        for point in tree.all(function, "breakpoint")
    ]
    with at_row(tree.row(function)):
        if len(points) < 2 or any(high <= low or end <= start for (low, start), (high, end) in pairwise(points)):
            raise InputError("A charging function needs two or more breakpoints, whose levels and times rise.")
        steps = [(low, high, end - start) for (low, start), (high, end) in pairwise(points) if low < battery_kwh]
        if not steps:
            raise InputError("The charging function starts above the battery's capacity.")
        return valid_curve(
            tuple((min(100 * high / battery_kwh, 100), (high - low) / hours) for low, high, hours in steps)
        )


def _sites(tree: Tree, curves: dict[str | None, Curve], minutes: float) -> list[Site]:
    nodes, sites = tree.all(tree.root, "node"), dict[str, Site]()
    require_routable_count(len(nodes))
    for node in nodes:
        with at_row(tree.row(node)):
            if (kind := KINDS.get(node.get("type", ""))) is None:
                raise InputError("A node's type must be 0 (depot), 1 (customer) or 2 (station).")
            x, y = tree.required(node, "cx"), tree.required(node, "cy")
            site = planar_site(kind, node.get("id", ""), x, y, **_charger(tree, node, kind, curves))
            if sites.setdefault(site.id, site) is not site:
                raise InputError(f"The node {site.id} appears twice.")
    waiting = {site.id for site in sites.values() if site.kind is Kind.CUSTOMER}
    for request in tree.all(tree.root, "request"):
        with at_row(tree.row(request)):
            if (customer := request.get("node", "")) not in waiting:
                raise InputError(f"The request is for {shown(customer)}, which is no customer, or has one already.")
            waiting.remove(customer)
            sites[customer] = replace(sites[customer], **_order(tree, request, minutes))
    return list(sites.values())


def _charger(tree: Tree, node: XmlElement, kind: Kind, curves: dict[str | None, Curve]) -> dict[str, Any]:
    if kind is Kind.CUSTOMER or not curves:
        return {}
    if kind is Kind.DEPOT and not tree.all(node, "cs_type"):
        return {"fuel": NO_FUEL}
    if (name := tree.text(tree.one(node, "cs_type"))) not in curves:
        raise InputError(f"There is no charging function for the type {shown(name)}.")
    return {"fuel": ELECTRIC, "power_kw": max(power_kw for _, power_kw in curves[name]), "charge_curve": curves[name]}


def _order(tree: Tree, request: XmlElement, minutes: float) -> dict[str, Any]:
    order = {
        "demand": tree.number(request, "quantity") or 0.0,
        "service_minutes": minutes * (tree.number(request, "service_time") or 0.0),
    }
    for hours in tree.all(request, "tw")[:1]:
        order |= window(minutes * tree.required(hours, "start"), minutes * tree.required(hours, "end"))
    return order


def _rounding(tree: Tree, notes: list[str]) -> str | None:
    decimals = tree.number(tree.root, "decimals")
    if decimals is not None and decimals < EXACT_DECIMALS and decimals not in ROUNDING_BY_DECIMALS:
        notes.append(f"Its distances were not rounded to {decimals:g} decimals.")
    return None if decimals is None else ROUNDING_BY_DECIMALS.get(decimals)
