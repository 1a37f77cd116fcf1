"""The qualifiers and references of Wikibase statements."""

import numpy as np

from recap.model.arrays import Ints, matches, pair_keys
from recap.model.facts import Literal
from recap.model.periods import Moment
from recap.sources.fact_table.records import FIRST_DATE, Flag, Kind
from recap.sources.nodes import IRI, LITERAL
from recap.sources.shapes import qualifiers
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.wikibase.properties import Properties

_YEAR, _MONTH, _MILLENNIUM = 9, 10, 6
"""Wikibase's numbers for the precision of a date."""


def qualify(reading: Reading, properties: Properties, records: Ints, statements: Ints) -> None:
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
