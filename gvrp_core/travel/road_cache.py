"""What a road server has answered, kept on disk."""

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from gvrp_core.errors import RoadError
from gvrp_core.folders import cache_folder

KEPT_SECONDS = 30 * 24 * 3600  # roads change


class RoadCache:
    """A JSON value for each (topic, start, end), in one file for each server."""

    def __init__(self, url: str) -> None:
        self._path = cache_folder() / "roads" / f"{hashlib.sha256(url.encode()).hexdigest()[:16]}.sqlite"

    def get(self, topic: str, starts: Sequence[str]) -> Iterator[tuple[str, str, Any]]:
        """Everything known from these starts."""
        query = "SELECT end, value FROM answers WHERE topic = ? AND start = ? AND time > ?"
        with self._database() as database:
            for start in starts:
                rows = database.execute(query, (topic, start, time.time() - KEPT_SECONDS)).fetchall()
                parsed = json.loads(f"[{','.join(value for _, value in rows)}]")
                yield from ((start, end, value) for (end, _), value in zip(rows, parsed, strict=True))

    def put(self, topic: str, answers: Sequence[tuple[str, str, Any]]) -> None:
        rows = [(topic, start, end, json.dumps(value), time.time()) for start, end, value in answers]
        with self._database() as database:
            database.executemany("INSERT OR REPLACE INTO answers VALUES (?, ?, ?, ?, ?)", rows)

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._path, timeout=30)) as database, database:
                database.execute("PRAGMA synchronous = OFF")
                database.execute(
                    "CREATE TABLE IF NOT EXISTS answers "
                    "(topic, start, end, value, time, PRIMARY KEY (topic, start, end)) WITHOUT ROWID"
                )
                yield database
        except (OSError, sqlite3.Error) as error:
            raise RoadError(f"The road cache {self._path} cannot be used ({error}). It is safe to delete.") from None
