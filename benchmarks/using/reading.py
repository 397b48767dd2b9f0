"""How long a file takes to open, in a new process, imports included."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.instances import Rows
from gvrp_core.model.soundness import MAX_SITES


def opening(seeds: range) -> Rows:
    import zipcodes

    codes = [entry["zip_code"] for entry in zipcodes.list_all() if float(entry["lat"] or 0)]
    rows = (f"C{number},{code}\n" for number, code in enumerate(Random(0).sample(codes, MAX_SITES - 1)))
    yield "Work", "Median seconds"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "orders.csv"
        path.write_text("id,zip\n" + "".join(rows))
        program = "import sys, gvrp_core; gvrp_core.read(sys.argv[1], depot='23219')"
        for what, arguments in (
            (f"Reading {MAX_SITES - 1:,} rows with ZIP codes only", ["-W", "ignore", "-c", program, str(path)]),
            ("`gvrp --help`", ["-m", "gvrp_core", "--help"]),
        ):
            yield what, f"{median(_seconds(arguments) for _ in seeds):.2f}"


def _seconds(arguments: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - started
