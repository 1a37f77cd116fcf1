"""All triples of a graph as arrays, with a way in by subject, predicate and object."""

import re
from collections.abc import Collection

import numpy as np

from recap.model.adjacency import distinct_rows
from recap.model.arrays import Ints, distinct, spans
from recap.model.facts import Literal, Term, Triple
from recap.model.terms import Terms
from recap.run import Run
from recap.sources.files.storage import Arrays
from recap.sources.files.texts import Texts

_ESCAPE = re.compile(r"\\(u.{4}|U.{8}|.)")
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}


class TripleTable:
    """Nodes are numbered: IRIs in the order of their text, then literals, then blank nodes.

    Rows are distinct and sorted. Triples with a blank node are kept apart, in `blank_rows`: only
    SPARQL queries pass through them. Literals are held in N-Triples syntax.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.iris = Texts(arrays, "iris")
        self.literals = Texts(arrays, "literals")
        self.terms = Terms(self.iris.text, self.iris.offsets)
        self.subject: Ints = arrays["subject"]
        self.predicate: Ints = arrays["predicate"]
        self.object: Ints = arrays["object"]
        self.blank_rows: Ints = arrays["blank_rows"].reshape(-1, 3)
        self.predicates: Ints = arrays["predicates"]
        """Each predicate once."""
        self._arrays = arrays

    @staticmethod
    def pack(rows: Ints, iris: int, literals: int, run: Run) -> Arrays:
        """The arrays for these numbered triples, given how many IRIs and literals there are."""
        blank = np.maximum(rows[:, 0], rows[:, 2]) >= iris + literals
        arrays: Arrays = {"blank_rows": rows[blank].ravel()}
        columns = distinct_rows([column[~blank] for column in rows.T], few=1)
        for name, column in zip(("subject", "predicate", "object"), columns, strict=True):
            run.check()
            arrays[name] = column
            starts = np.zeros(iris + 1, dtype=np.int32)
            np.cumsum(np.bincount(column, minlength=iris)[:iris], out=starts[1:])
            arrays[f"{name}.starts"] = starts
            if name != "subject":
                arrays[f"{name}.rows"] = _stable_order(column)
        arrays["predicates"] = np.flatnonzero(np.diff(arrays["predicate.starts"]))
        return arrays

    def numbers(self, iris: Collection[str]) -> Ints:
        """The sorted numbers of those IRIs that the graph has."""
        return np.array(sorted(self.iris.find(iris).values()), dtype=np.int64)

    def rows(
        self,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
    ) -> Ints:
        """The rows that match, found through whichever position is the most selective."""
        given = {"subject": subjects, "predicate": predicates, "object": objects}
        wanted = {name: self.numbers(iris) for name, iris in given.items() if iris is not None}
        if not wanted:
            return np.arange(len(self.subject))
        ranges = {name: self._ranges(name, numbers) for name, numbers in wanted.items()}
        narrowest = min(ranges, key=lambda name: int(ranges[name][1].sum()))
        _, rows = spans(*ranges[narrowest])
        if narrowest != "subject":
            rows = self._arrays[f"{narrowest}.rows"][rows]
        for name, numbers in wanted.items():
            if name != narrowest:
                rows = rows[np.isin(self._arrays[name][rows], numbers)]
        return rows

    def triples(self, rows: Ints) -> list[Triple]:
        columns = (
            self.values(column[rows]) for column in (self.subject, self.predicate, self.object)
        )
        return list(map(Triple._make, zip(*columns, strict=True)))

    def values(self, nodes: Ints) -> list[Term]:
        """These IRIs and literals, each distinct one decoded once."""
        used = distinct(nodes)
        first_literal = np.searchsorted(used, len(self.iris))
        decoded: list[Term] = [
            *self.iris.at(used[:first_literal]),
            *map(parse_literal, self.literals.at(used[first_literal:] - len(self.iris))),
        ]
        return list(map(decoded.__getitem__, np.searchsorted(used, nodes).tolist()))

    def _ranges(self, name: str, numbers: Ints) -> tuple[Ints, Ints]:
        starts = self._arrays[f"{name}.starts"]
        return starts[numbers], starts[numbers + 1] - starts[numbers]


def parse_literal(token: str) -> Literal:
    """From the N-Triples syntax that pyoxigraph writes."""
    text, suffix = literal_text(token), token[token.rindex('"') + 1 :]
    if suffix.startswith("^"):
        return Literal(text, "", suffix[3:-1])
    return Literal(text, suffix[1:].partition("--")[0])  # A writing direction may follow.


def literal_text(token: str) -> str:
    text = token[1 : token.rindex('"')]
    return _ESCAPE.sub(_unescape, text) if "\\" in text else text


def _unescape(found: re.Match[str]) -> str:
    code = found[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED.get(code, code)


def _stable_order(column: Ints) -> Ints:
    """As a stable `argsort`, which is several times slower than sorting plain numbers."""
    keys = column.astype(np.int64)
    keys <<= 32
    keys |= np.arange(len(column))
    keys.sort()
    return keys.astype(np.int32)
