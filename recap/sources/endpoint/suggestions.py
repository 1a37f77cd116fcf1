"""Names that start with, hold or resemble some text, by the cheapest means an endpoint has."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from recap.config import Profile
from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.model.text import readable
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint import text_patterns as patterns
from recap.sources.endpoint import text_search
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.held_names import Naming
from recap.sources.endpoint.jobs import Job, gather
from recap.sources.endpoint.name_index import NameIndex
from recap.sources.endpoint.outline import Outline
from recap.sources.endpoint.services import SearchService, ServiceError
from recap.sources.endpoint.text_search import MOST_HITS
from recap.sources.folding import fold
from recap.sources.names.spellings import tidy
from recap.sources.own_queries import beyond
from recap.sources.sparql import term

MOST_SCANNED = 1_000_000
"""Names. A server goes on with a query that we gave up, so time alone is no bound."""
BUILD_INDEX = Remedy("copy its names once with {}, to search them all", question="index")
_SMALL_GRAPH = 100_000
_LIKENESS = 75
_STAGE = "Searching names"

_Hits = set[tuple[str, str]]
"""(IRI, one of its names)"""


class Suggester:
    def __init__(self, client: Client, profile: Profile, outline: Outline) -> None:
        self._client, self._outline = client, outline
        has_service = profile.search and profile.search_url
        self.service = SearchService(client.transport, profile) if has_service else None

    def suggest(
        self, text: str, lang: str, naming: Naming, limit: int, run: Run, *, needed: bool = True
    ) -> list[str]:
        """Unless they are `needed`, they are not worth a scan that could only be partial."""
        text = tidy(text)
        if not patterns.words(fold(text)) or limit < 1:
            return []
        search = partial(self._from_endpoint, text, naming, limit, needed)
        if not self.service:
            return search(run)
        try:
            return self.service.hits(text, lang, limit, _brief(run))[:limit]
        except ServiceError as error:
            found = search(searching := run.part())
            if searching.complete:
                run.note(f"{error}. Names were searched on the endpoint instead.")
            elif not run.cancelled:
                run.gap(Cause.FAILURE, f"{error}.")
            return found

    def _from_endpoint(
        self, text: str, naming: Naming, limit: int, needed: bool, run: Run
    ) -> list[str]:
        index = NameIndex(self._client, naming)
        if self._client.keeps_answers and (hits := index.hits(text)) is not None:
            return _ordered(text, hits)[:limit]
        brief = _brief(run)
        with ThreadPoolExecutor(1, thread_name_prefix="recap-search") as pool:
            sizing = None if needed else pool.submit(self._rows, [_sizes(naming)], brief)
            found = _ordered(text, self.indexed(text, naming, brief))
        if not found and sizing and any("names" in row for row in sizing.result()):
            only = "so only this name and its likely spellings were looked up"
            run.note(f"{self._client.url} is large and has no text search, {only}.", BUILD_INDEX)
        elif not found:
            found = self._scanned(text, naming, limit, brief, sizing.result() if sizing else None)
        for note in brief.completeness.notes:
            run.note(*brief.completeness.parts_of(note))
        for gap in brief.completeness.gaps:
            if gap.cause is not Cause.TIMEOUT:
                run.gap(gap.cause, *gap.parts)
            elif not run.should_stop():
                problem = f"{self._client.url} took too long to search its names."
                more_time = Remedy("allow more time with {}", "timeout")
                run.gap(Cause.TIMEOUT, problem, more_time, BUILD_INDEX)
        return found[:limit]

    def indexed(self, text: str, naming: Naming, run: Run) -> _Hits:
        """By the engine's text index. No hit and a refusal both prove nothing."""
        trying = run.part(0.5, optional=True)
        return _hits(self._rows(text_search.queries(self._engine(trying), text, naming), trying))

    def _engine(self, run: Run) -> str:
        """The lookup before a search may have come from the cache, and shown nothing."""
        if self._outline.seems_virtuoso:
            return "virtuoso"
        if not (self._client.engine_name or self._client.has_answered):
            self._client.ask_once("SELECT (1 AS ?one) {}", 5.0, run)
        return self._client.engine_name

    def _scanned(
        self, text: str, naming: Naming, limit: int, run: Run, sizes: list[Row] | None
    ) -> list[str]:
        """Each pass is made only if those before it left something open."""
        scan = _scan(naming, patterns.each_word(text))
        rows = (
            self._rows([scan, _sizes(naming)], run)
            if sizes is None
            else sizes + self._rows([scan], run)
        )
        if any("names" in row for row in rows):
            problem = f"has no text search, and only {MOST_SCANNED:,} of its names were read"
            run.gap(Cause.BUDGET, f"{self._client.url} {problem}.", BUILD_INDEX)
        if len(rows) >= MOST_HITS:  # The closest may be among those left out.
            rows += self._rows(
                [_scan(naming, [patterns.whole(text)]), _scan(naming, [patterns.start(text)])], run
            )
        hits, small = _hits(rows), not any("triples" in row for row in rows)
        if fold(text) not in {fold(name) for _, name in hits}:
            hits |= self._unlabelled(text, run) if small else set()
        if fold(text) not in {fold(name) for _, name in hits} and len(hits) < limit:
            hits |= self._misspelt(text, naming, small, run)
        return _ordered(text, hits)

    def _misspelt(self, text: str, naming: Naming, small: bool, run: Run) -> _Hits:
        """These can only ever be suggestions, so an answer is whole without them."""
        if not (run.complete and (pattern := patterns.one_half(text))):
            return set()
        trying = run.part(optional=True)
        hits = _hits(self._rows([_scan(naming, [pattern])], trying))
        if small:
            hits |= self._unlabelled(text[: len(text) // 2], trying)
        if not trying.complete:
            run.note(f"The search of {self._client.url} for misspelt names did not finish.")
        return hits

    def _unlabelled(self, text: str, run: Run) -> _Hits:
        """By the ends of IRIs, which only a small graph can afford."""
        pattern = term(Literal(patterns.iri_end(text)))
        query = (
            "SELECT DISTINCT ?e { { SELECT ?e { { ?e ?p ?o } UNION { ?s ?e ?o } "
            f"UNION {{ ?s ?p ?e }} }} LIMIT {3 * _SMALL_GRAPH} }} "
            f'FILTER(isIRI(?e) && REGEX(STR(?e), {pattern}, "i")) }} LIMIT {MOST_HITS}'
        )
        iris = (row.get("e") for row in self._rows([query], run))
        return {(iri, readable(iri)) for iri in iris if isinstance(iri, str)}

    def _rows(self, queries: Sequence[str], run: Run) -> list[Row]:
        if run.should_stop():
            return []
        jobs = [Job(lambda items: items[0], [query], binds=_binds) for query in queries]
        return [row for _, rows in gather(self._client, jobs, run, _STAGE) for row in rows]


def _brief(run: Run) -> Run:
    """An eighth of the time, or up to 5 s of a small budget."""
    return run.part(max(0.125, min(0.5, 5 / max(run.seconds_left, 1))), optional=True)


def _binds(row: Row, _: Sequence[str]) -> list[str]:
    return [] if "names" in row or "triples" in row else ["e"]


def _sizes(naming: Naming) -> str:
    """A row for each of the two bounds that the graph exceeds."""
    names = beyond(_all_names(naming), MOST_SCANNED, "?names")
    return (
        f"SELECT * {{ {{ {names} }} UNION {{ {beyond('?s ?p ?o', _SMALL_GRAPH, '?triples')} }} }}"
    )


def _scan(naming: Naming, expressions: Sequence[str]) -> str:
    # Not STR(?text): Virtuoso would then match bytes, and miss every accented letter.
    tests = " && ".join(f'REGEX(?text, {term(Literal(e))}, "i")' for e in expressions)
    shown = "?e ?text" + (" ?holder" if naming.holders else "")
    scanned = f"SELECT {shown} {{ {_all_names(naming)} }} LIMIT {MOST_SCANNED}"
    return f"SELECT DISTINCT {shown} {{ {{ {scanned} }} FILTER({tests}) }} LIMIT {MOST_HITS}"


def _all_names(naming: Naming) -> str:
    return " UNION ".join(f"{{ {pattern} }}" for pattern in naming.patterns)


def _hits(rows: Sequence[Row]) -> _Hits:
    holders = {row.get("holder") for row in rows}
    return {
        (iri, name.text)
        for row in rows
        if isinstance(iri := row.get("e"), str) and isinstance(name := row.get("text"), Literal)
        if iri not in holders
    }


def _ordered(text: str, hits: _Hits) -> list[str]:
    """The same name, then those that start so, hold its words, or are spelt nearly so."""
    from rapidfuzz import fuzz

    key = fold(text)
    words = patterns.words(key)
    ranked = []
    for iri, name in hits:
        other = fold(name)
        title = other.partition(" (")[0]
        parts = (other, title, title.rpartition(" ")[2])
        likeness = max(fuzz.ratio(key, part) - 2 * place for place, part in enumerate(parts))
        holds = all(word in other for word in words)
        if holds or likeness >= _LIKENESS:
            ranked.append((other != key, not other.startswith(key), not holds, -likeness, iri))
    return list(dict.fromkeys(entry[-1] for entry in sorted(ranked)))
