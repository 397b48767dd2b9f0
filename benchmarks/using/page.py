"""The page's response times in Chromium, which shares the cores with the server."""

import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.instances import Rows, generated
from dashboard.actions.settling import IMPROVING
from gvrp_core import Fleet, read, saved, solve
from sample_data import DEFAULT_SAMPLE
from tests.browser.driver import CHROMIUM_FLAGS, Server, Tab, chromium_path

Timings = Iterator[tuple[str, float]]
MAP_AND_ROUTES = """() => {
    const scene = window.gvrp?.view?.scene
    if (scene) window.mapShown ??= Date.now()
    return scene?.routes.length && [window.mapShown, Date.now()]
}"""


def start(seeds: range) -> Rows:
    """From the launch, with nothing compiled and then with everything."""
    return _table([_first_launch, _later_launch] * len(seeds))


def page(seeds: range) -> Rows:
    return _table([*[_edit] * len(seeds), _large_edit])


def _table(runs: list[Callable[[Any, Path], Timings]]) -> Rows:
    from playwright.sync_api import sync_playwright

    times = defaultdict(list)
    solve(read(DEFAULT_SAMPLE), iterations=1)  # fills the usual cache
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=CHROMIUM_FLAGS)
        for run in runs:
            with tempfile.TemporaryDirectory() as folder:
                for what, seconds in run(browser, Path(folder)):
                    times[what].append(seconds)
    yield "From", "Median seconds", "Runs"
    yield from ((what, f"{median(seconds):.1f}", len(seconds)) for what, seconds in times.items())


def _first_launch(browser: Any, folder: Path) -> Timings:
    started = time.time()
    with Server(folder, GVRP_CACHE=str(folder / "cache")) as server, Tab(browser, server.url) as tab:
        yield from _map_and_routes(tab, "The very first launch", started)
        tab.sees("Compiling")
        picked = time.perf_counter()
        tab.page.locator(".st-key-routes canvas").first.click(position={"x": 100, "y": 110}, force=True)
        tab.sees("Fuel never falls below")
        yield "A click on a route while compiling, to its profile", time.perf_counter() - picked
        tab.button("Solve").click()
        tab.sees("Searching")
        yield "The very first launch, to a running search", time.time() - started


def _map_and_routes(tab: Tab, launch: str, started: float) -> Timings:
    """Timed in the browser, since asking a busy one takes seconds."""
    frame = tab.page.locator(".st-key-large-map iframe").element_handle().content_frame()
    moments = frame.wait_for_function(MAP_AND_ROUTES).json_value()
    for what, milliseconds in zip(("the map", "routes"), moments, strict=True):
        yield f"{launch}, to {what}", milliseconds / 1000 - started


def _later_launch(browser: Any, folder: Path) -> Timings:
    started = time.time()
    with Server(folder) as server, Tab(browser, server.url) as tab:
        yield from _map_and_routes(tab, "A later launch", started)


def _edit(browser: Any, folder: Path) -> Timings:
    with Server(folder) as server, Tab(browser, server.url) as tab:
        tab.solved()
        started = _add_station(tab)
        yield "A click at 110 customers, to the server's redraw", time.perf_counter() - started
        tab.until("scene.routes.length && !scene.stale")
        yield "The same click, to new routes", time.perf_counter() - started
        tab.until("scene.settled")
        yield "The same click, to the finished comparison", time.perf_counter() - started
        tab.sees(IMPROVING)
        tab.page.wait_for_function("words => !document.body.textContent.includes(words)", arg=IMPROVING, polling=100)
        yield "The same click, to the end of the second search", time.perf_counter() - started


def _large_edit(browser: Any, folder: Path) -> Timings:
    (folder / "large.json").write_bytes(saved.write(generated(1950, 49, Fleet())))
    with Server(folder, folder / "large.json") as server, Tab(browser, server.url) as tab:
        tab.until("scene.routes.length")
        tab.button("Keep best").click()
        tab.solved()
        started = _add_station(tab)
        yield "A click at 2,000 sites, to the server's redraw", time.perf_counter() - started


def _add_station(tab: Tab) -> float:
    """Returns the time of the click, once the server has drawn its effect."""
    time.sleep(2)
    tab.map_button("+ Station")
    pixel, revision = tab.pixel([37.2, -78.9]), tab.scene()["revision"]
    started = time.perf_counter()
    tab.page.mouse.click(*pixel)
    tab.until(f"scene.revision > {revision}")
    return started
