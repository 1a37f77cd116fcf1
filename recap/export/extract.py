"""The part of a graph that lies behind an answer, as the exports hold it so that it opens again."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from recap.export.fact_forms import fact_data, term_data
from recap.export.report import Report
from recap.model.facts import Edge, Fact, Triple
from recap.vocabulary import BUILT_IN
from recap.wording.senses import sense_of


class Extract:
    def __init__(self, report: Report[Any]) -> None:
        self.answer = report.answer
        self.triples = list(dict.fromkeys(report.facts()))
        told: set[object] = set(self.triples)
        self.backing: dict[tuple[object, ...], Sequence[Fact]] = {
            edge: facts for edge, facts in report.backing() if edge in told
        }
        """The facts of those triples that are more than a bare one."""

    def symmetric(self) -> list[str]:
        """The predicates without a direction, of which no built-in vocabulary says so."""
        senses = self.answer.glossary.senses
        found = {p for _, p, _ in self.triples if p in senses and senses[p].symmetric}
        found |= {own[0].edge.predicate for own in self.backing.values() if own[0].undirected}
        return sorted(p for p in found if not sense_of(p, "", BUILT_IN).symmetric)

    def data(self, triples: Iterable[Triple]) -> dict[str, Any]:
        """These triples, with what it takes to read them, under the keys of the JSON format."""
        own = list(triples)
        facts = [
            {key: value for key, value in fact_data(fact).items() if key != "evidence"}
            | {"edge": triple}
            for triple in own
            if any(fact.is_qualified for fact in self.backing.get(triple, ()))
            for fact in self.backing[triple]
        ]
        said = (q[1:] for t in own for fact in self.backing.get(t, ()) for q in fact.qualifiers)
        iris = {term for terms in (*own, *said) for term in terms if isinstance(term, str)}
        names = self.answer.ledger.labels, self.answer.labels
        labels = {iri: each[iri] for each in names for iri in sorted(iris) if iri in each}
        return {"triples": list(triples_data(own)), "facts": facts, "labels": labels}


def triples_data(triples: Iterable[Triple | Edge]) -> Iterator[tuple[str, str, Any]]:
    return ((subject, predicate, term_data(value)) for subject, predicate, value in triples)
