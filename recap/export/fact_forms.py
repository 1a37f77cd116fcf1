"""A fact in the forms that exports and the window share: JSON, cells, triples, lines of text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from recap.model.facts import Edge, Evidence, Fact, Literal, Meaning, Standing, Term, Triple
from recap.model.periods import Period
from recap.model.scope import Narrowing, Scope
from recap.model.text import counted, listed
from recap.sources.prefixes import Prefixes
from recap.sources.sparql import term
from recap.wording.qualifiers import in_brief, text_of, when

Name = Callable[[str], str]

_MOST_FACTS = 10
_MOST_TRIPLES = 12
_COLUMNS = {Meaning.SOURCE: "reference", Meaning.POSITION: "place_in_list"}
"""To other programs, "source" is an end of the edge and "position" a role."""


def period_cells(period: Period) -> dict[str, str]:
    """Those that it has of start, end, time, earliest, latest and ended. Dates are ISO 8601."""
    if period.once and period.start and period.start == period.end:
        return {"time": str(period.start)}
    names = ("earliest", "latest") if period.once else ("start", "end")
    cells = {n: str(m) for n, m in zip(names, (period.start, period.end), strict=True) if m}
    return cells | {"ended": "true"} if period.ended else cells


def fact_cells(fact: Fact, name: Name) -> dict[str, str]:
    """As the columns of a table. Several values of one qualifier share a cell."""
    values: dict[str, list[str]] = {}
    for meaning, predicate, value in fact.qualifiers:
        column = name(predicate) if meaning is Meaning.OTHER else _COLUMNS.get(meaning, meaning)
        text = value.text if isinstance(value, Literal) else name(value)
        values.setdefault(str(column), []).append(text)
    cells = {column: "; ".join(texts) for column, texts in values.items()}
    negated = {"negated": "true"} if fact.standing is Standing.NEGATED else {}
    return cells | period_cells(fact.period) | negated


def fact_data(fact: Fact) -> dict[str, Any]:
    period = {k: v == "true" or v for k, v in period_cells(fact.period).items()}
    return {
        "edge": fact.edge,
        "standing": fact.standing,
        "dated": fact.period.dated,
        **period,
        "qualifiers": [
            {"meaning": meaning, "predicate": predicate, "value": term_data(value)}
            for meaning, predicate, value in fact.qualifiers
        ],
        "evidence": list(map(_evidence_data, fact.evidence)),
    }


def term_data(value: Term) -> Any:
    if isinstance(value, Literal):
        return {"value": value.text, "lang": value.lang, "datatype": value.datatype}
    return value


def link_text(edge: Edge, facts: Sequence[Fact], name: Name, scope: Scope) -> str:
    """Such as "Ann → director of → Lake Ltd (1990–1994)"."""
    brief = in_brief(facts, name, mark_undated=scope.marks_undated)
    return with_remark(" → ".join(map(name, edge)), brief)


def with_remark(text: str, remark: str) -> str:
    return f"{text} ({remark})" if remark else text


def said_of(fact: Fact, name: Name) -> str:
    """Its period and every qualifier, such as "from 1990 to 1994; role: treasurer"."""
    standing = {Standing.NEGATED: "denied", Standing.QUOTED: "only quoted"}.get(fact.standing)
    parts = [standing, when(fact.period), "ended on an unknown date" if fact.period.ended else ""]
    parts += [f"{name(predicate)}: {text_of(v, name)}" for _, predicate, v in fact.qualifiers]
    return "; ".join(filter(None, parts))


def evidence_lines(facts: Sequence[Fact], name: Name, *, triples: bool = True) -> Iterator[str]:
    """What is said of each of the first facts and where it is stored, then its triples indented."""
    for fact in facts[:_MOST_FACTS]:
        said, held = said_of(fact, name), places(fact.evidence)
        parts = (said and f"{said[0].upper()}{said[1:]}.", held and f"Stored in {held}.")
        if any(parts):
            yield " ".join(filter(None, parts))
        stored = list(dict.fromkeys(e.triple for e in fact.evidence if e.triple and triples))
        yield from (f"  {triple_text(triple)}" for triple in stored[:_MOST_TRIPLES])
        if len(stored) > _MOST_TRIPLES:
            yield f"  and {counted(len(stored) - _MOST_TRIPLES, 'more triple')}"
    if len(facts) > _MOST_FACTS:
        yield f"And {counted(len(facts) - _MOST_FACTS, 'more fact')}, which JSON lists."


def places(evidence: Iterable[Evidence]) -> str:
    """Such as "gifts.xlsx (sheet 2020, row 7)"."""
    found = []
    for each in evidence:
        sheet = each.sheet if each.unit == "row" else ""
        within = (("graph", each.graph), ("sheet", sheet), (each.unit, each.row))
        found.append(with_remark(each.document, ", ".join(f"{k} {v}" for k, v in within if v)))
    return listed(list(dict.fromkeys(found)))


def triple_text(triple: Triple) -> str:
    return " ".join(map(_written, triple))


def scope_text(scope: Scope) -> str:
    """What a reader must know about the facts that counted; empty if all did."""
    sentences = []
    if scope.during:
        period = when(Period.parse(scope.during), since=False)
        undated = "" if scope.dated_only else ", and those with no date"
        sentences.append(f"Only facts that held at some time {period} count{undated}.")
    elif scope.dated_only:
        sentences.append("Only facts with a date count.")
    if scope.concurrent:
        sentences.append("Only paths whose facts could have held at the same time count.")
    if scope.as_stored:
        sentences.append("Triples are taken as stored.")
    return " ".join(sentences)


def narrowing_text(narrowing: Narrowing, name: Name) -> str:
    """What the search was told to leave out; empty if nothing."""
    sentences = []
    if narrowing.allow:
        sentences.append(f"Only links by {quoted_names(narrowing.allow, name, 'or')} count.")
    if narrowing.ignore:
        sentences.append(f"Links by {quoted_names(narrowing.ignore, name)} are ignored.")
    if narrowing.via:
        sentences.append(f"Only paths through {name(narrowing.via)} count.")
    if narrowing.require:
        sentences.append(
            f"Paths must have a link by {quoted_names(narrowing.require, name, 'or')}."
        )
    if narrowing.avoid:
        sentences.append(f"Paths avoid {listed([name(entity) for entity in narrowing.avoid])}.")
    if narrowing.max_degree:
        most = counted(narrowing.max_degree, "neighbour")
        sentences.append(f"Paths avoid entities with more than {most}.")
    return " ".join(sentences)


def quoted_names(iris: Iterable[str], name: Name, word: str = "and") -> str:
    """Of predicates or classes. A namespace stands as it is."""
    names = {iri if iri.endswith("*") else name(iri) for iri in iris}
    return listed([f"“{each}”" for each in sorted(names)], word)


def _evidence_data(evidence: Evidence) -> dict[str, Any]:
    triple = evidence.triple and [*evidence.triple[:2], term_data(evidence.triple.object)]
    parts = {
        "graph": evidence.graph,
        "triple": triple,
        "sheet": evidence.sheet,
        "row": evidence.row,
        "unit": evidence.unit != "row" and evidence.unit,
    }
    return {"document": evidence.document} | {key: part for key, part in parts.items() if part}


def _written(value: Term) -> str:
    shorten = Prefixes({}).shorten
    if isinstance(value, Literal):
        typed = f"^^{_written(value.datatype)}" if value.datatype else ""
        return term(Literal(value.text[:200], value.lang)) + typed
    if re.match("_:|<<", value):
        return value
    return f"<{value}>" if shorten(value) == value else shorten(value)
