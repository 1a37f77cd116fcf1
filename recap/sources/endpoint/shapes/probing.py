"""Finding out which shapes an endpoint has, and whether it is small. Every read is bounded."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from recap.config import Shape
from recap.model.facts import Literal
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, gather
from recap.sources.endpoint.shapes import marks
from recap.sources.endpoint.shapes.marks import REIFIES
from recap.sources.endpoint.shapes.stored import token
from recap.sources.fact_table.records import Kind
from recap.sources.own_queries import count_in
from recap.sources.rules import EdgeRule
from recap.sources.shapes import dated_nodes
from recap.sources.sparql import checked, term, values
from recap.vocabulary import OWL, RDF, TYPE, Vocabulary
from recap.vocabulary.public import WIKIDATA
from recap.vocabulary.stores import VIRTUOSO_NAMES

SMALL = 250_000
"""Triples. An endpoint with no more, and with any shape, is read whole."""
SAMPLE = 5_000
"""Triples in which a larger one is searched for the shapes that have no term of their own."""
_FEW = 50
_STAGE = "Finding out how facts are stored"

ODD = "!isIRI(?s) || !(isIRI(?o) || isLiteral(?o))"
"""True of a triple with a blank node or a quoted triple."""
LINK = "isIRI(?s) && isIRI(?o)"


@dataclass(frozen=True)
class Census:
    """Of some triples of an endpoint."""

    predicates: Mapping[str, int] = field(default_factory=dict)
    odd: Mapping[str, int] = field(default_factory=dict)
    """By predicate, those with a blank node or a quoted triple."""
    links: Mapping[str, int] = field(default_factory=dict)
    """By predicate, those between two IRIs."""
    quoting: bool = False
    """Some subject is a quoted triple, as in RDF-star before RDF 1.2."""

    @property
    def size(self) -> int:
        return sum(self.predicates.values())

    @property
    def is_of_small(self) -> bool:
        """For one that `take_census` took with no other limit: whether it is of all triples."""
        return self.size <= SMALL


@dataclass(frozen=True)
class Storage:
    """How an endpoint stores its facts."""

    shapes: frozenset[Shape] = frozenset()
    census: Census = Census()
    small: bool = False
    """`census` is of all its triples."""


def probe(client: Client, vocabulary: Vocabulary, run: Run) -> Storage:
    """One round trip; two between `SAMPLE` and `SMALL` triples. Trust it only if `run` is whole."""
    marked = Job(lambda _: _marks_query(vocabulary), binds=["says"], counts=True)
    sampled = _census_job(SAMPLE)
    answers: dict[bool, list[Row]] = {True: [], False: []}
    for job, rows in gather(client, [marked, sampled], run, _STAGE):
        answers[job.about == sampled.about] += rows
    found = {value.text for row in answers[False] if isinstance(value := row["says"], Literal)}
    census, small = _census(answers[True]), "large" not in found
    if small and census.size >= SAMPLE and run.complete:
        census = take_census(client, run)
    shapes = {shape for shape in marks.SHAPES if shape in found}
    shapes.update(_shapes_in(census, vocabulary, small))
    # The header of an ontology names its creators, which makes no thesaurus of a graph.
    edited, headers = (_subjects(answers[False], says) for says in ("edited", "header"))
    if edited - headers or len(edited) == _FEW or (edited and small):
        shapes.add("editorial")
    return Storage(frozenset(shapes), census, small)


def first_queries(vocabulary: Vocabulary) -> list[str]:
    return [_marks_query(vocabulary), _census_job(SAMPLE).text]


def take_census(client: Client, run: Run, most: int | None = None) -> Census:
    most = most or SMALL + 1
    return _census(
        row for _, rows in gather(client, [_census_job(most)], run, _STAGE) for row in rows
    )


def _subjects(rows: Iterable[Row], says: str) -> set[str]:
    return {token(row, "s") for row in rows if row["says"] == Literal(says)}


@lru_cache(4)
def _marks_query(vocabulary: Vocabulary) -> str:
    def branch(says: str, pattern: str, skipped: int = 0) -> str:
        offset = f" OFFSET {skipped}" if skipped else ""
        return f'{{ SELECT ("{says}" AS ?says) {{ {pattern} }} LIMIT 1{offset} }}'

    def subjects(says: str, pattern: str) -> str:
        return f'{{ SELECT DISTINCT ("{says}" AS ?says) ?s {{ {pattern} }} LIMIT {_FEW} }}'

    def using(predicates: Sequence[str], test: str = "!isLiteral(?o)") -> str:
        return f"{values('?p', predicates)} ?s ?p ?o FILTER({checked(test)})"

    branches = [branch("large", "?s ?p ?o", SMALL)]
    for shape, own in marks.of_shapes(vocabulary).items():
        if shape == "editorial":
            branches += [subjects("edited", using(own.predicates))]
            branches += [subjects("header", f"?s {term(TYPE)} {term(OWL + 'Ontology')}")]
        elif own.predicates:
            branches.append(branch(shape, f"{values('?p', own.predicates)} ?s ?p ?o"))
    # Other relations have predicates of their own. Given VALUES, Virtuoso would scan all types.
    roles = marks.Marks.of(vocabulary.playing("role-node"), vocabulary).classes
    branches += [branch("relations", f"?s {term(TYPE)} {term(role)}") for role in roles]
    # Virtuoso describes itself in containers.
    foreign = f"isBlank(?s) || !STRSTARTS(STR(?s), {term(Literal(VIRTUOSO_NAMES))})"
    branches.append(branch("lists", using([RDF + "_1"], foreign)))
    branches.append(branch("relations", using([RDF + "value"], "isBlank(?s) && !isLiteral(?o)")))
    # What Wikidata's own properties mean is known without reading them.
    other = f"!STRSTARTS(STR(?s), {term(Literal(WIKIDATA))})"
    branches.append(branch("wikibase", using(vocabulary.giving("claim"), other)))
    return f"SELECT ?says ?s {{ {' UNION '.join(branches)} }}"


def _census_job(most: int) -> Job:
    query = (
        f"SELECT ?p (COUNT(*) AS ?count) (SUM(IF({ODD}, 1, 0)) AS ?odd) "
        f"(SUM(IF({LINK}, 1, 0)) AS ?links) "
        "(SUM(IF(isIRI(?s) || isBlank(?s), 0, 1)) AS ?quoting) "
        f"{{ SELECT ?s ?p ?o {{ ?s ?p ?o }} LIMIT {most} }} GROUP BY ?p"
    )
    return Job(lambda _: query, binds=["count"], counts=True, about="census")


def _census(rows: Iterable[Row]) -> Census:
    by_predicate = {p: row for row in rows if isinstance(p := row.get("p"), str)}
    return Census(
        {p: count_in(row, "count") for p, row in by_predicate.items()},
        {p: odd for p, row in by_predicate.items() if (odd := count_in(row, "odd"))},
        {p: count_in(row, "links") for p, row in by_predicate.items()},
        any(count_in(row, "quoting") for row in by_predicate.values()),
    )


def _shapes_in(census: Census, vocabulary: Vocabulary, small: bool) -> Iterator[Shape]:
    if any(map(EdgeRule().admits, census.odd.keys() - {REIFIES})):
        yield "blank-nodes"
    if census.quoting:
        yield "rdf-star"
    if marks.of_shapes(vocabulary)["wikibase"].among(census.predicates):
        yield "wikibase"
    # Any large graph has dates, and mostly of its entities.
    kinds = dated_nodes.marks_among(census.predicates, vocabulary).values()
    if Kind.NEGATION in kinds or (small and kinds):
        yield "dated-nodes"
