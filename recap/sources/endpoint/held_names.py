"""Names that an endpoint keeps in nodes of their own: SKOS-XL labels, CIDOC appellations."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from recap.model.facts import Literal, Triple
from recap.run import Run
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.sparql import checked_among, is_iri, term, values
from recap.vocabulary import SKOS, Vocabulary

_Name = tuple[str, Literal]
"""The predicate that leads to its node, and its text."""


@dataclass(frozen=True)
class Naming:
    """The ways in which one endpoint gives names."""

    vocabulary: Vocabulary
    holders: tuple[str, ...] = ()
    """The predicates that lead to such a node. Only those in use."""

    @property
    def direct(self) -> tuple[str, ...]:
        return (*self.vocabulary.giving("name"), *self.vocabulary.giving("alias"))

    @property
    def held(self) -> tuple[str, ...]:
        """The predicates that give the text of such a node."""
        return (*self.vocabulary.playing("held-text"), *self.vocabulary.giving("name"))

    @property
    def patterns(self) -> list[str]:
        """Each gives the `?text` that names some `?e`. Together they give all names."""
        text = f"?holder ?q ?text FILTER({checked_among('?q', self.held)})"
        held = [f"?e {term(leading)} ?holder . {text}" for leading in self.holders]
        return [*(f"?e {term(predicate)} ?text" for predicate in self.direct), *held]

    def holding(self, *, from_text: bool = False) -> str:
        """A pattern of the `?holder` between `?e` and `?text`, one of which is given."""
        steps = ["?e ?leads ?holder", "?holder ?q ?text"][:: -1 if from_text else 1]
        tests = f"{checked_among('?leads', self.holders)} && {checked_among('?q', self.held)}"
        return f"{' . '.join(steps)} FILTER(isIRI(?e) && {tests})"


def held_names(client: Client, naming: Naming, iris: Collection[str], run: Run) -> list[Triple]:
    """As `skos:prefLabel` and `skos:altLabel`, which is how files read them."""
    if not naming.holders:
        return []
    vocabulary = naming.vocabulary
    identifiers, preferred = vocabulary.playing("identifier"), vocabulary.playing("preferred")

    def write(items: Sequence[str]) -> str:
        held = f"{values('?e', items)} {naming.holding()}"
        marked = f"?holder ?m ?mark FILTER({checked_among('?mark', [*identifiers, *preferred])})"
        either = f"{{ {held} }} UNION {{ {held} {marked} }}"
        return f"SELECT DISTINCT ?e ?leads ?q ?text ?mark {{ {either} }}"

    job = Job(write, list(filter(is_iri, set(iris))), binds=["e", "leads", "q", "text"])
    signs: dict[str, dict[_Name, set[object]]] = defaultdict(lambda: defaultdict(set))
    for _, rows in gather(client, batched(job), run, "Reading names"):
        for row in rows:
            if isinstance(text := row.get("text"), Literal):
                signs[str(row["e"])][str(row["leads"]), text] |= {row["q"], row.get("mark")}

    def having(
        names: list[_Name], own: dict[_Name, set[object]], wanted: Sequence[str]
    ) -> list[_Name]:
        return [name for name in names if not own[name].isdisjoint(wanted)]

    found = []
    for entity, own in signs.items():
        usual = [name for name in own if name[0] in vocabulary.playing("name-holder")]
        usual = [name for name in usual if own[name].isdisjoint(identifiers)]
        usual = having(usual, own, preferred) or usual
        usual = having(usual, own, vocabulary.playing("held-text")) or usual
        found += [
            Triple(entity, SKOS + ("prefLabel" if name in usual else "altLabel"), name[1])
            for name in own
        ]
    return found
