"""Compiling in other processes, which fill the cache on disk. On a thread it would hold the GIL, and slow a page.

This imports none of the solver, so a page can start the work, and ask about it, before anything is loaded.
"""

import hashlib
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gvrp_core.folders import cache_folder

PROGRAM = "gvrp_core.solvers.compiler_process"
FIRST_PLAN, SEARCH, METHOD, BOUNDS = "first-plan", "search", "method", "bounds"


def _compiled_folder(for_bounds: bool) -> Path:
    """Named for the source, because numba's cache does not notice a change in another file's function.

    Also for its place, since numba keeps each install's code apart, and one's being ready says nothing of another.
    The bounds share no compiled code with the rest, so each has its own folder.
    """
    solvers = Path(__file__).parent
    parts = {path: path.relative_to(solvers).parts[0] for path in sorted(solvers.rglob("*.py"))}
    sources = (path.read_bytes() for path, part in parts.items() if part == "jit" or (part == "bounds") == for_bounds)
    digest = hashlib.sha256(b"".join(source for source in sources if b"solvers.jit" in source or b"numba" in source))
    digest.update(bytes(solvers))
    digest.update((solvers.parent / "model" / "consumption.py").read_bytes())  # its constants are compiled in
    return cache_folder() / "compiled" / digest.hexdigest()[:16]


COMPILED_FOLDER, COMPILED_BOUNDS_FOLDER = _compiled_folder(for_bounds=False), _compiled_folder(for_bounds=True)


class Part(NamedTuple):
    """What one process compiles. `solo` takes in the search for each customer's trip over all stations."""

    kind: str
    variant: int = 0
    construct: str = "mcws"
    improve: str = "none"
    moves: str = "all"
    solo: bool = False

    @property
    def is_compiled(self) -> bool:
        return self._marker.exists()

    def note_compiled(self) -> None:
        with suppress(OSError):  # a read-only cache costs only a message
            self._marker.touch()

    @property
    def _marker(self) -> Path:
        return (COMPILED_BOUNDS_FOLDER if self.kind == BOUNDS else COMPILED_FOLDER) / "-".join(map(str, self))


OPENING_PARTS = Part(FIRST_PLAN, solo=True), Part(SEARCH)  # what the page's first sample needs


class Compiler:
    def __init__(self) -> None:
        self.enabled = False  # a program that only waits for its plan gains little by it
        # Two processes must not write one function's cache at once. The search's functions are its own.
        self._turns = {is_search: threading.Lock() for is_search in (False, True)}

    @property
    def busy(self) -> bool:
        return any(turn.locked() for turn in self._turns.values())

    def begin(self, part: Part) -> None:
        """As `fill`, without waiting."""
        if self.enabled and not part.is_compiled:
            threading.Thread(target=self.fill, args=(part,), name="compile", daemon=True).start()

    def fill(self, part: Part) -> None:
        """Waits for the other process. Whatever that fails to compile is compiled on first use, as usual."""
        if not self.enabled or part.is_compiled:
            return
        command, quiet = [sys.executable, "-P", "-m", PROGRAM, json.dumps(part)], subprocess.DEVNULL
        environment = os.environ | {"GVRP_CACHE": str(cache_folder()), "PYTHONPATH": os.pathsep.join(sys.path)}
        with self._turns[part.kind == SEARCH], suppress(OSError):
            if not part.is_compiled:
                with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=quiet, env=environment) as process:
                    process.wait()


COMPILER = Compiler()
