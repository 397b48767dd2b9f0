"""Distance and time between sites: on the great circle, from a table, or from an OSRM server."""
