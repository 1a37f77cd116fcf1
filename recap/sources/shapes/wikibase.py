"""The statements of a Wikibase, each read as the direct claim that it spells out."""

import re
from collections import defaultdict

import numpy as np

from recap.model.arrays import Ints, distinct, matches, pair_keys
from recap.model.facts import Literal
from recap.model.periods import Moment
from recap.sources.fact_table.records import ASSERTED, DEPRECATED, FIRST_DATE, Flag, Kind
from recap.sources.nodes import IRI, LITERAL
from recap.sources.shapes import qualifiers
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import RDFS, TYPE, Vocabulary
from recap.vocabulary.entries import Part

_LAYOUT: dict[str, Part] = {
    "": "to-statement",
    "statement/": "to-value",
    "qualifier/": "to-qualifier",
    "qualifier/value/": "to-qualifier-node",
    "reference/": "to-reference",
    "novalue/": "to-no-value",
}
"""How every Wikibase spells its predicates. A dump of one item does not declare them."""
_PREDICATE = re.compile(r"(.*/)prop/((?:[a-z-]+/){0,2})(P\d+)")
_PARTS: tuple[Part, ...] = (*_LAYOUT.values(), "to-other")
_YEAR, _MONTH, _MILLENNIUM = 9, 10, 6
"""Wikibase's numbers for the precision of a date."""


def shape(vocabulary: Vocabulary) -> Shape:
    declaring = (*vocabulary.giving("claim"), *(t for p in _PARTS for t in vocabulary.playing(p)))
    inner = (*vocabulary.playing("rank"), "*/prop/statement/P*")
    details = (*vocabulary.playing("reference"), "*/prop/qualifier/value/P*")
    return Shape("wikibase", read, (*inner, *declaring), inner, (), details, declaring)


class _Properties:
    """The predicates of each job, and the direct one that each stands for."""

    def __init__(self, reading: Reading) -> None:
        stored, nodes, vocabulary = reading.stored, reading.nodes, reading.vocabulary
        jobs: dict[int, tuple[Part, int]] = {}
        direct = set(stored.object[stored.rows(vocabulary.giving("claim"))].tolist())
        for iri, number in (stored.census.predicates | stored.census.classes).items():
            if found := _PREDICATE.fullmatch(iri):
                layer = found[2]
                if layer == "direct/":
                    direct.add(number)
                else:
                    jobs[number] = _LAYOUT.get(layer, "to-other"), -1
        spelt = list(jobs)
        iris = [
            _PREDICATE.sub(r"\1prop/direct/\3", iri) for iri in nodes.texts(np.array(spelt, int))
        ]
        for number, own in zip(spelt, nodes.add(iris).tolist(), strict=True):
            jobs[number] = jobs[number][0], own
        for part in _PARTS:
            rows = stored.rows(vocabulary.playing(part))
            claims = stored.value(stored.subject[rows], vocabulary.giving("claim"))
            for number, own in zip(stored.object[rows].tolist(), claims.tolist(), strict=True):
                jobs[number] = part, own if own >= 0 else jobs.get(number, (part, number))[1]
        self.direct = np.array(sorted(direct - jobs.keys()), dtype=np.int32)
        self.standing_for = np.arange(len(nodes), dtype=np.int32)
        self._of_job: dict[Part, list[int]] = defaultdict(list)
        for number, (part, own) in jobs.items():
            self.standing_for[number] = own
            self._of_job[part].append(number)

    def __getitem__(self, part: Part) -> Ints:
        return np.array(sorted(self._of_job[part]), dtype=np.int32)


def read(reading: Reading) -> None:
    stored, nodes = reading.stored, reading.nodes
    properties = _Properties(reading)
    claims, values = (stored.rows(properties[part]) for part in ("to-statement", "to-value"))
    claims = claims[nodes.is_resource(stored.object[claims])]
    statements = distinct(np.concatenate([stored.object[claims], stored.subject[values]]))
    reading.folded.add(statements)
    own = stored.about(statements)[1]
    reading.put(own[stored.predicate[own] != stored.census.type], State.HIDDEN)
    for part in ("to-reference", "to-qualifier-node"):
        reading.put(stored.rows(properties[part]), State.HIDDEN)
    reading.put(reading.shown(stored.rows(properties["to-other"])), State.ASIDE)
    reading.put(
        np.concatenate([claims, values, stored.rows(properties["to-qualifier"])]), State.FOLDED
    )
    held = [stored.rows(properties["to-qualifier-node"]), stored.rows(properties["to-other"])]
    held.append(stored.values(statements, reading.vocabulary.playing("reference"))[1])
    held_rows = np.concatenate(held)
    reading.folded.add(stored.object[held_rows[reading.state[held_rows] == State.HIDDEN]])

    # "No value" is stated as a class, and "unknown value" as a node that stands for nobody.
    reading.put(stored.pointing_at(properties["to-no-value"]), State.HIDDEN)
    direct = stored.rows(properties.direct)
    reading.put(direct[nodes.is_anonymous(stored.object[direct])], State.HIDDEN)
    values = values[nodes.kinds[stored.object[values]] == IRI]
    values = values[~nodes.is_anonymous(stored.object[values])]

    typing = _typing(reading, properties)
    claim, value = matches(stored.subject[values], stored.object[claims])
    claims, values = claims[claim], values[value]
    statement = stored.subject[values]
    records = reading.records.new(len(values))
    rank = stored.value(statement, reading.vocabulary.playing("rank"))
    deprecated = np.isin(rank, nodes.find(reading.vocabulary.playing("deprecated")))
    reading.records.state(
        records,
        stored.subject[claims],
        typing[properties.standing_for[stored.predicate[values]]],
        stored.object[values],
        np.where(deprecated, DEPRECATED, ASSERTED),
    )
    reading.records.cite(records, claims)
    _qualify(reading, properties, records, statement)
    _set_pages_aside(reading, distinct(stored.subject[np.concatenate([claims, direct])]))


def _typing(reading: Reading, properties: _Properties) -> Ints:
    """Each Wikibase has its own properties for types. Gives what each predicate is read as."""
    stored, nodes = reading.stored, reading.nodes
    direct = np.union1d(properties.direct, properties.standing_for[properties["to-value"]])
    known = nodes.find(
        [*reading.vocabulary.giving("type"), *reading.vocabulary.giving("superclass")]
    )
    usual = {"type": TYPE, "superclass": RDFS + "subClassOf"}
    words = qualifiers.words_for(reading, np.setdiff1d(direct, known))
    renamed = {own: nodes.iri(usual[word]) for own, word in words.items() if word in usual}
    read_as = np.arange(len(nodes), dtype=np.int32)
    read_as[list(renamed)] = list(renamed.values())
    rows = reading.shown(stored.rows(np.intersect1d(list(renamed), properties.direct).astype(int)))
    records = reading.records.new(len(rows), Flag.PLAIN)
    reading.records.state(
        records, stored.subject[rows], read_as[stored.predicate[rows]], stored.object[rows]
    )
    reading.records.cite(records, rows)
    reading.put(rows, State.ASIDE)
    return read_as


def _qualify(reading: Reading, properties: _Properties, records: Ints, statements: Ints) -> None:
    stored, nodes = reading.stored, reading.nodes
    owner, rows = stored.about(statements)
    reading.records.cite(records[owner], rows)

    def under(predicates: Ints) -> tuple[Ints, Ints]:
        chosen = nodes.marks(predicates)[stored.predicate[rows]]
        return owner[chosen], rows[chosen]

    own, simple = under(properties["to-qualifier"])
    predicates, values = properties.standing_for[stored.predicate[simple]], stored.object[simple]
    kinds = qualifiers.kinds_of(reading, predicates, values)
    unknown = nodes.is_resource(values)
    unknown[unknown] = nodes.is_anonymous(values[unknown])
    reading.records.flag(records[own[unknown & (kinds == Kind.END)]], Flag.ENDED)

    detailed, details = under(properties["to-qualifier-node"])
    dates = np.flatnonzero((kinds >= FIRST_DATE) & (nodes.kinds[values] == LITERAL))
    values[dates] = _as_exact_as_known(
        reading, own[dates], values[dates], detailed, stored.object[details]
    )
    reading.records.qualify(
        records[own[~unknown]], kinds[~unknown], predicates[~unknown], values[~unknown]
    )

    amounts = np.isin(
        properties.standing_for[stored.predicate[details]], predicates[kinds == Kind.AMOUNT]
    )
    which, units = stored.values(
        stored.object[details[amounts]], reading.vocabulary.playing("quantity-unit")
    )
    reading.records.qualify(
        records[detailed[amounts][which]], Kind.UNIT, stored.predicate[units], stored.object[units]
    )

    referring, references = under(stored.predicates(reading.vocabulary.playing("reference")))
    which, cited = stored.about(stored.object[references])
    kept = nodes.marks(properties["to-reference"])[stored.predicate[cited]]
    kept &= nodes.kinds[stored.object[cited]] == IRI
    cited, citing = cited[kept], records[referring[which[kept]]]
    reading.records.qualify(
        citing, Kind.SOURCE, properties.standing_for[stored.predicate[cited]], stored.object[cited]
    )
    reading.records.cite(citing, cited)


def _as_exact_as_known(
    reading: Reading, owner: Ints, dates: Ints, node_owner: Ints, value_nodes: Ints
) -> Ints:
    """Wikibase writes 1991 as its first midnight, and keeps the precision in a node beside it."""
    stored, nodes, vocabulary = reading.stored, reading.nodes, reading.vocabulary
    written = stored.value(value_nodes, vocabulary.playing("time-value"))
    precise = stored.value(value_nodes, vocabulary.playing("time-precision"))
    whole = (written >= 0) & (precise >= 0)
    keys = pair_keys(node_owner[whole], written[whole])
    order = np.argsort(keys)
    date, at = matches(keys[order], pair_keys(owner, dates))
    precision = dates.copy()  # No number, which `_rounded` takes for "not stated".
    precision[date] = precise[whole][order[at]]
    used, which = np.unique(pair_keys(dates, precision), return_inverse=True)
    texts = zip(nodes.texts(used >> 32), nodes.texts(used.astype(np.int32)), strict=True)
    return nodes.add(Literal(_rounded(*pair)) for pair in texts)[which]


def _rounded(text: str, precision: str) -> str:
    if not (date := Moment.read(text)):
        return text
    if precision.isdecimal() and len(precision) < 3:
        exact = int(precision)
    elif "T" in text and date.day == 1:  # To say less than is known is never false.
        exact = _YEAR if date.month == 1 else _MONTH
    else:
        return text
    if exact >= _YEAR:
        month = date.month if exact >= _MONTH else 0
        return str(Moment(date.year, month, date.day if exact > _MONTH else 0))
    if exact < _MILLENNIUM or not 0 < date.year <= 9999:
        return f"about {date.year}"
    years = 10 ** (_YEAR - exact)
    # Its 20th century is written as any year from 1901 to 2000.
    first = (date.year - (years > 10)) // years * years
    return str(Moment(first, years=years))


def _set_pages_aside(reading: Reading, items: Ints) -> None:
    """A wiki's pages about an item, which would link any two items through the wiki."""
    stored, nodes = reading.stored, reading.nodes
    pages = stored.typed(reading.vocabulary.playing("page"))
    owner, rows = stored.values(pages, reading.vocabulary.giving("topic"))
    pages = distinct(pages[owner[nodes.marks(items)[stored.object[rows]]]])
    rows = stored.about(pages[~nodes.marks(items)[pages]])[1]
    reading.put(rows[reading.is_link(rows)], State.ASIDE)
