"""The Leaflet map: `scene` says what to draw, `component` shows it, and `static` holds its scripts."""
