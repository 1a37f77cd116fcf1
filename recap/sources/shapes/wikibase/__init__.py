"""The statements of a Wikibase, each read as the direct claim that it spells out."""

import numpy as np

from recap.model.arrays import Ints, distinct, matches
from recap.sources.fact_table.records import ASSERTED, DEPRECATED, Flag
from recap.sources.nodes import IRI
from recap.sources.shapes import qualifiers
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.sources.shapes.wikibase.details import qualify
from recap.sources.shapes.wikibase.properties import PARTS, Properties
from recap.vocabulary import RDFS, TYPE, Vocabulary


def shape(vocabulary: Vocabulary) -> Shape:
    declaring = (*vocabulary.giving("claim"), *(t for p in PARTS for t in vocabulary.playing(p)))
    inner = (*vocabulary.playing("rank"), "*/prop/statement/P*")
    details = (*vocabulary.playing("reference"), "*/prop/qualifier/value/P*")
    return Shape("wikibase", read, (*inner, *declaring), inner, (), details, declaring)


def read(reading: Reading) -> None:
    stored, nodes = reading.stored, reading.nodes
    properties = Properties(reading)
    claims, values = (stored.rows(properties[part]) for part in ("to-statement", "to-value"))
    claims = claims[nodes.is_resource(stored.object[claims])]
    _hide_statements(reading, properties, claims, values)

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
    qualify(reading, properties, records, statement)
    _set_pages_aside(reading, distinct(stored.subject[np.concatenate([claims, direct])]))


def _hide_statements(reading: Reading, properties: Properties, claims: Ints, values: Ints) -> None:
    """With the nodes that hold their values and references."""
    stored = reading.stored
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


def _typing(reading: Reading, properties: Properties) -> Ints:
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


def _set_pages_aside(reading: Reading, items: Ints) -> None:
    """A wiki's pages about an item, which would link any two items through the wiki."""
    stored, nodes = reading.stored, reading.nodes
    pages = stored.typed(reading.vocabulary.playing("page"))
    owner, rows = stored.values(pages, reading.vocabulary.giving("topic"))
    pages = distinct(pages[owner[nodes.marks(items)[stored.object[rows]]]])
    rows = stored.about(pages[~nodes.marks(items)[pages]])[1]
    reading.put(rows[reading.is_link(rows)], State.ASIDE)
