"""Choosing, once for an open endpoint, how its facts are read."""

import threading
from contextlib import suppress
from typing import TYPE_CHECKING

import msgspec

from recap.config import Config, Shape
from recap.errors import RecapError
from recap.model.answer import Cause, Completeness
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import Source
from recap.sources.cache import Cache
from recap.sources.endpoint.exchange import POLL_SECONDS
from recap.sources.endpoint.shapes.editions import current_edition
from recap.sources.endpoint.shapes.inventory import inventoried
from recap.sources.endpoint.shapes.marks import Signs
from recap.sources.endpoint.shapes.probing import (
    Census,
    Storage,
    probe,
    take_census,
)
from recap.sources.endpoint.shapes.stored import as_source, folded
from recap.sources.endpoint.shapes.whole import download, graphs_of
from recap.sources.files.index import Index
from recap.sources.files.joined import joined
from recap.sources.files.source import LocalSource
from recap.sources.files.storage import Bundle
from recap.sources.names.predicates import with_declared_names
from recap.sources.shapes import dated_nodes, qualifiers
from recap.vocabulary import OWL, Vocabulary

if TYPE_CHECKING:
    from recap.sources.endpoint.shapes.folding import FoldingEndpoint
    from recap.sources.endpoint.source import EndpointSource

_PROBE_SHARE, _DOWNLOAD_SHARE = 0.25, 0.6
_DOWNLOAD_SECONDS = 30.0
"""A slow server answers sooner in parts. The cache keeps what has come for the next try."""
_JOINING: frozenset[Shape] = frozenset(["redirects", "same-as"])


class Settling:
    """Shared by the views of one endpoint."""

    def __init__(self, config: Config, cache: Cache) -> None:
        self.config, self._cache = config, cache
        self.storage: Storage | None = None
        self.signs: Signs | None = None
        """Of a large endpoint with shapes."""
        self._lock = threading.Lock()
        self._chosen: Source | None = None

    def takes_request(self, endpoint: "EndpointSource") -> bool:
        return not (endpoint.as_stored or self._known(endpoint))

    def _known(self, endpoint: "EndpointSource") -> Storage | None:
        """From the profile or the cache. Writing the probe again would take longer than this."""
        if endpoint.profile.shapes is not None:
            self.storage = self.storage or Storage(frozenset(endpoint.profile.shapes))
        if not self.storage and (kept := self._cache.get(_key_of(endpoint))):
            with suppress(msgspec.DecodeError):
                self.storage = msgspec.msgpack.decode(kept, type=Storage)
        return self.storage

    def settled(self, endpoint: "EndpointSource", run: Run, *, alone: bool) -> Source:
        """The endpoint as it is, with a gap on `run`, until a probe has succeeded."""
        while not self._lock.acquire(timeout=POLL_SECONDS):
            if run.should_stop():
                return endpoint
        try:
            tried: list[bool] = run.memo(self, list)
            if not (self._known(endpoint) or tried):
                tried.append(True)
                if found := _probed(endpoint, run):
                    self._cache.put(_key_of(endpoint), msgspec.msgpack.encode(found))
                self.storage = found
            if not (self.storage and self.storage.shapes):
                return endpoint
            self._chosen = self._chosen or self._choose(endpoint, self.storage, run, alone)
            return self._chosen or endpoint
        finally:
            self._lock.release()

    @property
    def shapes(self) -> frozenset[Shape]:
        return self.storage.shapes if self.storage else frozenset()

    @property
    def may_have_blanks(self) -> bool:
        return bool(self.storage and not self.storage.small)

    def may_have_classes(self, vocabulary: Vocabulary) -> bool:
        """Ones with links between them, which is all that makes a question about them differ."""
        if not (self.storage and self.storage.small):
            return bool(self.storage)
        linking = [*vocabulary.giving("superclass"), OWL + "equivalentClass"]
        return not self.storage.census.predicates.keys().isdisjoint(linking)

    def census(self, endpoint: "EndpointSource", most: int, run: Run) -> Census:
        """Of an endpoint with no more than `most` triples."""
        known = self.storage if self.storage and self.storage.small else None
        return known.census if known else take_census(endpoint.client, run, most)

    def folding(self, endpoint: "EndpointSource") -> "FoldingEndpoint":
        from recap.sources.endpoint.shapes.folding import FoldingEndpoint

        return FoldingEndpoint(endpoint, self.signs or self._signs_of(endpoint.vocabulary))

    def _signs_of(self, vocabulary: Vocabulary) -> Signs:
        storage = self.storage or Storage()
        used = [*storage.census.predicates, *qualifiers.declared(vocabulary)]
        dating = dated_nodes.marks_among(used, vocabulary) if "dated-nodes" in self.shapes else ()
        shapes = self.shapes or frozenset(["blank-nodes"])
        shapes = shapes - {"rdf-star"} if storage.census.quoting else shapes
        return Signs(shapes, vocabulary, tuple(sorted(dating)))

    def _choose(
        self, endpoint: "EndpointSource", storage: Storage, run: Run, alone: bool
    ) -> Source | None:
        if endpoint.profile.shapes is None:  # A copy needs its named graphs and kinds of name.
            endpoint.outline.settle(run)
        if storage.small and (local := self._whole(endpoint, storage, run, alone)):
            return local
        if run.should_stop():
            return None
        self.signs = self._signs_of(endpoint.vocabulary)
        if endpoint.profile.shapes is None:
            self.signs = inventoried(endpoint.client, self.signs, run)
        joins = not storage.shapes.isdisjoint(_JOINING)
        if not alone and storage.shapes <= _JOINING:
            return endpoint
        folding = self.folding(endpoint)
        if storage.census.quoting:
            folding.loading = _together(endpoint.loading, _unread_quotes(endpoint.name))
        if not (joins and alone and endpoint.rule.joins):
            return folding
        from recap.sources.endpoint.shapes.joined import JoinedEndpoint

        return JoinedEndpoint(folding)

    def _whole(
        self, endpoint: "EndpointSource", storage: Storage, run: Run, alone: bool
    ) -> LocalSource | None:
        reading = run.part(_DOWNLOAD_SHARE, optional=True, most=_DOWNLOAD_SECONDS)
        edition = current_edition(endpoint.client, storage.census, self._cache, reading)
        if not reading.complete or not edition.census.is_of_small:
            return None

        def read() -> Bundle:
            triples = download(edition.client, edition.census, reading)
            traced = endpoint.outline.traced and reading.complete
            graphs = graphs_of(edition.client, edition.census, reading) if traced else {}
            reading.require_complete()
            return folded(triples, endpoint, run.part(optional=True), graphs)

        index = Index.of_download(
            f"{endpoint.identity}\n{endpoint.name}",
            f"{edition.name} {sorted(edition.census.predicates.items())}",
            self.config,
            endpoint.vocabulary,
        )
        try:
            local = as_source(index.part("graph", read), index, endpoint)
            local.vocabulary = with_declared_names(local.vocabulary, [local], run)
            local = joined(local, run.part(optional=True)) if alone else local
        except RecapError:
            return None
        local.loading = _together(endpoint.loading, local.loading)
        endpoint.close()
        return local


def _together(one: Completeness, other: Completeness) -> Completeness:
    telling = Run()
    telling.absorb(one)
    telling.absorb(other)
    return telling.completeness


def _unread_quotes(name: str) -> Completeness:
    telling = Run()
    telling.gap(
        Cause.SKIPPED,
        f"{name} makes remarks about triples in the RDF-star of before RDF 1.2, and is too large "
        "to read whole. Their dates and denials were not read.",
    )
    return telling.completeness


def _key_of(endpoint: "EndpointSource") -> str:
    """A vocabulary file may add shapes."""
    return f"{endpoint.identity}\nstorage\n{[file.head for file in endpoint.vocabulary.files]}"


def _probed(endpoint: "EndpointSource", run: Run) -> Storage | None:
    probing = run.part(_PROBE_SHARE, optional=True)
    endpoint.expect((), run)
    endpoint.outline.settle(probing)
    storage = probe(endpoint.client, endpoint.vocabulary, probing)
    if probing.complete:
        return storage
    failures = [gap for gap in probing.completeness.gaps if gap.cause is Cause.FAILURE]
    # One that answers nothing fails the question with its own words.
    client = endpoint.client
    if client.has_answered and client.worth_splitting(run) and not run.should_stop():
        run.gap(
            Cause.SKIPPED,
            f"How {endpoint.name} stores its facts could not be found out, so its triples were "
            "taken as they are.",
            *(gap.message for gap in failures[:1]),
            "The setting 'shapes' of a profile spares the search for them.",
            Remedy("to ask for no more than the triples, use {}", "as_stored"),
        )
    else:
        run.absorb(Completeness(tuple(failures)) if failures else probing.completeness)
    return None
