"""A query as SPARQL that an engine can answer quickly."""

import re
from collections.abc import Callable, Iterator, Sequence

from recap.compare.query import Query, Step, triple
from recap.model.facts import Role, Term, is_blank
from recap.sources.sparql import escaped_iri, is_iri, term
from recap.vocabulary import PREFIXES

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|<([^>]*[/#])([A-Za-z0-9_][A-Za-z0-9_-]*)>')
_FLAT = 3
"""Variables in a query that needs no nesting."""


def sparql(
    query: Query, forms: Callable[[Role], Sequence[Role]], *, without_blanks: bool = False
) -> str:
    """Independent branches go into FILTER EXISTS: joined, their solutions would multiply.

    A role with several stored `forms` becomes a choice of them.
    `without_blanks` is for a query that must match no more than it did here: it keeps variables
    off blank nodes, which may not have been read. Any other has a variable for a blank entity.
    """
    names = set(query.names.values())
    blanks = [] if without_blanks else sorted(map(str, filter(is_blank, query.constants)))

    def written(value: Term) -> str:
        if isinstance(value, str) and value in blanks:
            return f"?blank{blanks.index(value) + 1}"
        if isinstance(value, str) and not is_iri(value):
            return value if value in names else term(escaped_iri(value))
        return term(value)

    def pattern(near: str, ways: Sequence[Role], far: Term) -> str:
        if len(ways) == 1:
            return " ".join(map(written, triple(near, ways[0], far)))
        choice = "|".join("^" * inverse + written(predicate) for predicate, inverse in ways)
        return f"{near} {choice} {written(far)}"

    def lines(step: Step, indent: str, bound: bool) -> Iterator[str]:
        for role, other in step.links:
            if other != step.variable or not role.inverse:
                far = query.names[other] if isinstance(other, int) else other
                yield f"{indent}{pattern(query.names[step.variable], forms(role), far)} ."
        if (
            without_blanks
            and step.variable
            and not any(map(is_blank, query.witnesses[step.variable]))
        ):
            yield f"{indent}FILTER(!isBlank({query.names[step.variable]}))"
        branches = sorted(step.branches, key=lambda branch: -_constants(branch))
        for place, branch in enumerate(branches):
            if len(names) <= _FLAT or not (bound or place):
                yield from lines(branch, indent, True)
                continue
            inner = list(lines(branch, indent + "  ", True))
            if len(inner) == 1:
                yield f"{indent}FILTER EXISTS {{ {inner[0].strip()} }}"
            else:
                yield from (f"{indent}FILTER EXISTS {{", *inner, f"{indent}}}")

    body = lines(query.plan, "  ", bool(query.plan.links))
    return "\n".join(["SELECT DISTINCT ?x WHERE {", *body, "}", ""])


def with_prefixes(text: str) -> str:
    """The same query, shorter to read."""
    known = {namespace: prefix for prefix, namespace in PREFIXES.items()}
    used = set()

    def shortened(token: re.Match[str]) -> str:
        if token[1] not in known:
            return token[0]
        used.add(f"PREFIX {known[token[1]]}: {term(token[1])}\n")
        return f"{known[token[1]]}:{token[2]}"

    body = _TOKEN.sub(shortened, text)
    return "".join(sorted(used)) + body


def _constants(step: Step) -> int:
    return sum(not isinstance(other, int) for _, other in step.links)
