"""Finding out, with a few small queries, whether an endpoint will serve and how."""

from collections.abc import Iterator

from recap import vocabulary as v
from recap.model.checkup import Finding
from recap.model.facts import Literal
from recap.model.text import counted, listed
from recap.remedies import worded
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint import suggestions, text_patterns
from recap.sources.endpoint.dataset import UNSEARCHED
from recap.sources.endpoint.name_index import NameIndex
from recap.sources.endpoint.replies import SILENCE, Outcome
from recap.sources.endpoint.services import ServiceError
from recap.sources.endpoint.shapes.probing import probe
from recap.sources.endpoint.source import EndpointSource
from recap.sources.sparql import is_iri, term

_PATIENCE = 15.0
_CAP_PROBE = (40, 25, 20)
"""Lengths of lists whose product is a long answer that needs no data."""


class Examination:
    """`changes` collects the profile's settings that should be otherwise."""

    def __init__(self, source: EndpointSource, run: Run) -> None:
        self._source, self._client, self._run = source, source.client, run
        self.changes: dict[str, object] = {}

    def findings(self) -> Iterator[Finding]:
        reply = self._client.ask("SELECT ?s ?p ?o { ?s ?p ?o } LIMIT 50", self._run)
        reply = reply or SILENCE
        if reply.status in (401, 403, 407):
            yield Finding("Reachable", "ok", "Yes.")
            yield Finding("Login", "failure", f"It {reply.problem}.")
        elif reply.outcome not in (Outcome.WHOLE, Outcome.CAPPED):
            yield Finding("Reachable", "failure", f"It {reply.problem}.")
        else:
            yield Finding("Reachable", "ok", "Yes, and it answers SPARQL queries.")
            profile = self._source.profile
            given = profile.auth or profile.headers or profile.client_cert
            yield Finding("Login", "ok", "Accepted." if given else "None is needed.")
            yield self._engine()
            if self._source.outline.unsearched:
                yield Finding("Data", "warning" if reply.rows else "failure", f"It {UNSEARCHED}.")
            else:
                yield self._data(reply.rows) if reply.rows else self._emptiness()
            yield from self._shapes() if reply.rows else ()
            yield self._row_cap()
            yield self._text_search()

    def _engine(self) -> Finding:
        if not self._client.engine_name:  # Most engines sign their errors.
            self._client.ask_once("ASK { ?unfinished", _PATIENCE, self._run)
        engine = self._client.engine
        if self._client.engine_name:
            self.changes["engine"] = self._client.engine_name
        title = engine.title[0].upper() + engine.title[1:]
        limit = "is told" if engine.takes_limit else "cannot be told"
        return Finding("Engine", "ok", f"{title}. It {limit} RECAP's time limits.")

    def _data(self, rows: list[Row]) -> Finding:
        """An engine that cannot find again what it has just listed would fail every question."""
        entities = [s for row in rows if isinstance(s := row.get("s"), str) and is_iri(s)][:1]
        trying = self._run.part(optional=True)
        found = self._source.survey((), entities, trying, respelt=False)
        self._source.degrees(entities, trying)
        if not trying.complete:
            parts = tuple(part for gap in trying.completeness.gaps for part in gap.parts)
            return Finding("Data", "failure", worded(parts), parts)
        if not found.keys() >= set(entities):
            return Finding("Data", "failure", "It answers RECAP's lookup wrongly.")
        if self._client.dataset and not self._client.names_graphs:
            text = "It has named graphs, which are searched too, and lookups work."
            return Finding("Data", "ok", text)
        return Finding("Data", "ok", "Its default graph holds data, and lookups work.")

    def _emptiness(self) -> Finding:
        if chosen := self._source.profile.default_graphs:
            text = f"It has nothing in {listed(chosen, 'or')}. Correct or remove 'default_graph'."
            return Finding("Data", "failure", text)
        return Finding("Data", "failure", "It is empty. Check the address and the dataset.")

    def _shapes(self) -> Iterator[Finding]:
        source, probing = self._source, self._run.part(0.5, optional=True)
        storage = probe(self._client, source.vocabulary, probing)
        if not probing.complete:
            gap = probing.completeness.gaps[0].message
            yield Finding("Shapes", "warning", f"Unknown. {gap} Name them in the setting 'shapes'.")
        elif (named := source.profile.shapes) is not None and storage.shapes - set(named):
            others = listed(sorted(storage.shapes - set(named)))
            yield Finding("Shapes", "warning", f"The setting 'shapes' leaves out {others}.")
        elif not storage.shapes:
            yield Finding("Shapes", "ok", "None found: each triple is a fact.")
        else:
            way = "It is too large to copy, so each question reads them where it looks."
            if storage.small:
                way = f"Its {counted(storage.census.size, 'triple')} are read whole, as a file's."
            yield Finding("Shapes", "ok", f"Found {listed(sorted(storage.shapes))}. {way}")

    def _row_cap(self) -> Finding:
        lists = (
            f"VALUES ?v{place} {{ {' '.join(map(str, range(length)))} }}"
            for place, length in enumerate(_CAP_PROBE)
        )
        reply = self._client.ask(f"SELECT ?v0 {{ {' '.join(lists)} }}", self._run)
        if reply and reply.outcome is Outcome.WHOLE:
            return Finding("Row cap", "ok", f"None up to {len(reply.rows):,} rows.")
        if reply and reply.outcome is Outcome.CAPPED:
            text = f"It {reply.problem}. RECAP asks for longer answers in parts."
            return Finding("Row cap", "ok", text)
        return Finding(
            "Row cap", "warning", f"Unknown: it {reply.problem if reply else 'stalled'}."
        )

    def _text_search(self) -> Finding:
        rows = self._rows(f"SELECT ?text {{ ?e {term(v.LABEL)} ?text }} LIMIT 20")
        texts = (row.get("text") for row in rows)
        words = [w for t in texts if isinstance(t, Literal) for w in text_patterns.words(t.text)]
        word, suggester = max(words, key=len, default="name"), self._source.suggester
        without = (
            "Exact names and IRIs are found at once. For other spellings, up to "
            f"{suggestions.MOST_SCANNED:,} names are scanned, which is slow on a large graph."
        )
        if suggester.service:
            try:
                suggester.service.hits(word, self._source.lang, 1, self._run)
            except ServiceError as error:
                return Finding("Text search", "warning", f"{error}. {without}")
            return Finding("Text search", "ok", "Its search service answers.")
        if suggester.indexed(word, self._source.naming, self._run):
            return Finding("Text search", "ok", "It has a text index.")
        if NameIndex(self._client, self._source.naming).hits(word) is not None:
            return Finding("Text search", "ok", "Its names are indexed on this computer.")
        parts = (f"None found. {without}", suggestions.BUILD_INDEX)
        return Finding("Text search", "warning", worded(parts), parts)

    def _rows(self, query: str) -> list[Row]:
        """A refusal means that there are none: a store without named graphs refuses GRAPH."""
        reply = self._client.ask_once(query, _PATIENCE, self._run)
        return reply.rows if reply else []
