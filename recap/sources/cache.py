"""Answers kept on disk between questions. Anything here can be fetched or computed again."""

import hashlib
import sqlite3
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from recap.config import CacheSettings, cache_folder

T = TypeVar("T")

_FILE = "answers-1.sqlite"
_SETUP = """
PRAGMA synchronous = OFF;
PRAGMA auto_vacuum = FULL;
CREATE TABLE IF NOT EXISTS entry (key BLOB PRIMARY KEY, stored REAL, size INTEGER, value BLOB);
CREATE INDEX IF NOT EXISTS by_age ON entry (stored, size);
"""
_EVICT = """
DELETE FROM entry WHERE rowid IN (
    SELECT id FROM (
        SELECT rowid AS id, stored, SUM(size) OVER (ORDER BY stored DESC, rowid) AS kept FROM entry
    ) WHERE kept > ? OR stored < ?
)
"""
_ROW_OVERHEAD = 120


@dataclass(frozen=True)
class CacheUsage:
    entries: int = 0
    bytes: int = 0


class Cache:
    """Bytes by key, with an expiry and a size cap, shared by threads and processes.

    Trouble with the cache is never the question's trouble: a locked or unwritable one is passed
    over, and a damaged one is replaced.
    """

    def __init__(self, settings: CacheSettings) -> None:
        self.settings = settings
        self.file: Path = cache_folder() / _FILE
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None

    def get(self, key: str) -> bytes | None:
        def read(database: sqlite3.Connection) -> bytes | None:
            row = database.execute(
                "SELECT value FROM entry WHERE key = ? AND stored >= ?",
                (_digest(key), self._oldest_fresh()),
            ).fetchone()
            # zlib's checksum notices damage inside a value, which SQLite would not.
            return zlib.decompress(row[0]) if row else None

        return self._attempt(read) if self.settings.enabled else None

    def put(self, key: str, value: bytes) -> None:
        if not self.settings.enabled:
            return
        packed, cap = zlib.compress(value, 1), self.settings.max_mb * 1e6

        def write(database: sqlite3.Connection) -> None:
            row = (_digest(key), time.time(), len(packed) + _ROW_OVERHEAD, packed)
            database.execute("INSERT OR REPLACE INTO entry VALUES (?, ?, ?, ?)", row)
            (oldest,) = database.execute("SELECT MIN(stored) FROM entry").fetchone()
            if self.file.stat().st_size > cap or (oldest or 0) < self._oldest_fresh():
                # Leave room, or every later write would have to evict again.
                database.execute(_EVICT, (0.8 * cap, self._oldest_fresh()))

        if len(packed) < cap:
            self._attempt(write)

    def usage(self) -> CacheUsage:
        def measure(database: sqlite3.Connection) -> CacheUsage:
            (entries,) = database.execute("SELECT COUNT(*) FROM entry").fetchone()
            return CacheUsage(entries, self.file.stat().st_size if entries else 0)

        return (self.file.exists() and self._attempt(measure)) or CacheUsage()

    def clear(self) -> None:
        if self.file.exists():
            self._attempt(lambda database: database.execute("DELETE FROM entry"))

    def close(self) -> None:
        with self._lock:
            self._disconnect()

    def _oldest_fresh(self) -> float:
        return time.time() - self.settings.expiry_hours * 3600

    def _attempt(self, work: Callable[[sqlite3.Connection], T]) -> T | None:
        with self._lock:
            for _ in range(2):
                try:
                    return work(self._connected())
                except (sqlite3.Error, zlib.error, OSError, TypeError) as error:
                    self._disconnect()
                    if not _is_damage(error):
                        break
                    with suppress(OSError):
                        self.file.unlink()
        return None

    def _connected(self) -> sqlite3.Connection:
        if self._connection is None:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            # Answers from endpoints behind a login are for this user alone.
            self.file.touch(mode=0o600)
            self._connection = sqlite3.connect(
                self.file, timeout=0.5, isolation_level=None, check_same_thread=False
            )
            self._connection.executescript(_SETUP)
        return self._connection

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode(errors="surrogatepass")).digest()


def _is_damage(error: Exception) -> bool:
    if isinstance(error, sqlite3.Error):
        name = getattr(error, "sqlite_errorname", "")
        return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR"))
    return not isinstance(error, OSError)
