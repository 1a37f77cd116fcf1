"""What an endpoint is asked once, beside its first query: its named graphs and kinds of name."""

import threading
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from recap.config import Profile
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint import dataset
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.exchange import POLL_SECONDS
from recap.sources.endpoint.held_names import Naming
from recap.sources.endpoint.replies import Outcome, Reply
from recap.sources.names.addresses import is_well_formed
from recap.sources.names.predicates import SUBPROPERTY, with_names_below
from recap.sources.sparql import term, values
from recap.vocabulary import BUILT_IN, stores

T = TypeVar("T")

_QUADS_SEEN = 10_000
_GRAPHS = (
    "{ SELECT DISTINCT ?graph { { SELECT ?graph { GRAPH ?graph { ?s ?p ?o } } "
    f"LIMIT {_QUADS_SEEN} }} }} LIMIT 20 }}"
)


class Outline:
    """Shared by all views of a source. Until it is `settled`, the endpoint is taken as plain."""

    def __init__(self, client: Client, profile: Profile) -> None:
        self._client = client
        self._lock = threading.Lock()
        self._finds_graphs = not client.names_graphs
        self._finds_names = profile.shapes is None or "held-names" in profile.shapes
        self.settled = not self._finds_names and (client.names_graphs or client.engine.has_union)
        self.naming = Naming(BUILT_IN)
        self.traced = len(profile.default_graphs) > 1
        """Whether its data is in several graphs, so that evidence should name them."""
        self.unsearched = False
        """Whether it has named graphs that queries do not see."""
        self.seems_virtuoso = False
        """By its system graphs, which no proxy hides."""

    def ask(self, send: Callable[[], Reply | None], run: Run) -> Reply | None:
        """Send a query without waiting for the outline, and again if that widens the dataset."""
        if self.settled:
            reply = send()
        else:
            before = self._client.dataset
            pool = ThreadPoolExecutor(1, thread_name_prefix="recap-outline")
            settling = pool.submit(self.settle, run)
            pool.shutdown(wait=False)
            reply = send()
            settling.result()
            reply = reply if self._client.dataset == before else send()
        if self.unsearched:
            run.gap(Cause.SKIPPED, f"{self._client.url} {dataset.UNSEARCHED}.")
        return reply

    def along(self, run: Run) -> list[str]:
        """Small queries that the question is about to ask, which can share the outline's turn."""
        return run.memo((self, "along"), list)

    def with_names(self, read: Callable[[], T]) -> T:
        """Read names, and again if the endpoint has proved meanwhile to have more kinds."""
        before = self.naming
        result = read()
        return result if self.naming == before else read()

    def settle(self, run: Run) -> None:
        """A failure is a gap of this question, and the next question tries again."""
        while not self._lock.acquire(timeout=POLL_SECONDS):
            if run.should_stop():
                return
        try:
            failed: list[Run] = run.memo(self, list)
            if not (self.settled or failed):
                self._find_out(finding := run.part())
                self.settled = finding.complete
                if not self.settled and run.seconds_left:
                    failed.append(finding)
            elif not self.settled:
                run.absorb(failed[0].completeness)
        finally:
            self._lock.release()

    def _find_out(self, run: Run) -> None:
        client, vocabulary = self._client, self.naming.vocabulary
        holders = (*vocabulary.playing("name-holder"), *vocabulary.playing("alias-holder"))
        names = self.naming.direct
        about_names = [*map(_use_of, holders), _below(names)] if self._finds_names else []
        first = [_GRAPHS] * self._finds_graphs + about_names
        client.ask_early([_union(first), *self.along(run)], run)
        rows = self._rows([_GRAPHS, *about_names], run) if self._finds_graphs else None
        if rows is None:  # A store of triples refuses GRAPH.
            rows = self._rows(about_names, run) or []
        if graphs := _iris(rows, "graph"):
            self._take_graphs(graphs, run)
            if client.dataset:
                rows = self._rows(about_names, run) or []
        if _iris(rows, "lower").difference(names):
            vocabulary = with_names_below(vocabulary, partial(self._lower, run=run))
        self.naming = Naming(vocabulary, tuple(sorted(_iris(rows, "used"))))

    def _take_graphs(self, graphs: set[str], run: Run) -> None:
        client = self._client
        self.seems_virtuoso = not client.engine_name and stores.VIRTUOSO_GRAPH in graphs
        if not (client.engine.has_union or self.seems_virtuoso):
            self.unsearched = not dataset.widen(client, run) and run.complete
        own = [graph for graph in graphs if not stores.is_system_graph(graph)]
        self.traced = len(own) > 1 or bool(client.dataset)

    def _lower(self, predicates: Collection[str], run: Run) -> set[str]:
        return set(filter(is_well_formed, _iris(self._rows([_below(predicates)], run), "lower")))

    def _rows(self, branches: list[str], run: Run) -> list[Row] | None:
        """None if the query is refused."""
        if not branches:
            return []
        reply = self._client.ask_of(self._client.dataset, _union(branches), run)
        if reply and reply.outcome is Outcome.REJECTED:
            return None
        if reply and reply.outcome not in (Outcome.WHOLE, Outcome.CAPPED):
            self._client.report(reply, run)
        return reply.rows if reply else []


def _union(branches: list[str]) -> str:
    return f"SELECT ?graph ?used ?lower {{ {' UNION '.join(branches)} }}"


def _use_of(predicate: str) -> str:
    return f"{{ SELECT ({term(predicate)} AS ?used) {{ ?s {term(predicate)} ?o }} LIMIT 1 }}"


def _below(predicates: Collection[str]) -> str:
    upper = values("?upper", sorted(predicates))
    return f"{{ SELECT DISTINCT ?lower {{ {upper} ?lower {term(SUBPROPERTY)} ?upper }} }}"


def _iris(rows: list[Row] | None, variable: str) -> set[str]:
    return {iri for row in rows or () if isinstance(iri := row.get(variable), str)}
