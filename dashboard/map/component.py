"""Shows a scene with folium and streamlit-folium, from local files only.

The base map never changes, since a change would remount it and lose the view. All that does change goes
through `feature_group_to_add`, as one call to our own script.
"""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import folium
import streamlit as st
from folium.template import Template
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from dashboard import config
from dashboard.map.scene import Scene
from gvrp_core.folders import cache_folder
from gvrp_core.formats.writing import write_file
from gvrp_core.geography import outlines

STATIC = Path(__file__).with_name("static")
SCRIPTS = ("symbols.js", "ground.js", "editing.js", "map.js")
INERT = {ord(sign): f"\\u{ord(sign):04x}" for sign in "{}<>_%#"}


class _Call(folium.MacroElement):
    """The argument travels as a string with no sign that Jinja, HTML or streamlit-folium would act on."""

    _template = Template(
        "{% macro script(this, kwargs) %}{{ this.function }}(map_div, JSON.parse({{ this.argument }}));{% endmacro %}"
    )

    def __init__(self, function: str, argument: dict[str, Any]) -> None:
        super().__init__()
        self.function, self.argument = (
            function,
            json.dumps(json.dumps(argument, separators=(",", ":"))).translate(INERT),
        )


def show_map(key: str, scene: Scene, on_events: Callable[[dict[str, Any]], None] | None = None) -> None:
    """With `on_events` the map can be edited. `key` also names its container in style.css."""
    leaflet, own, ground = _served_folders()
    base = folium.Map(
        (37.55, -77.46), zoom_start=7, tiles=None, prefer_canvas=True, zoom_snap=0.25, zoom_delta=0.75
    )
    base.default_js = [
        (url, url)
        for url in (f"{leaflet}/leaflet.js", f"{ground}/outlines.js", *(f"{own}/{s}" for s in SCRIPTS))
    ]
    base.default_css = [(url, url) for url in (f"{leaflet}/leaflet.css", f"{own}/map.css")]
    base.add_child(_Call("gvrp.attach", {"tiles": config.tiles(), "editable": on_events is not None}))
    group = folium.FeatureGroup().add_child(_Call("gvrp.draw", scene))
    changed = (lambda: on_events(st.session_state[f"{key} events"])) if on_events else None
    with st.container(key=key):
        st_folium(
            base,
            key=f"{key} events",
            height=480,
            use_container_width=True,
            returned_objects=[],
            feature_group_to_add=group,
            on_change=changed,
        )


def _served_folders() -> list[str]:
    """Streamlit serves any folder that is declared as a component, beside the map's own frame."""
    folders = {
        "leaflet": files("js_lib_leaflet") / "static" / "js_lib_leaflet",
        "own": STATIC,
        "ground": _outlines_folder(),
    }
    return [f"../{declare_component(name, path=str(folder)).name}" for name, folder in folders.items()]


@cache
def _outlines_folder() -> Path:
    """The outlines as a script, which the browser loads once."""
    version = hashlib.sha256(
        b"".join(
            path.read_bytes() for path in (Path(outlines.__file__), *sorted(outlines.DATA.glob("*.json")))
        )
    )
    path = cache_folder() / "outlines" / version.hexdigest()[:16] / "outlines.js"
    if not path.exists():
        shapes = [[ring.round(3).tolist() for ring in shape.rings] for shape in outlines.land()]
        write_file(path, f"window.gvrpLand = {json.dumps(shapes, separators=(',', ':'))};".encode())
    return path.parent
