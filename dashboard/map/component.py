"""Shows a scene with folium and streamlit-folium, from local files only.

The base map never changes, since a change would remount it and lose the view. All that does change goes
through `feature_group_to_add`, as one call to our own script.
"""

import json
from collections.abc import Callable
from typing import Any

import folium
import streamlit as st
from folium.template import Template
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from dashboard.hosting import config
from dashboard.map.bundle import bundle
from dashboard.map.scene import Scene
from dashboard.words import remark
from gvrp_core.model.reporting import count_text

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
    if unplaced := scene["unplaced"]:
        remark(f"There is no map, since the position of {count_text(unplaced, 'site')} is not known.")
        return
    # Streamlit serves any folder that is declared as a component, beside the map's own frame.
    folder = declare_component("bundle", path=bundle().parent).name
    base = folium.Map((37.55, -77.46), zoom_start=7, tiles=None, prefer_canvas=True, zoom_snap=0.25, zoom_delta=0.75)
    base.default_js, base.default_css = [("bundle", f"../{folder}/{bundle().name}")], []
    base.add_child(_Call("gvrp.attach", {"tiles": _tiles(), "editable": on_events is not None}))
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


def _tiles() -> dict[str, str] | None:
    url, credit = config.tiles(), config.tiles_attribution()
    if url and "openstreetmap.org" in url and not credit:
        return {"url": url, "credit": "© OpenStreetMap contributors", "link": "https://www.openstreetmap.org/copyright"}
    return {"url": url, "credit": credit} if url else None
