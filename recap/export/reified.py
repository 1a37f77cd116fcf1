"""A fact as an rdf:Statement, in terms that RECAP reads back."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from urllib.parse import quote

from recap.export.fact_forms import period_cells
from recap.model.facts import Edge, Fact, Literal, Meaning, Standing, Term
from recap.sources.shapes.qualifiers import declared, kind_by_word
from recap.vocabulary import BUILT_IN, RDF, TYPE

QUALIFIERS = "https://recap.example/qualifier/"
"""For what the fact's own predicates would not convey."""

_XSD = BUILT_IN.prefixes["xsd"]
_DATE_TYPES = {
    r"-?\d{4,}": "gYear",
    r"-?\d{4,}-\d\d": "gYearMonth",
    r"-?\d{4,}-\d\d-\d\d": "date",
    r"-?\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d": "dateTime",
}
_DATE_NAMES = {"earliest": "earliestDate", "latest": "latestDate"}
_TRUE = Literal("true", datatype=_XSD + "boolean")


def described(edge: Edge, fact: Fact, name: Callable[[str], str]) -> Iterator[tuple[str, Term]]:
    """The predicates and objects of its statement node."""
    yield TYPE, RDF + "Statement"
    yield from zip((RDF + part for part in Edge._fields), edge, strict=True)
    for column, text in period_cells(fact.period).items():
        value = _TRUE if column == "ended" else _date(text)
        yield QUALIFIERS + _DATE_NAMES.get(column, column), value
    if fact.standing is Standing.NEGATED:
        yield QUALIFIERS + "negated", _TRUE
    for meaning, predicate, given in fact.qualifiers:
        if meaning is Meaning.OTHER and _is_taken_for_a_figure(predicate, name(predicate)):
            # Such as a price beside an amount, which must not be added to it.
            yield f"{QUALIFIERS}other_{quote(name(predicate), safe='')}", given
        elif meaning in (Meaning.OTHER, Meaning.POSITION) or _gives(predicate, meaning):
            yield predicate, given
        else:
            yield QUALIFIERS + meaning, given


@cache
def _is_taken_for_a_figure(predicate: str, label: str) -> bool:
    figures = (Meaning.AMOUNT, Meaning.WEIGHT)
    return BUILT_IN.given_by_word(label) in figures or any(_gives(predicate, m) for m in figures)


@cache
def _gives(predicate: str, meaning: Meaning) -> bool:
    """Whether a reader would take it so, by its IRI alone."""
    kind = declared(BUILT_IN).get(predicate) or kind_by_word(predicate, BUILT_IN)
    return kind.name == meaning.name


def _date(text: str) -> Literal:
    kind = next((kind for form, kind in _DATE_TYPES.items() if re.fullmatch(form, text)), "")
    return Literal(text, datatype=kind and _XSD + kind)
