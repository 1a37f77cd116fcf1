"""The relations, types and headings of a property graph, as IRIs with labels."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import numpy as np

from recap import vocabulary as v
from recap.model.arrays import Ints
from recap.model.facts import Literal, Term
from recap.sources.collector import Collector
from recap.sources.property_graph import iris
from recap.sources.property_graph.batches import EdgeBatch
from recap.sources.property_graph.columns import EMPTY
from recap.sources.undirected import UNDIRECTED
from recap.vocabulary import public

_SYMMETRIC = v.OWL + "SymmetricProperty"
_IDLE_WORDS = {"of", "in", "is", "was", "has", "the", "a", "an", "by", "to", "at", "for", "on"}


class Terms:
    """`names` has the literals that some table gives a relation, by the relation's own text."""

    def __init__(
        self, collector: Collector, vocabulary: v.Vocabulary, names: Mapping[str, list[int]]
    ) -> None:
        self.meant: dict[str, str] = {}
        """The terms of public graphs that some of the minted IRIs stand for."""
        self._collector, self._vocabulary, self._names = collector, vocabulary, names
        self._numbers: dict[tuple[str, str], int] = {}
        self._one_way: set[str] = set()
        self._real: dict[str, str] = {}

    def survey(self, batches: Sequence[EdgeBatch], wikidata: bool) -> None:
        """Learn which relations have directed rows, and which are Wikidata's."""
        for batch in batches:
            self._one_way.update(batch.relations.take(~batch.undirected).texts())
        texts = {text for batch in batches for text in batch.relations.texts()}
        claims = {text: claim for text in texts if wikidata and (claim := public.claim_of(text))}
        agreeing = {text: self._agrees(text, claim) for text, claim in claims.items()}
        # Another Wikibase has the same ids for other things, which only its names give away.
        if list(agreeing.values()).count(False) <= list(agreeing.values()).count(True):
            for text, claim in claims.items():
                if claim in self._vocabulary.giving("type") and agreeing[text] is not False:
                    self._real[text] = claim
                elif agreeing[text] is not False and self._vocabulary.predicate(claim):
                    self.meant[iris.RELATIONS + text] = claim

    def predicates(self, batch: EdgeBatch) -> Ints:
        texts = batch.relations.texts()
        numbers = batch.relations.spread([self.number(iris.RELATIONS, text) for text in texts])
        if batch.undirected.any():
            both_ways = batch.relations.take(batch.undirected)
            numbers[batch.undirected] = both_ways.spread(
                list(map(self._symmetric, both_ways.texts()))
            )
        return numbers

    def number(self, namespace: str, text: str) -> int:
        """The node of a term. One that is minted has its text as its label, if it has no name."""
        text = " ".join(text.split())
        if (number := self._numbers.get((namespace, text), EMPTY)) == EMPTY:
            iri = self._real.get(text) if namespace == iris.RELATIONS else None
            with suppress(ValueError):  # Only a type or a heading can still be an illegal IRI.
                iri = iri or iris.of_term(text)
            minted = namespace + iris.local_names([text])[0]
            number = self._numbers[namespace, text] = self._collector.nodes.iri(iri or minted)
            self._name(number, text, with_text=iri is None)
        return number

    def _symmetric(self, text: str) -> int:
        """A relation that has rows of both kinds is two predicates."""
        number = self.number(iris.RELATIONS, text)
        [iri] = self._collector.nodes.texts(np.array([number]))
        entry = self._vocabulary.predicate(self.meant.get(iri, iri))
        if text in self._one_way and not (entry and entry.symmetric):
            twin = f"{iris.RELATIONS}undirected/{iris.local_names([text])[0]}"
            number = self._collector.nodes.iri(twin)
            self._name(number, text, with_text=True)
        self._state(number, v.TYPE, [_SYMMETRIC, UNDIRECTED])
        return number

    def _name(self, number: int, text: str, *, with_text: bool) -> None:
        if given := self._names.get(text):
            label = self._collector.nodes.iri(v.LABEL)
            self._collector.add_triples(np.array([(number, label, name) for name in given]))
        if with_text:
            self._state(number, v.SKOS + "hiddenLabel" if given else v.LABEL, [Literal(text)])

    def _state(self, subject: int, predicate: str, values: Iterable[Term]) -> None:
        nodes = self._collector.nodes
        triples = [(subject, nodes.iri(predicate), value) for value in nodes.add(values).tolist()]
        self._collector.add_triples(np.array(triples))

    def _agrees(self, text: str, claim: str) -> bool | None:
        """Whether its English name has a word of the vocabulary's. None if either is lacking."""
        values = self._collector.nodes.values(np.array(self._names.get(text, []), dtype=np.int32))
        names = [n.text for n in values if isinstance(n, Literal) and n.lang[:2] in ("", "en")]
        entry = self._vocabulary.predicate(claim)
        known = entry and " ".join([entry.phrase, entry.inverse, entry.noun])
        if not (names and known):
            return None
        return bool(_roots(" ".join(names)) & _roots(known))


def _roots(text: str) -> set[str]:
    return {word[:4] for word in re.findall(r"\w+", text.lower()) if word not in _IDLE_WORDS}
