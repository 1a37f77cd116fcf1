"""The first queries of a read: the triples at some entities, or those that may join two sets."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from recap.sources.endpoint.jobs import Job, batched, batches
from recap.sources.endpoint.shapes.marks import REIFIES, Marks, Signs, any_of
from recap.sources.rules import EdgeRule, PredicateSet
from recap.sources.sparql import admitted, checked, checked_among, term, values
from recap.vocabulary import OWL, TYPE

TRIPLES, PAIRS = "triples", "pairs"
"""What a job is about: rows of ?s ?p ?o, or of a node ?m that points at both ?e and ?n."""


def triples_job(
    items: Collection[str], write: Callable[[Sequence[str]], str], most: int = 0
) -> list[Job]:
    """`write` gives a pattern that binds ?s, ?p and ?o."""
    cap = f" LIMIT {most}" if most else ""
    job = Job(
        lambda some: f"SELECT DISTINCT ?s ?p ?o {{ {write(some)} }}{cap}",
        list(items),
        binds=["s", "p", "o"],
        about=TRIPLES,
    )
    return batched(job)


def outward(nodes: Collection[str], test: str = "", most: int = 0) -> list[Job]:
    return triples_job(nodes, lambda some: f"{values('?s', some)} ?s ?p ?o {only(test)}", most)


def inward(nodes: Collection[str], test: str = "", most: int = 0) -> list[Job]:
    return triples_job(nodes, lambda some: f"{values('?o', some)} ?s ?p ?o {only(test)}", most)


def quoting(node: str, part: str, entities: Sequence[str]) -> str:
    """A pattern for the reifiers of the triples whose SUBJECT or OBJECT is one of `entities`."""
    return f"{node} {term(REIFIES)} ?t BIND({part}(?t) AS ?e) {values('?e', entities)}"


def is_among(variable: str, iris: Sequence[str]) -> str:
    """Virtuoso fails on a filter that names a single IRI."""
    return checked_among(variable, [*iris, "urn:recap:nothing"])


@dataclass(frozen=True)
class Starts:
    signs: Signs
    rule: EdgeRule

    def around(self, entities: Sequence[str], most: int) -> list[Job]:
        """For their edges."""
        return [
            *outward(entities, f"!isLiteral(?o) && {self._leads_on}", most),
            *inward(entities, self._leads_in, most),
            *self._reifiers(entities, "SUBJECT", "OBJECT"),
        ]

    def about(self, subjects: Sequence[str], most: int) -> list[Job]:
        """For all that is said of them."""
        jobs = [*outward(subjects, most=most), *self._reifiers(subjects, "SUBJECT")]
        if self.signs.point_at_both_ends:
            jobs += inward(subjects, any_of(self.signs.linking._replace(patterns=()), "?p"), most)
        return jobs

    def pointing_at(self, objects: Sequence[str], most: int) -> list[Job]:
        """For all facts that have them as their object."""
        jobs = [*inward(objects, most=most), *self._reifiers(objects, "OBJECT")]
        if not self.signs.shapes.isdisjoint(["relations", "restrictions"]):
            test = f"isBlank(?o) || {any_of(self._entering_relations, '?p')}"
            jobs += outward(objects, test, most)
        return jobs

    def between(self, some: Sequence[str], others: Sequence[str]) -> list[Job]:
        """It goes along the triples where it can, since few of a hub's are its own."""
        jobs = [*self._toward(some, others), *self._toward(others, some)]
        if self.signs.point_at_both_ends:
            few, many = sorted((some, others), key=len)
            jobs += [job for part in batches(many) for job in self._shared(few, part)]
        return jobs + self._reifiers(sorted({*some, *others}), "SUBJECT")

    def _toward(self, some: Sequence[str], others: Sequence[str]) -> list[Job]:
        """With too many `others` for one filter, the caller picks them out."""
        signs = self.signs

        def reaches(node: str) -> str:
            return is_among(node, others) if len(batches(others)) == 1 else f"isIRI({node})"

        def write(items: Sequence[str]) -> str:
            own = f"{values('?s', items)} ?s ?p ?o . "
            branches = [own + only(f"(isBlank(?o) || {reaches('?o')}) && {self._leads_on}")]
            # Through one node with an IRI, of which the row gives the second triple.
            onward = f"{values('?e', items)} ?e ?q ?s . ?s ?p ?o . "
            if not signs.shapes.isdisjoint(["relations", "lists", "wikibase"]):
                repeats = " || sameTerm(?p, ?q)" if "relations" in signs else ""
                test = f"({any_of(signs.inner, '?p')}{repeats})"
                branches += [onward + only(f"isIRI(?s) && {test} && {reaches('?o')}")]
            for rank in signs.vocabulary.playing("rank") if "wikibase" in signs else ():
                branches += [f"{onward} ?s {term(rank)} ?r {only(reaches('?o'))}"]
            if signs.chained.predicates:
                test = any_of(signs.chained, "?p")
                branches += [onward + only(f"isIRI(?s) && {test}")]
            if "relations" in signs:
                branches += [f"{own} FILTER({any_of(self._entering_relations, '?p')})"]
            return " UNION ".join(f"{{ {branch} }}" for branch in branches)

        return triples_job(some, write)

    def _shared(self, some: Sequence[str], others: Sequence[str]) -> list[Job]:
        linking = any_of(self.signs.linking._replace(patterns=()), "?p")

        def write(items: Sequence[str]) -> str:
            return (
                f"SELECT DISTINCT ?m ?p ?e ?q ?n {{ {values('?e', items)} ?m ?p ?e . ?m ?q ?n "
                f"FILTER({linking}) FILTER({is_among('?n', others)}) }}"
            )

        return batched(Job(write, some, binds=["m", "p", "e", "q", "n"], about=PAIRS))

    def _reifiers(self, entities: Sequence[str], *parts: str) -> list[Job]:
        def jobs(part: str) -> list[Job]:
            def write(items: Sequence[str]) -> str:
                return f"SELECT DISTINCT ?m {{ {quoting('?m', part, items)} }}"

            return batched(Job(write, entities, binds=["m"], about=part))

        return [job for part in parts for job in jobs(part)] if "rdf-star" in self.signs else []

    @property
    def _entering_relations(self) -> Marks:
        return replace(self.signs, shapes=frozenset(["relations"])).entering

    @property
    def _leads_on(self) -> str:
        """The predicate into a node need not be that of its fact, so the user's limits wait."""
        unlimited = replace(self.rule, allowed=PredicateSet(), ignored=PredicateSet())
        if "restrictions" in self.signs:
            above = self.signs.vocabulary.giving("superclass")
            unlimited = unlimited.changed(follow=[*above, OWL + "equivalentClass", TYPE])
        return f"(isBlank(?o) || {admitted('?p', unlimited)} || {any_of(self.signs.linking, '?p')})"

    @property
    def _leads_in(self) -> str:
        linking = any_of(self.signs.linking, "?p")
        return f"({admitted('?p', self.rule)}) || {linking}"


def only(test: str) -> str:
    return f"FILTER({checked(test)})" if test else ""
