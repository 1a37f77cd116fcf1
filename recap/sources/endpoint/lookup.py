"""Looking up exact names and IRIs on an endpoint: index reads only, in one round trip."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from recap import vocabulary as v
from recap.model.facts import Literal
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.held_names import Naming, held_names
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.names.addresses import is_well_formed
from recap.sources.names.sightings import (
    POINTERS,
    PROPERTY_TYPES,
    Sighting,
    Sightings,
)
from recap.sources.names.spellings import distinct, tidy, variants, with_accents
from recap.sources.own_queries import count_in
from recap.sources.sparql import checked_among, is_iri, term, values, values_to_group
from recap.vocabulary.public import WIKIDATA

_COMMON_LANGUAGES = (
    *("en-gb", "en-us", "ar", "bg", "ca", "cs", "da", "de", "el", "es", "fa", "fi", "fr", "he"),
    *("hi", "hu", "id", "it", "ja", "ko", "nl", "no", "pl", "pt", "ro", "ru", "sr", "sv", "th"),
    *("tr", "uk", "vi", "zh"),
)
"""A literal can be looked up only with its tag."""
_NAMES_AT_ONCE = 20
_RESPELT_AT_ONCE = 2
"""Each has up to 800 literals, and Virtuoso fails at a few thousand."""
_IRIS_AT_ONCE = 100
_MOST_MET = 2_000
"""Triples read to see whether some IRIs occur in one position."""
_POSITIONS = {"subject": "?e ?p1 ?o1", "object": "?s1 ?p1 ?e", "predicate": "?s1 ?e ?o1"}
_BINDS = {
    "name": ("e", "p", "text"),
    "link": ("e", "link", "to"),
    "held": ("e", "holder"),
    "labelled": ("e",),
    "some predicate": (),
    **dict.fromkeys(_POSITIONS, ("met",)),
}
"""By what a row `?says`."""


def survey(
    client: Client,
    naming: Naming,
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
        given = values("?text", dict.fromkeys(texts))
        stated = f"{given} ?e ?p ?text ."
        # From a bare IN, Virtuoso would start. After a subquery, Blazegraph would scan.
        bearers = f"{stated} FILTER(isIRI(?e) && {checked_among('?p', naming.direct)})"
        branches = [f'{{ SELECT DISTINCT ("name" AS ?says) ?e ?p ?text {{ {bearers} }} }}']
        if naming.holders:
            held = f"{given} {naming.holding(from_text=True)}"
            branches += [f'{{ SELECT DISTINCT ("held" AS ?says) ?e ?holder {{ {held} }} }}']
        if not respelt:  # Each branch repeats the literals, of which a second try has hundreds.
            used = f"{stated} {_POSITIONS['predicate']}"
            branches += [f'{{ SELECT ("some predicate" AS ?says) {{ {used} }} LIMIT 1 }}']
            branches += _details(bearers)
        shown = "?says ?e ?p ?text" + ("" if respelt else " ?link ?to")
        shown += " ?holder" if naming.holders else ""
        return f"SELECT {shown} {{ {' UNION '.join(branches)} }}"

    found: Sightings = {}
    sound = set(filter(is_well_formed, iris))
    at_once = _RESPELT_AT_ONCE if respelt else _NAMES_AT_ONCE
    by_names = batched(Job(by_name, distinct(filter(tidy, names)), binds=_binds), at_once)
    holders = _read(client, [*by_names, *_by_iri(sound)], found, run, bare_names=respelt)
    for holder in holders - sound:  # Else it would be a namesake of the entity that it names.
        found.pop(holder, None)
    for entity, predicate, text in held_names(client, naming, found if names else (), run):
        found[entity].learn(predicate, text)
    # A lenient store may hold these. A strict one refuses the query, and so cannot.
    if odd := [iri for iri in set(iris) - sound if is_iri(iri)]:
        trying = run.part(optional=True)
        _read(client, _by_iri(odd), found, trying)
        for gap in trying.completeness.gaps:
            if "rejected a query" not in gap.message:
                run.gap(gap.cause, *gap.parts)
    return found


def known(client: Client, iris: Collection[str], run: Run) -> set[str]:
    found: Sightings = {}
    _read(client, _by_iri(filter(is_iri, iris), details=False), found, run)
    return found.keys() & set(iris)


def _literals(name: str, languages: Sequence[str], respelt: bool) -> list[Literal]:
    spellings = distinct([name.strip(), *(variants(name) if respelt else [tidy(name)])])
    literals = [Literal(text, tag) for text in spellings for tag in languages]
    if respelt:
        literals += [Literal(text, tag) for text in spellings[:4] for tag in _COMMON_LANGUAGES]
        tags = (languages[0].partition("-")[0], "")
        literals += [Literal(text, tag) for text in with_accents(name) for tag in tags]
        # Virtuoso tells these from plain literals.
        literals += [Literal(text, "", v.XSD + "string") for text in spellings]
    return literals


def _by_iri(iris: Iterable[str], *, details: bool = True) -> list[Job]:
    """EXISTS would be the plain way to ask, but engines get it wrong or scan for it."""

    def write(items: Sequence[str]) -> str:
        bound = values_to_group("?e", items)
        branches = [
            f"{{ {{ SELECT ?e (COUNT(*) AS ?met) {{ SELECT ?e {{ {bound} {pattern} }} "
            f'LIMIT {_MOST_MET} }} GROUP BY ?e }} BIND("{position}" AS ?says) }}'
            for position, pattern in _POSITIONS.items()
        ]
        branches += _details(bound) if details else []
        shown = "?says ?e ?met" + (" ?link ?to" if details else "")
        return f"SELECT {shown} {{ {' UNION '.join(branches)} }}"

    return batched(Job(write, list(set(iris)), binds=_binds, about="iris"), _IRIS_AT_ONCE)


def _details(bound: str) -> list[str]:
    """UNION branches about each `?e` that `bound` gives."""
    merged = f"STRSTARTS(STR(?e), {term(Literal(WIKIDATA))})"
    tests = {
        v.SAME_AS: f"FILTER({merged})",
        v.TYPE: f"FILTER({checked_among('?to', PROPERTY_TYPES)})",
    }
    links = [
        f'{{ SELECT DISTINCT ("link" AS ?says) ?e ({term(link)} AS ?link) ?to '
        f"{{ {bound} ?e {term(link)} ?to {tests.get(link, '')} }} }}"
        for link in (*POINTERS, v.TYPE)
    ]
    labelled = f'SELECT DISTINCT ("labelled" AS ?says) ?e {{ {bound} ?e {term(v.LABEL)} ?label }}'
    return [*links, f"{{ {labelled} }}"]


def _read(
    client: Client, jobs: list[Job], found: Sightings, run: Run, *, bare_names: bool = False
) -> set[str]:
    """Ask again about the IRIs that an answer left open. Gives the nodes that only hold a name."""
    holders: set[str] = set()
    while jobs:
        answers: dict[tuple[str, ...], list[Row]] = {}
        for job, rows in gather(client, jobs, run, "Looking up names"):
            answers.setdefault((job.about, *job.items), []).extend(rows)
        unsettled: set[str] = set()
        detailed: set[str] = set()
        for (about, *items), rows in answers.items():
            for row in rows:
                _take(row, found)
            holders |= {node for row in rows if isinstance(node := row.get("holder"), str)}
            if about:
                unsettled |= (crowded_out := _crowded_out(items, rows))
                detailed |= set(items) - crowded_out
            elif bare_names or {"some predicate", "held"} & set(map(_says, rows)):
                unsettled |= {e for row in rows if isinstance(e := row.get("e"), str)}
        jobs = _by_iri(filter(is_iri, unsettled - holders - detailed))
    return holders


def _crowded_out(iris: Sequence[str], rows: Sequence[Row]) -> set[str]:
    """Those that may occur in a position whose limit others used up."""
    met: Counter[str] = Counter()
    seen: dict[str, set[object]] = {position: set() for position in _POSITIONS}
    for row in rows:
        if (position := _says(row)) in seen:
            met[position] += count_in(row, "met")
            seen[position].add(row.get("e"))
    if met["predicate"] >= _MOST_MET and seen["predicate"] & set(iris):
        return set(iris) - seen["predicate"]
    absent = set(iris).difference(*seen.values())
    crowded = max(met.values(), default=0) >= _MOST_MET
    return absent if crowded and len(absent) < len(iris) else set()


def _take(row: Row, found: Sightings) -> None:
    if not isinstance(iri := row.get("e"), str):
        return
    sighting = found.setdefault(iri, Sighting(iri))
    sighting.used |= _says(row) == "predicate"
    sighting.labelled |= _says(row) == "labelled"
    for predicate, value in (("p", "text"), ("link", "to")):
        if predicate in row and value in row:
            sighting.learn(str(row[predicate]), row[value])


def _says(row: Row) -> str:
    return value.text if isinstance(value := row.get("says"), Literal) else ""


def _binds(row: Row, _: Sequence[str]) -> Sequence[str]:
    counted = ("e",) if count_in(row, "met") else ()
    return ("says", *_BINDS.get(_says(row), ()), *counted)
