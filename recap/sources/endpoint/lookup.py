"""Looking up exact names and IRIs on an endpoint: index reads only, in one round trip."""

from collections.abc import Collection, Sequence

from recap.model.facts import Literal
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.names.addresses import is_well_formed
from recap.sources.names.sightings import (
    NAMING,
    POINTERS,
    PROPERTY_TYPES,
    TYPE,
    Sighting,
    Sightings,
)
from recap.sources.names.spellings import distinct, tidy, variants
from recap.sources.sparql import among, is_iri, term, values

_COMMON_LANGUAGES = (
    *("en-gb", "en-us", "ar", "bg", "ca", "cs", "da", "de", "el", "es", "fa", "fi", "fr", "he"),
    *("hi", "hu", "id", "it", "ja", "ko", "nl", "no", "pl", "pt", "ro", "ru", "sr", "sv", "th"),
    *("tr", "uk", "vi", "zh"),
)
"""A literal can be looked up only with its tag."""
_NAMES_AT_ONCE = 20
_IRIS_AT_ONCE = 100
_MOST_NAMESAKES = 1_000_000
"""Far above the row cap of the client, which does tell when it cuts."""

_VARIABLES = (
    f"?e ?link ?to (EXISTS {{ ?s1 ?e ?o1 }} AS ?used) "
    f"(EXISTS {{ ?e {term(v.LABEL)} ?o2 }} AS ?labelled)"
)
_POINTING = (
    f"OPTIONAL {{ ?e ?link ?to FILTER({among('?link', [p for p in POINTERS if p != v.SAME_AS])}"
    f" || (?link = {term(v.SAME_AS)} && STRSTARTS(STR(?e), {term(Literal(v.WD))}))"
    f" || (?link = {term(TYPE)} && {among('?to', PROPERTY_TYPES)})) }}"
)


def survey(
    client: Client,
    languages: Sequence[str],
    names: Sequence[str],
    iris: Collection[str],
    run: Run,
    *,
    respelt: bool,
) -> Sightings:
    """What has one of `names` or `iris`, with all that the resolver asks about each."""

    def by_name(items: Sequence[str]) -> str:
        texts = (text for name in items for text in _literals(name, languages, respelt))
        # The LIMIT is there to make the planner start from the literals.
        bearers = (
            f"SELECT DISTINCT ?e ?p ?text {{ {values('?text', dict.fromkeys(texts))} ?e ?p ?text "
            f"FILTER(isIRI(?e) && {among('?p', NAMING)}) }} LIMIT {_MOST_NAMESAKES}"
        )
        return f"SELECT DISTINCT ?p ?text {_VARIABLES} {{ {{ {bearers} }} {_POINTING} }}"

    def by_iri(items: Sequence[str]) -> str:
        return (
            f"SELECT DISTINCT {_VARIABLES} (EXISTS {{ ?e ?p3 ?o3 }} AS ?subject) "
            f"(EXISTS {{ ?s4 ?p4 ?e }} AS ?object) {{ {values('?e', items)} {_POINTING} }}"
        )

    found: Sightings = {}

    def read(jobs: list[Job], run: Run) -> None:
        for _, rows in gather(client, jobs, run, "Looking up names"):
            for row in rows:
                _take(row, found)

    sound = set(filter(is_well_formed, iris))
    by_names = batched(Job(by_name, distinct(filter(tidy, names))), _NAMES_AT_ONCE)
    read([*by_names, *batched(Job(by_iri, list(sound)), _IRIS_AT_ONCE)], run)
    # A lenient store may hold these. A strict one refuses the query, and so cannot.
    if odd := [iri for iri in set(iris) - sound if is_iri(iri)]:
        trying = run.part(optional=True)
        read(batched(Job(by_iri, odd), _IRIS_AT_ONCE), trying)
        for gap in trying.completeness.gaps:
            if "rejected a query" not in gap.message:
                run.gap(gap.cause, gap.message)
    return found


def named(client: Client, languages: Sequence[str], name: str, run: Run) -> list[str]:
    """Things with this label or alias, in its likely spellings."""
    found = survey(client, languages, [name], (), run, respelt=True)
    return sorted({*found, *(sighting.claim for sighting in found.values() if sighting.claim)})


def _literals(name: str, languages: Sequence[str], respelt: bool) -> list[Literal]:
    spellings = distinct([name.strip(), *(variants(name) if respelt else [tidy(name)])])
    literals = [Literal(text, tag) for text in spellings for tag in languages]
    if respelt:
        literals += [Literal(text, tag) for text in spellings[:4] for tag in _COMMON_LANGUAGES]
        # Virtuoso tells these from plain literals.
        literals += [Literal(text, "", v.XSD + "string") for text in spellings]
    return literals


def _take(row: Row, found: Sightings) -> None:
    present = "text" in row or any(_holds(row, name) for name in ("subject", "object", "used"))
    if not (present and isinstance(iri := row.get("e"), str)):
        return
    sighting = found.setdefault(iri, Sighting(iri))
    sighting.used |= _holds(row, "used")
    sighting.labelled |= _holds(row, "labelled")
    for predicate, value in (("p", "text"), ("link", "to")):
        if predicate in row and value in row:
            sighting.learn(str(row[predicate]), row[value])


def _holds(row: Row, name: str) -> bool:
    value = row.get(name)
    return isinstance(value, Literal) and value.text in ("true", "1")
