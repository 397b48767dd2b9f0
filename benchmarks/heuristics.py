"""The report's heuristics, against their published results."""

from statistics import mean

from benchmarks.instances import SMALL, VIRGINIA, Rows, files, gap_percent, solved

# The best miles of Rojas Vega (2021), by instance.
REPORT_MILES = {
    "20c3sU1": 1619.10,
    "20c3sU2": 1429.23,
    "20c3sU3": 1553.39,
    "S1_2i6s": 1494.09,
    "S1_4i2s": 1325.39,
    "S1_4i4s": 1380.25,
    "S1_4i6s": 1622.42,
    "111c_21s": 4040.66,
    "200c_21s": 7435.79,
    "250c_21s": 8164.96,
}


def against_2012(seeds: range) -> Rows:
    yield "Method", "Against", "40 small", "111 to 500 customers", "Seconds at 500"
    for construct, improve, column in (
        ("mcws", "none", "mcws_2012"),
        ("mcws", "exchange", "mcws_improved_2012"),
        ("dbca", "exchange", "dbca_improved_2012"),
        ("greedy", "none", None),
        ("greedy", "tabu", None),
    ):
        gaps = []
        for pattern in SMALL, VIRGINIA:
            results = {path: solved(path, construct=construct, improve=improve) for path in files(pattern)}
            gaps.append(f"{mean(gap_percent(path, result.plan, column) for path, result in results.items()):+.2f}%")
        seconds = results[max(results)].seconds
        yield f"{construct} + {improve}", "its 2012 result" if column else "the best known", *gaps, f"{seconds:.2f}"


def tabu(seeds: range) -> Rows:
    yield "Instance", "The report", "greedy + tabu", "Seconds", "With `--moves 2opt`"
    for name, miles in REPORT_MILES.items():
        (path,) = files(f"report/*{name}.txt")
        own, two_opt = (solved(path, construct="greedy", improve="tabu", moves=moves) for moves in ("all", "2opt"))
        yield name, f"{miles:.2f}", f"{own.plan.miles:.2f}", f"{own.seconds:.2f}", f"{two_opt.plan.miles:.2f}"
