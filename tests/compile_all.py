"""Compiles each variant of the solver once, on every core. Left to the tests, every worker compiles most of them."""

from concurrent.futures import ProcessPoolExecutor

from gvrp_core.progress import Progress
from gvrp_core.solvers.bounds import bounding
from gvrp_core.solvers.compiling import FIRST_PLAN, Part
from gvrp_core.solvers.routes.network import Variant
from gvrp_core.solvers.settings import Settings, core_count
from gvrp_core.solvers.warm_up import REHEARSALS, rehearse, warm_up

SEARCH_ONLY = Variant.VARYING | Variant.DAY  # the slowest to compile, and no test needs more of it
OTHER_METHODS = Settings(construct="greedy", improve="tabu"), Settings(improve="exchange")


def compile_variant(variant):
    rehearse(Part(FIRST_PLAN, int(variant), solo=True))
    for settings in Settings(), *(() if variant == SEARCH_ONLY else OTHER_METHODS):
        warm_up(REHEARSALS[variant], settings, Progress())


def compile_bound():
    bounding.warm_up(Progress())


if __name__ == "__main__":
    with ProcessPoolExecutor(core_count()) as pool:
        variants = pool.map(compile_variant, sorted(REHEARSALS, reverse=True))
        pool.submit(compile_bound).result()
        list(variants)
