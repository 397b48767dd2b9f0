"""Where the product keeps files between runs."""

import os
from pathlib import Path

import platformdirs

APP_NAME = "gvrp-planner"


def cache_folder() -> Path:
    """Compiled code and road distances: safe to delete."""
    return Path(os.environ.get("GVRP_CACHE") or platformdirs.user_cache_dir(APP_NAME, appauthor=False))


def data_folder() -> Path:
    """Saved scenarios and unsaved work."""
    return Path(os.environ.get("GVRP_HOME") or platformdirs.user_data_dir(APP_NAME, appauthor=False))
