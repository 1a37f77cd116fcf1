"""SPARQL over a triple table, through an embedded store that is filled at first use."""

import re
import threading
from concurrent.futures import Future, wait

import numpy as np
import pyoxigraph as ox

from recap.errors import UsageError
from recap.model.arrays import Ints, distinct
from recap.model.facts import Term
from recap.run import Run
from recap.sources.base import Row
from recap.sources.files.table import TripleTable
from recap.sources.nodes import parse_literal

_BATCH = 20_000
_POLL_SECONDS = 0.05
_SERVICE = re.compile("(s)(ervice)", re.IGNORECASE)
_SERVICE_CALL = re.compile(r"\bservice\s*(silent\s*)?(<[^>]*>|[?$:\w.-]+)\s*\{", re.IGNORECASE)
_ESCAPED_LETTER = re.compile(r"\\(?:u|U0000)00([46][1-9A-Fa-f]|[57][0-9Aa])")


class Engine:
    def __init__(self, table: TripleTable) -> None:
        self._table = table
        self._store = ox.Store()
        self._filled = 0
        self._filling = threading.Lock()

    def select(self, query: str, run: Run) -> list[Row]:
        check_select(query)
        if not self._fill(run):
            return []
        rows: list[Row] = []
        outcome: Future[None] = Future()
        abandoned = threading.Event()
        # The store cannot be interrupted while it looks for a row, but it can be left behind.
        arguments = (query, rows, outcome, abandoned)
        threading.Thread(target=self._evaluate, args=arguments, daemon=True).start()
        try:
            while not wait([outcome], _POLL_SECONDS).done:
                if run.should_stop():
                    return rows.copy()
        finally:
            abandoned.set()
        outcome.result()
        return rows

    def _evaluate(
        self, query: str, rows: list[Row], outcome: Future[None], abandoned: threading.Event
    ) -> None:
        try:
            solutions = self._store.query(query)
            assert isinstance(solutions, ox.QuerySolutions)
            names = [variable.value for variable in solutions.variables]
            for solution in solutions:
                if abandoned.is_set():
                    break
                values = zip(names, map(_term, solution), strict=True)
                rows.append({name: value for name, value in values if value is not None})
            outcome.set_result(None)
        except Exception as error:
            outcome.set_exception(UsageError(f"The query failed: {error}. Correct it."))

    def _fill(self, run: Run) -> bool:
        """Go on from where an earlier run stopped. False if this one stops too."""
        table = self._table
        plain = len(table.subject)
        total = plain + len(table.blank_rows)
        while not run.should_stop():
            with self._filling:
                start = self._filled
                if start == total:
                    return True
                run.report("Preparing for SPARQL", start, total)
                if start < plain:
                    end = min(start + _BATCH, plain)
                    rows = table.queried(slice(start, end))
                else:
                    end = min(start + _BATCH, total)
                    rows = table.blank_rows[start - plain : end - plain]
                # `load` would rename the blank nodes of each batch.
                text = _as_text(table, rows)
                self._store.extend(ox.parse(text, ox.RdfFormat.N_TRIPLES, lenient=True))
                self._filled = end
        return False


def check_select(query: str) -> None:
    """Refuse all but a SELECT query that stays on this machine.

    The store's own parser decides, on a copy in which the word SERVICE is misspelt. In a name, a
    string or a comment that does no harm; as a keyword it is a syntax error.
    """
    spelled = _ESCAPED_LETTER.sub(lambda code: chr(int(code[1], 16)), query)
    try:
        answer = ox.Store().query(_SERVICE.sub(r"\1z\2", spelled))
    except (SyntaxError, ValueError, RuntimeError) as error:
        if _SERVICE_CALL.search(spelled):
            raise UsageError(
                "A query cannot use SERVICE. Add that endpoint as another graph instead."
            ) from None
        problem = " ".join(str(error).split())[:200]
        raise UsageError(f"The query is not valid SPARQL: {problem}. Correct it.") from error
    if not isinstance(answer, ox.QuerySolutions):
        raise UsageError("Only SELECT queries can be run. Rewrite the query as one.")


def _as_text(table: TripleTable, rows: Ints) -> str:
    used = distinct(rows)
    iris, literals = len(table.iris), len(table.literals)
    first_literal, first_blank = np.searchsorted(used, [iris, iris + literals])
    tokens = [f"<{iri}>" for iri in table.iris.at(used[:first_literal])]
    tokens += table.literals.at(used[first_literal:first_blank] - iris)
    tokens += [f"_:b{number}" for number in used[first_blank:].tolist()]
    numbered = np.searchsorted(used, rows).tolist()
    return "".join([f"{tokens[s]} {tokens[p]} {tokens[o]} .\n" for s, p, o in numbered])


def _term(value: object) -> Term | None:
    if isinstance(value, ox.NamedNode):
        return value.value
    return parse_literal(str(value)) if isinstance(value, ox.Literal) else None
