"""Sending a query that RECAP wrote itself through `Source.select`."""

from collections.abc import Sequence

from recap.errors import UsageError
from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.run import Run
from recap.sources.base import Row, Source

CORRECT_IT = " Correct the query."


def ask(source: Source, query: str, run: Run, binds: Sequence[str]) -> list[Row]:
    """Every row must bind `binds`. A refusal is a gap, since the user cannot correct the query."""
    try:
        rows = source.select(query, run)
    except UsageError as error:
        run.gap(Cause.FAILURE, str(error).removesuffix(CORRECT_IT))
        return []
    for name in binds:
        if not all(name in row for row in rows):
            run.gap(Cause.FAILURE, f"{source.name} {left_unbound(name)}.")
            return []
    return rows


def left_unbound(variable: str) -> str:
    return (
        f"answered a query wrongly: it left ?{variable} without a value. "
        "Its engine seems not to support all of SPARQL 1.1"
    )


def count_in(row: Row, variable: str) -> int:
    value = row.get(variable)
    return int(value.text) if isinstance(value, Literal) and value.text.isdecimal() else 0


def beyond(pattern: str, solutions: int, flag: str) -> str:
    """A query with one row, which binds `flag`, if `pattern` has more than so many solutions."""
    return f"SELECT (1 AS {flag}) {{ {pattern} }} LIMIT 1 OFFSET {solutions}"
