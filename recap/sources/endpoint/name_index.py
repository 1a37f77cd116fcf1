"""A copy of an endpoint's names on disk, for searching one that has no text index."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress

from recap.config import cache_folder
from recap.errors import FileError
from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint import text_patterns as patterns
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.held_names import Naming
from recap.sources.endpoint.replies import Outcome
from recap.sources.endpoint.text_search import MOST_HITS
from recap.sources.folding import fold
from recap.sources.own_queries import count_in

PAGE = 20_000
_MOST_COUNTED = 20_000_000
_SETUP = """
CREATE VIRTUAL TABLE IF NOT EXISTS name USING fts5(key, iri UNINDEXED, columnsize=0);
CREATE TABLE IF NOT EXISTS holder (iri TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS part (pattern TEXT PRIMARY KEY, read INTEGER, last TEXT, done INTEGER);
"""
_FIND = """
SELECT iri, key FROM (SELECT iri, key FROM name WHERE name MATCH ? LIMIT 200000)
WHERE iri NOT IN holder ORDER BY abs(length(key) - ?), key LIMIT ?
"""


class NameIndex:
    """Each page of names is stored together with its place, so a build can stop at any moment."""

    def __init__(self, client: Client, naming: Naming) -> None:
        self._client, self._patterns = client, naming.patterns
        key = hashlib.sha256(ascii([client.identity, self._patterns]).encode()).hexdigest()[:32]
        self._file = cache_folder() / "indexes" / f"names-{key}.sqlite"

    def hits(self, text: str) -> set[tuple[str, str]] | None:
        """(IRI, folded name) for names like `text`. None unless there is a finished index."""
        if not self._file.exists():
            return None
        with suppress(FileError), self._opened() as database:
            if self._count(database, "done") < len(self._patterns):
                return None
            os.utime(self._file)  # The cache drops the indexes that were used longest ago.
            key = fold(text)
            for expression in patterns.index_queries(key):
                if found := set(database.execute(_FIND, (expression, len(key), MOST_HITS))):
                    return found
            return set()
        return None

    def build(self, run: Run, *, fresh: bool) -> int:
        """Go on from where the last build stopped. Gives the number of names read so far."""
        if fresh:
            with suppress(OSError):
                self._file.unlink()
        with self._opened() as database:
            database.executescript(_SETUP)
            done = {row[0] for row in database.execute("SELECT pattern FROM part WHERE done")}
            if waiting := [pattern for pattern in self._patterns if pattern not in done]:
                total = self._total(run)
                for pattern in waiting:
                    while run.complete and self._read_page(database, pattern, run):
                        run.report(
                            "Indexing names", min(self._count(database, "read"), total), total
                        )
            return self._count(database, "read")

    def _total(self, run: Run) -> int:
        """For showing progress. 0 if it is not known."""
        names = " UNION ".join(f"{{ {pattern} }}" for pattern in self._patterns)
        query = f"SELECT (COUNT(*) AS ?n) {{ SELECT ?e {{ {names} }} LIMIT {_MOST_COUNTED} }}"
        reply = self._client.ask_once(query, 10.0, run.part(optional=True))
        total = count_in(reply.rows[0], "n") if reply and reply.rows else 0
        return total if total < _MOST_COUNTED else 0

    def _read_page(self, database: sqlite3.Connection, pattern: str, run: Run) -> bool:
        """Whether more remain.

        Sorting millions of names is more than a server allows, so pages rely on its own order.
        Each starts with the last row of the one before, which shows whether that order has held.
        """
        place = database.execute("SELECT read, last FROM part WHERE pattern = ?", (pattern,))
        read, last = place.fetchone() or (0, "")
        repeated = min(read, 1)
        shown = "?e ?text" + (" ?holder" if "?holder" in pattern else "")
        query = f"SELECT {shown} {{ {pattern} }} LIMIT {PAGE} OFFSET {read - repeated}"
        reply = self._client.ask_of(self._client.dataset, query, run, keep=False)
        if reply is None:
            return False
        rows, more = reply.rows, reply.outcome is Outcome.CAPPED or len(reply.rows) == PAGE
        if reply.outcome not in (Outcome.WHOLE, Outcome.CAPPED) or (more and len(rows) <= repeated):
            self._client.report(reply, run)
            return False
        if repeated and not (rows and _mark(rows[0]) == last):
            database.executescript("DELETE FROM part; DELETE FROM name; DELETE FROM holder;")
            problem = "changed its names, or their order, while they were read"
            run.gap(Cause.FAILURE, f"{self._client.url} {problem}. The next try starts again.")
            return False
        with database:
            _store(database, rows[repeated:])
            reached = (pattern, read + len(rows) - repeated, _mark(rows[-1]) if rows else "")
            database.execute("REPLACE INTO part VALUES (?, ?, ?, ?)", (*reached, not more))
        return more

    @staticmethod
    def _count(database: sqlite3.Connection, column: str) -> int:
        return int(database.execute(f"SELECT TOTAL({column}) FROM part").fetchone()[0])

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            # Names from an endpoint behind a login are for this user alone.
            os.close(os.open(self._file, os.O_CREAT, 0o600))
            with closing(sqlite3.connect(self._file)) as database:
                yield database
        except (OSError, sqlite3.Error) as error:
            raise FileError(
                f"Cannot write the index of names, {self._file}: {error}. "
                "Check the space on that disk, or delete the file."
            ) from error


def _mark(row: Row) -> str:
    """Without blank nodes, whose labels change from one answer to the next."""
    return ascii([row.get("e"), row.get("text")])


def _store(database: sqlite3.Connection, rows: Sequence[Row]) -> None:
    names = (
        (fold(text.text), iri)
        for row in rows
        if isinstance(iri := row.get("e"), str) and isinstance(text := row.get("text"), Literal)
    )
    database.executemany("INSERT INTO name VALUES (?, ?)", dict.fromkeys(names))
    holders = ((iri,) for row in rows if isinstance(iri := row.get("holder"), str))
    database.executemany("INSERT OR IGNORE INTO holder VALUES (?)", holders)
