"""Keeping only the routes whose facts could have held at the same time."""

from collections.abc import Sequence
from itertools import islice, product

from recap.model.facts import Edge
from recap.model.ledger import Ledger
from recap.run import Run
from recap.sources.base import Source

_MOST_CHOICES = 1_000


class Together:
    """Reads the facts of each link once."""

    def __init__(self, source: Source, run: Run) -> None:
        self._source, self._run = source, run
        self._ledger = Ledger(source.document, qualified=True)
        self._read: set[Edge] = set()

    def choice(self, links: Sequence[Sequence[Edge]]) -> tuple[Edge, ...] | None:
        """One edge of each link, the earliest that fit together; None if no choice does."""
        if fresh := {edge for link in links for edge in link} - self._read:
            self._ledger.add(self._source.facts(fresh, self._run))
            self._read |= fresh
        choices = islice(product(*links), _MOST_CHOICES)
        return next((c for c in choices if self._ledger.concurrent(c) is not False), None)
