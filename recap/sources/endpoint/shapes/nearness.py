"""Whether any shape lies near some entities. Where none does, the stored triples are the facts."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from recap.model.facts import Literal
from recap.run import Run
from recap.sources.endpoint.counting import Counting
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.endpoint.shapes.marks import Signs, any_of
from recap.sources.shapes.statements import SINGLETON
from recap.sources.sparql import admitted, checked, checked_among, is_iri, term, values
from recap.vocabulary import CLASSES, SAME_AS, TYPE

if TYPE_CHECKING:
    from recap.sources.endpoint.source import EndpointSource

_MOST_SEEN = 50_000
"""Triples that are looked at in one direction."""
_LONGEST = 4
"""Every link of a path of this length is at one of its ends or at a neighbour of one."""
_SECONDS_FOR_A_DOUBT = 4.0
_STAGE = "Looking for shapes"


@dataclass
class Ends:
    """What is known of the entities that one question is about."""

    seen: set[str] = field(default_factory=set)
    classes: set[str] = field(default_factory=set)
    linked: set[str] = field(default_factory=set)
    at_blanks: set[str] = field(default_factory=set)
    """Those that have a link to a blank node."""


def ends_of(source: "EndpointSource", entities: Collection[str], run: Run) -> Ends:
    """One query, unless the question has asked already."""
    _look(source, entities, [], run)
    return run.memo((source.client, Ends), Ends)


def shapes_matter(
    source: "EndpointSource", signs: Signs, ends: Sequence[str], k: int, run: Run
) -> bool:
    """False only if no shape can touch a path of `k` links. The query serves `ends_of` too."""
    rule = source.rule
    if k > _LONGEST or "rdf-star" in signs or not all(map(is_iri, ends)):
        return True
    view = source.under(rule.about(ends, source.vocabulary))
    looking = run.part(0.25, optional=True)
    found = _look(view, ends, list(_near(view, signs, ends, k)), looking)
    # Between classes, other links count than those that were followed here.
    return found or not looking.complete or ends_of(source, ends, run).classes.issuperset(ends)


def passes_blanks(source: "EndpointSource", ends: Sequence[str], run: Run) -> bool:
    """Whether an end, or a neighbour of one, is seen to have a link to a blank node."""
    ends = [iri for iri in ends if is_iri(iri)]
    bound, admits = values("?e", ends), admitted("?p", source.rule)
    test = checked(f"isBlank(?n) && {admitted('?q', source.rule)}")
    starts = [f"{bound} {way} FILTER({admits})" for way in ("?e ?p ?x", "?x ?p ?e")]
    branches = (
        f"{{ {{ SELECT ?q ?n {{ {start} {way} }} LIMIT {_MOST_SEEN} }} FILTER({test}) }}"
        for start in [values("?x", ends), *starts]
        for way in ("?x ?q ?n", "?n ?q ?x")
    )
    query = f"SELECT ?q {{ {' UNION '.join(branches)} }} LIMIT 1"
    looking = run.part(0.25, optional=True, most=_SECONDS_FOR_A_DOUBT)
    return any(gather(source.client, [Job(lambda _: query)], looking, _STAGE))


def shaped_links(
    source: "EndpointSource", signs: Signs, entities: Collection[str], run: Run
) -> dict[str, int]:
    """For each entity, about how many nodes of shapes it has a link to."""
    counting = Counting(source.client, source.rule, _is_shaped(signs, "?p", "?n"))
    return counting.degrees(list(filter(is_iri, entities)), run.part(0.5, optional=True))


def is_used(alias: str, entity: str, source: "EndpointSource") -> list[str]:
    """Patterns, one of which holds if an alias has more to say than its link to `entity`."""
    vocabulary = source.vocabulary
    linking = checked_among("?use", [SAME_AS, *vocabulary.giving("redirect")])
    test = f"FILTER(!sameTerm(?far, {entity}) && ({linking} || {admitted('?use', source.rule)}))"
    return [f"{alias} ?use ?far {test}", f"?far ?use {alias} {test}"]


def ends_query(source: "EndpointSource", entities: Sequence[str], more: Sequence[str] = ()) -> str:
    """Which are classes, and which links they have; and whether any of `more` holds."""

    def branch(says: str, pattern: str, test: str = "") -> str:
        used = "?e ?p" if "?p" in pattern else "?e"
        seen = f"{{ SELECT {used} ?n {{ {values('?e', entities)} {pattern} }} LIMIT {_MOST_SEEN} }}"
        kind = f'IF(isBlank(?n), "blank", "{says}")' if says == "link" else f'"{says}"'
        return f"{{ SELECT DISTINCT ({kind} AS ?says) {used} {{ {seen} {test} }} }}"

    above = list(map(term, source.vocabulary.giving("superclass")))
    branches = [branch("class", f"?e {term(TYPE)} ?n", f"FILTER({checked_among('?n', CLASSES)})")]
    for way in ("?e {} ?n", "?n {} ?e"):
        branches += [branch("link", way.format("?p"), f"FILTER({checked('!isLiteral(?n)')})")]
        branches += [branch("class", way.format(link)) for link in above]
    branches += [f'{{ SELECT ("shape" AS ?says) {{ {pattern} }} LIMIT 1 }}' for pattern in more]
    return f"SELECT ?says ?e ?p {{ {' UNION '.join(branches)} }}"


def _look(source: "EndpointSource", entities: Collection[str], more: list[str], run: Run) -> bool:
    """True if a blank node is met, or one of the patterns in `more` holds."""
    ends = run.memo((source.client, Ends), Ends)
    rule = source.rule.about(entities, source.vocabulary)
    new = [iri for iri in set(entities) if is_iri(iri) and (more or iri not in ends.seen)]
    job = Job(lambda items: ends_query(source, items, more), new, binds=["says"])
    looking, found = run.part(), False
    for _, rows in gather(source.client, batched(job), looking, _STAGE):
        for row in rows:
            if row["says"] == Literal("class"):
                ends.classes.add(str(row.get("e")))
            elif row["says"] == Literal("shape"):
                found = True
            elif rule.admits(str(row.get("p"))):
                blank = row["says"] == Literal("blank")
                (ends.at_blanks if blank else ends.linked).add(str(row.get("e")))
    if looking.complete:
        ends.seen.update(new)
    return found or not ends.at_blanks.isdisjoint(entities)


def _near(source: "EndpointSource", signs: Signs, ends: Sequence[str], k: int) -> Iterator[str]:
    """Patterns for a shape at an end or, for longer paths, at a neighbour of one."""
    reaching = [values("?x", ends)]
    if k > 1:
        bound, test = values("?e", ends), f"FILTER({admitted('?p', source.rule)})"
        reaching += [f"{bound} ?e ?p ?x {test}", f"{bound} ?x ?p ?e {test}"]
    shaped = f"FILTER({checked(_is_shaped(signs, '?q', '?m'))})"
    found = [f"?x ?q ?m {shaped}", f"?m ?q ?x {shaped}"]
    if any(signs.examined):
        marked = f"FILTER({any_of(signs.examined, '?r', '?y')})"
        found += [f"?x ?r ?y {marked}", f"?x ?q ?m . ?m ?r ?y {marked}"]
    if "statements" in signs:
        found += [f"?x ?q ?m . ?q {term(SINGLETON)} ?y"]
    found += _aliases(source, signs)
    return (f"{start} {pattern}" for start in reaching for pattern in found)


def _aliases(source: "EndpointSource", signs: Signs) -> list[str]:
    """Patterns for an entity ?x that goes by other IRIs too."""
    redirects = [*source.vocabulary.giving("redirect")] * ("redirects" in signs)
    links = list(map(term, redirects + [SAME_AS] * ("same-as" in signs)))
    aliases = [way for link in links for way in (f"?x {link} ?m .", f"?m {link} ?x .")]
    if signs.joined is not None:  # They are too few to be worth a closer look.
        return aliases
    used = is_used("?m", "?x", source)
    return [
        *aliases[: 2 * len(redirects) : 2],
        *(f"{one} {use}" for one in aliases for use in used),
    ]


def _is_shaped(signs: Signs, predicate: str, node: str) -> str:
    return f"isBlank({node}) || (isIRI({node}) && {any_of(signs.linking, predicate)})"
