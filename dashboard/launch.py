"""The `gvrp-dashboard` command."""

import os
import socket
import sys
import threading
import time
import webbrowser
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from dashboard.hosting import config
from gvrp_core.errors import GvrpError
from gvrp_core.model import HIGHWAYS
from gvrp_core.reading.options import NO_ROADS, OSRM_VARIABLE, ReadOptions
from gvrp_core.reading.source import MAX_BYTES, Source
from gvrp_core.solvers.compiling import COMPILER, OPENING_PARTS
from gvrp_core.solvers.settings import core_count

STREAMLIT_SETTINGS = {
    "server.headless": "true",  # or Streamlit asks for an email address
    "server.fileWatcherType": "none",
    "server.maxUploadSize": MAX_BYTES // 2**20,
    "browser.gatherUsageStats": "false",
    "client.showErrorDetails": "none",
    "client.toolbarMode": "viewer",
    "runner.magicEnabled": "false",
    "runner.fastReruns": "false",  # one script at a time touches a workspace
    "runner.postScriptGC": "false",
    "theme.light.primaryColor": "#15803d",
    "theme.dark.primaryColor": "#23a455",
}
CORES_FOR_THE_PAGE = 2  # with no more, compiling waits for the map
FIRST_PORT, PORTS_TRIED = 8501, 100
LOCAL_NAMES = ("localhost", "127.0.0.1", "::1")


def launch(
    file: Annotated[Path | None, typer.Argument(help="Opens this in place of the sample.")] = None,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="By default, 8501 or the next free one.")] = None,
    host: Annotated[str, typer.Option(help="0.0.0.0 shares the page with your network.")] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    roads: Annotated[
        str | None, typer.Option(metavar="highways|FILE.osm.pbf|none", help="For new lists. By default, the highways.")
    ] = None,
    osrm: Annotated[str | None, typer.Option(metavar="URL", envvar=OSRM_VARIABLE, help="A road server.")] = None,
    tiles: Annotated[
        str, typer.Option(metavar="URL", envvar=config.TILES_VARIABLE, help="Map tiles, or 'none'.")
    ] = config.OPENSTREETMAP,
    tiles_attribution: Annotated[
        str,
        typer.Option(metavar="TEXT", envvar=config.ATTRIBUTION_VARIABLE, help="The credit that your tiles ask for."),
    ] = "",
    geocoder: Annotated[
        str | None,
        typer.Option(metavar="nominatim|census|URL", envvar=config.GEOCODER_VARIABLE, help="Finds street addresses."),
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name that the page is reached by. May be repeated.")
    ] = None,
) -> None:
    """Open the planner in a browser."""
    try:
        _validate(file, osrm, geocoder)
        os.environ[config.ROADS_VARIABLE] = _prepared(ReadOptions(roads=roads).map_name)
        port = _free_port(host, [port] if port else range(FIRST_PORT, FIRST_PORT + PORTS_TRIED))
    except GvrpError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(2) from None
    os.environ[config.FILE_VARIABLE] = str(file.resolve()) if file else ""
    os.environ[OSRM_VARIABLE], os.environ[config.TILES_VARIABLE] = osrm or "", tiles
    os.environ[config.ATTRIBUTION_VARIABLE], os.environ[config.GEOCODER_VARIABLE] = tiles_attribution, geocoder or ""
    COMPILER.enabled = True
    for part in () if file or core_count() <= CORES_FOR_THE_PAGE else OPENING_PARTS:
        COMPILER.begin(part)
    sys.setswitchinterval(0.001)  # so that the page gets its turn while the solver loads
    from streamlit.web import cli

    threading.Thread(target=_once_listening, args=(host, port, browser), daemon=True).start()
    settings = [*STREAMLIT_SETTINGS.items(), ("server.address", host), ("server.port", port)]
    settings += [("server.allowedHosts", name) for name in allowed_hosts(host, allow_host or [])]
    cli.main(["run", str(Path(__file__).with_name("app.py")), *(f"--{key}={value}" for key, value in settings)])


def allowed_hosts(host: str, named: list[str]) -> list[str]:
    """A local page answers to local names only, or a web site could reach it by pointing its own name here.

    A shared page may be known by any name, so it answers to all until some are named.
    """
    from gvrp_core.travel.web import is_local

    return list(dict.fromkeys([*LOCAL_NAMES, host, *named])) if named or is_local(host) else []


def _validate(file: Path | None, osrm: str | None, geocoder: str | None) -> None:
    if file:
        from gvrp_core.reading.loading import open_file

        open_file(Source.of(file), [])
    if osrm:
        from gvrp_core.travel.osrm_client import OsrmClient

        OsrmClient(osrm)
    if geocoder:
        from gvrp_core.reading.places.geocoder import Geocoder

        Geocoder(geocoder)


def _prepared(roads: str) -> str:
    """An extract is prepared before the page opens, where a wait or a fault is seen."""
    if roads in ("", HIGHWAYS, NO_ROADS):
        return roads
    from gvrp_core.cli.terminal import watching
    from gvrp_core.travel.streets.preparing import prepared

    with watching() as progress:
        prepared(Path(roads), progress)
    return str(Path(roads).resolve())


def _free_port(host: str, ports: "list[int] | range") -> int:
    for port in ports:
        try:
            # It does not listen, or whoever waits for the page might take this for it.
            with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name == "posix")
                probe.bind((host, port))
            return port
        except OSError as error:
            cause = error.strerror
    raise GvrpError(f"Cannot listen on {host}, port {ports[0]}: {cause}.")


def _once_listening(host: str, port: int, open_browser: bool) -> None:
    """Loads the page's libraries while the browser is still loading its own."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.05)
    if open_browser:
        threading.Thread(
            target=webbrowser.open, args=(f"http://{f'[{host}]' if ':' in host else host}:{port}",)
        ).start()
    for library in "gvrp_core.reading.loading", "pandas", "folium.plugins", "pyarrow":
        import_module(library)


def main() -> None:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.command()(launch)
    app(prog_name="gvrp-dashboard")
