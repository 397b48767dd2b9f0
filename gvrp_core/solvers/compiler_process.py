"""The process that `compiling` starts. It makes itself polite before it loads the solver."""

import json
import os
import sys
import threading

from gvrp_core.progress import Progress
from gvrp_core.solvers.compiling import BOUNDS, Part

NICENESS = 5


def _end_with_the_parent() -> None:
    os.read(0, 1)  # nothing is written, so this returns when the pipe closes
    os._exit(1)


def _main(part: Part) -> None:
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(max(NICENESS - os.nice(0), 0))
    if part.kind == BOUNDS:
        from gvrp_core.solvers.bounds.bounding import warm_up

        warm_up(Progress())
    else:
        from gvrp_core.solvers.warm_up import rehearse

        rehearse(part)
    os._exit(0)  # the parent is waiting, and numba takes a second to clear up


if __name__ == "__main__":
    _main(Part(*json.loads(sys.argv[1])))
