"""Starts the dashboard and works it in Chromium, for the tests and the page's benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import AbstractContextManager, suppress
from functools import partial
from urllib.parse import urlsplit

from playwright.sync_api import TimeoutError as BrowserTimeoutError
from playwright.sync_api import expect

WAIT_MS = 300_000  # the first solve compiles, which with traffic on roads can take minutes on a busy machine
IDLE_MS = 20_000  # a wait ends early when the page is found idle twice, this far apart
BUSY = "[data-testid=stProgress], .compiling, [data-test-script-state=running]"
CHROMIUM_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"),
    *("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"),  # nothing can leave
]
TILE_HOST = "tile.openstreetmap.org"


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("GVRP_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for_port(port, process):
    while process.poll() is None:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return
        time.sleep(0.05)
    raise RuntimeError(f"{process.args[0]} ended with status {process.returncode}")


class Server(AbstractContextManager):
    def __init__(self, home, *arguments, command=(sys.executable, "-m", "dashboard"), **environment):
        self.home, self.port = home, free_port()
        self.url, self.log = f"http://127.0.0.1:{self.port}", home / "server.log"
        self._command = [*command, "--no-browser", "--port", str(self.port), *map(str, arguments)]
        self._environment = os.environ | {"GVRP_HOME": str(home)} | environment
        self.start()

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self._command, env=self._environment, stdout=log, stderr=log)
        wait_for_port(self.port, self.process)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def __exit__(self, *_):
        self.stop()


class Tab(AbstractContextManager):
    """One visitor. `strays` collects requests that tried to leave this machine, and `errors` script errors."""

    def __init__(self, browser, url, size=(1366, 768), theme="light"):
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]}, color_scheme=theme)
        self.strays, self.errors = [], []
        self.context.on("request", self._note)
        self.page = self.context.new_page()
        self.page.set_default_timeout(WAIT_MS)
        expect.set_options(timeout=30_000)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(url)

    def __exit__(self, *_):
        self.context.close()

    def _note(self, request):
        if request.url.startswith("http") and urlsplit(request.url).hostname not in ("127.0.0.1", TILE_HOST):
            self.strays.append(request.url)

    def map(self, key="large-map"):
        frame = self.page.locator(f".st-key-{key} iframe").element_handle().content_frame()
        frame.wait_for_function("window.gvrp?.view?.scene")
        return frame

    def scene(self, key="large-map"):
        return self.map(key).evaluate("gvrp.view.scene")

    def until(self, condition, key="large-map", timeout=None):
        """Waits for a JavaScript condition on the scene that the server last sent."""
        wait = partial(
            self.map(key).wait_for_function, f"() => {{ const scene = gvrp.view.scene; return {condition} }}"
        )
        return wait(timeout=timeout) if timeout else self._while_busy(wait)

    def _while_busy(self, wait):
        was_idle = False
        for _ in range(WAIT_MS // IDLE_MS):
            with suppress(BrowserTimeoutError):
                return wait(timeout=IDLE_MS)
            is_idle = not self.page.locator(BUSY).count()
            if is_idle and was_idle:
                break
            was_idle = is_idle
        return wait(timeout=IDLE_MS)

    def press_until(self, label, condition, tries=10):
        """For a button that can be pressed too early without harm."""
        for _ in range(tries):
            self.button(label).click()
            with suppress(BrowserTimeoutError):
                return self.until(condition, timeout=3000)
        raise AssertionError(f"{label} never led to {condition}")

    def solved(self):
        self.until("scene.settled")
        expect(self.button("Solve")).to_be_enabled()
        return self.scene()

    def site(self, site_id):
        return next((site for site in self.scene()["sites"] if site["id"] == site_id), None)

    def pixel(self, spot):
        self.page.locator(".st-key-large-map iframe").scroll_into_view_if_needed()
        box = self.page.locator(".st-key-large-map iframe").bounding_box()
        point = self.map().evaluate("spot => gvrp.view.map.latLngToContainerPoint(spot)", list(spot))
        return box["x"] + point["x"], box["y"] + point["y"]

    def click_map(self, spot):
        self.page.mouse.click(*self.pixel(spot))

    def drag(self, start, end):
        self.page.mouse.move(*self.pixel(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(end), steps=5)
        self.page.mouse.up()

    def map_button(self, name):
        self.map().get_by_role("button", name=name, exact=True).click()

    def button(self, text):
        return self.page.locator("button:visible").filter(has=self.page.get_by_text(text, exact=True))

    def keyed_button(self, key):
        return self.page.locator(f".st-key-{key.replace(' ', '-')} button:visible")

    def choose(self, label, option):
        self._open_list(label)
        self.page.get_by_role("option", name=option).click()

    def enter(self, label, text):
        """Types into a list, which ignores Enter once it has closed."""
        box = self._open_list(label)
        box.fill(text)
        expect(box).to_have_attribute("aria-expanded", "true")
        box.press("Enter")

    def _open_list(self, label):
        """A list closes when the page scrolls, which it does for a box that was out of sight."""
        box = self.page.get_by_role("combobox", name=label)
        box.evaluate("box => new Promise((done) => { box.scrollIntoView({block: 'center'}); setTimeout(done, 300) })")
        box.click()
        return box

    def menu(self, label, option):
        self.button(label).click()
        self.page.get_by_role("menuitem", name=option).click()

    def unfold(self, title):
        """Waits until the section has slid open, since a click on the way can miss."""
        section = self.page.get_by_test_id("stExpander").filter(has=self.page.get_by_text(title, exact=True))
        section.locator("summary").click()
        expect(section.locator("details")).to_have_attribute("open", "")
        section.evaluate("part => Promise.allSettled(part.getAnimations({subtree: true}).map(each => each.finished))")

    def type(self, label, value):
        field = self.page.get_by_label(label, exact=True)
        field.fill(str(value))
        field.press("Enter")

    def upload(self, path, within="stSidebar"):
        with self.page.expect_response("**/upload_file/**"):
            self.page.get_by_test_id(within).locator("input[type=file]").first.set_input_files(path)

    def download(self, label):
        with self.page.expect_download() as download:
            self.button(label).click()
        return download.value.path()

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).click()

    def sees(self, text):
        self._while_busy(self.page.get_by_text(text).first.wait_for)

    def figure(self, label):
        metric = self.page.get_by_test_id("stMetric").filter(has=self.page.get_by_text(label, exact=True))
        return metric.get_by_test_id("stMetricValue")
