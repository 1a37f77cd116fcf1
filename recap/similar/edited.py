"""A query that the user wrote or changed."""

import re
from collections.abc import Mapping

import pyoxigraph as ox

from recap.errors import UsageError
from recap.sources.files.query import check_select
from recap.sources.prefixes import Prefixes
from recap.sources.sparql import term

_PROLOGUE = re.compile(r"(?:\s|#[^\r\n]*+|(?:PREFIX\s*[^\s:]*:|BASE)\s*<[^>]*>)*+", re.IGNORECASE)
_PREFIXED = re.compile(r'<[^<>\s]*>|"[^"\n]*"|#.*|(?<![\w?$:-])([A-Za-z][\w-]*):')


def checked(query: str, declared: Mapping[str, str]) -> str:
    """The query with the well-known prefixes that it lacks. All but a plain SELECT is refused."""
    namespaces = Prefixes(declared).namespaces
    query = query.encode(errors="replace").decode().removeprefix("\ufeff")
    own = re.findall(r"PREFIX\s*([^\s:]*):", _split(query)[0], re.IGNORECASE)
    lacking = sorted(set(_PREFIXED.findall(query)).intersection(namespaces).difference(own))
    added = [f"PREFIX {name}: {term(namespaces[name])}" for name in lacking]
    if not re.match("SELECT", _split(query)[1], re.IGNORECASE):
        raise UsageError("Only SELECT queries can be run. Begin with SELECT ?source ?target.")
    check_select(" ".join([*added, query]))  # An error then has the user's line number.
    query = "\n".join([*added, query])
    if not {"source", "target"} <= _selected(query):
        raise UsageError("The query must select ?source and ?target. Rename its variables.")
    return query


def limited(query: str, limit: int) -> str:
    """A `checked` query that stops at `limit` pairs, where its form allows that."""
    prologue, body = _split(query)
    forms = (
        f"{prologue}SELECT DISTINCT ?source ?target {{ {{ {body}\n}} }} LIMIT {limit}",
        f"{query}\nLIMIT {limit}",  # With FROM, it cannot be a subquery.
    )
    return next((form for form in forms if _selected(form)), query)


def _split(query: str) -> tuple[str, str]:
    prologue = _PROLOGUE.match(query)
    end = prologue.end() if prologue else 0
    return query[:end], query[end:]


def _selected(query: str) -> set[str]:
    try:
        solutions = ox.Store().query(query)
    except SyntaxError:
        return set()
    return (
        {v.value for v in solutions.variables}
        if isinstance(solutions, ox.QuerySolutions)
        else set()
    )
