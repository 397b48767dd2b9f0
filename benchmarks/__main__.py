"""Prints the tables of docs/benchmarks.md: python -m benchmarks [TABLE ...]"""

import argparse
import warnings
from collections.abc import Callable
from inspect import signature

from benchmarks import bounds, days, decisions, electric, green, heuristics, owning, plugs, search, steady, studies
from benchmarks.instances import Rows, print_table
from benchmarks.maps import roads
from benchmarks.peers import beside_pyvrp, beside_release, beside_vroom, or_tools
from benchmarks.using import by_hand, installs, national_lists, page, reading
from gvrp_core import InputWarning

TABLES: dict[str, Callable[..., Rows]] = {
    "heuristics": heuristics.against_2012,
    "tabu": heuristics.tabu,
    "search": search.quality,
    "ab": search.tight_shifts,
    "large": search.large,
    "long": search.long_runs,
    "steady": steady.same_answer,
    "drags": steady.after_a_drag,
    "hospitals": steady.hospitals,
    "pace": search.pace,
    "exact": search.proofs,
    "bounds": bounds.gaps,
    "bounds-large": bounds.large,
    "proofs": bounds.proofs,
    "scale": search.scale,
    "ortools": or_tools.or_tools,
    "pyvrp": beside_pyvrp.short_runs,
    "pyvrp-long": beside_pyvrp.long_runs,
    "reloads": beside_pyvrp.reloads,
    "vroom": beside_vroom.mixed_rules,
    "vroom-rules": beside_vroom.same_rules,
    "working-day": days.all_sets,
    "every-rule": days.first_plan,
    "release": beside_release.plain,
    "evrptw": electric.with_windows,
    "evrptw-long": electric.with_windows_long,
    "nonlinear": electric.with_curves,
    "plugs": plugs.sharing,
    "cec": electric.competition,
    "frvcpy": electric.beside_frvcpy,
    "chargers": electric.real_chargers,
    "reading": reading.opening,
    "national": national_lists.national_lists,
    "highways": roads.highway_speed,
    "freeways": roads.beside_freeways,
    "towns": roads.beside_osrm,
    "state": roads.state_speed,
    "studies": studies.studies,
    "sets": decisions.best_set,
    "transition": decisions.transition,
    "night": owning.nights,
    "owning": owning.transitions,
    "days": decisions.days,
    "noise": decisions.noise,
    "installs": installs.installs,
    "start": page.start,
    "green-small": green.against_brute_force,
    "green": green.savings,
    "green-pace": green.pace,
    "page": page.page,
    "hand": by_hand.hand_moves,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="GVRP_DATA must name the folder of benchmark files.")
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(TABLES)}; by default, all")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--size", type=int, help="fewer instances, for a long table")
    parser.add_argument("--seconds", type=float, help="for each solve, in a table that takes it")
    parser.add_argument("--only", metavar="PATTERN", help="the instances' file names, in a table that takes it")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - TABLES.keys():
        parser.error(f"there is no table {min(unknown)}")
    warnings.simplefilter("ignore", InputWarning)
    for name in arguments.tables or TABLES:
        taken = signature(TABLES[name]).parameters.keys() & {"size", "seconds", "only"}
        options = {option: value for option in taken if (value := getattr(arguments, option))}
        print_table(name, TABLES[name](range(arguments.seeds), **options))


if __name__ == "__main__":
    main()
