"""SPARQL that fetches the edges on walks of one length.

A walk with its directions chosen is a k-connectivity pattern, Pirrò's Definition 7. The paper sends
a query for each; these hold several.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from recap.model.facts import Edge, Literal
from recap.sources.base import Row
from recap.sources.rules import EdgeRule
from recap.sources.sparql import admitted, is_iri, term, values
from recap.vocabulary import BUILT_IN
from recap.vocabulary.public import WIKIDATA

_FREQUENT_NOISE = BUILT_IN.marked("frequent")


@dataclass(frozen=True)
class WalkQueries:
    """A walk starts at an *anchor* `?n0`, and its hop `i` is `?ni ?pi ?n(i+1)` or the reverse.

    Each row holds the whole of one walk's first hops, with `?way` spelling their directions.
    """

    rule: EdgeRule
    barred: tuple[str, ...]
    """Never inside a walk: the two ends, and entities to avoid."""

    def walks(
        self, anchors: Sequence[str], goal: str, lengths: Sequence[int], second: str = ""
    ) -> str:
        """Whole walks to `goal`; with `second`, only those whose second hop has that direction."""
        groups = [self._union(anchors, _inner(length), term(goal), second) for length in lengths]
        return f"SELECT DISTINCT {_shown(anchors, max(lengths))} {{ {' UNION '.join(groups)} }}"

    def spokes(self, near: Sequence[str], far: Sequence[str], hops: tuple[int, int]) -> str:
        """The `near` halves of the walks between two sets, which meet after `hops` from each.

        Joining whole walks makes a server run through every hub twice and repeat each half for
        every other half. Grouping by the middle entity finds the meeting points in one pass.
        """
        middle = "?middle"
        half = self._union(near, _inner(hops[0]), middle)
        sides = [
            self._union(anchors, [*_inner(length - 1), "?beside"], middle, side=side)
            for side, (anchors, length) in enumerate(zip((near, far), hops, strict=True))
        ]
        # On a simple path the middle has two different neighbours.
        meeting = (
            f"SELECT {middle} {{ {' UNION '.join(sides)} FILTER({self.is_inner(middle)}) }} "
            f"GROUP BY {middle} HAVING(MIN(?side) < MAX(?side) && COUNT(DISTINCT ?beside) > 1)"
        )
        select = f"SELECT DISTINCT {_shown(near, hops[0])} {middle}"
        return f"{select} {{ {{ {select} {{ {half} }} }} {{ {meeting} }} }}"

    def _union(
        self,
        anchors: Sequence[str],
        inner: Sequence[str],
        last: str,
        second: str = "",
        side: int | None = None,
    ) -> str:
        """One UNION branch for each way, with its own filter.

        Servers plan joins of unions badly, and Virtuoso drops the filters of nested ones.
        """
        start = term(anchors[0]) if len(anchors) == 1 else "?n0"
        bound = values(start, anchors) if len(anchors) > 1 else ""
        nodes = [start, *inner, last]
        tests = [self.may_be_edge(f"?p{i}") for i in range(len(nodes) - 1)]
        tests += map(self.is_inner, inner)
        if len(anchors) > 1 and len(inner) > 1:
            tests.append(f"{start} != {inner[1]}")
        branches = []
        for way in map("".join, product("01", repeat=len(nodes) - 1)):
            if second and way[1] != second:
                continue
            hops = " ".join(
                f"{nodes[i + back]} ?p{i} {nodes[i + 1 - back]} ."
                for i, back in enumerate(map(int, way))
            )
            mark = f'"{way}" AS ?way' if side is None else f"{side} AS ?side"
            branches.append(f"{{ {bound} {hops} FILTER({' && '.join(tests)}) BIND({mark}) }}")
        return " UNION ".join(branches)

    def is_inner(self, variable: str) -> str:
        barred = ", ".join(term(iri) for iri in self.barred[:50] if is_iri(iri))
        # Virtuoso answers this a fifth faster than isIRI.
        return f"!isLiteral({variable}) && !isBlank({variable}) && {variable} NOT IN ({barred})"

    def may_be_edge(self, variable: str) -> str:
        """The whole rule triples Virtuoso's planning time, so by default only the noise that
        multiplies rows is left out here. The caller drops the rest."""
        rule = self.rule
        if rule.ignored or rule.allowed or any(iri.startswith(WIKIDATA) for iri in self.barred):
            return admitted(variable, rule)
        noise = [term(iri) for iri in _FREQUENT_NOISE if not rule.admits(iri)]
        return f"{variable} NOT IN ({', '.join(noise)})" if noise else "true"


def walk_binds(row: Row, anchors: int) -> list[str]:
    """The variables that a row of either query must bind. A single anchor is spelt out."""
    hops = len(way.text) if isinstance(way := row.get("way"), Literal) else 0
    return ["way", *(f"p{i}" for i in range(hops)), *(f"n{i}" for i in range(anchors == 1, hops))]


def edges_in(row: Row, anchor: str, goal: str, rule: EdgeRule) -> Iterator[Edge]:
    """The edges of one row. `anchor` and `goal` are the ends that the query spelled out."""
    way = row.get("way")
    if not isinstance(way, Literal):
        return
    last = len(way.text)
    for i, back in enumerate(way.text):
        start = row.get(f"n{i}", None if i else anchor)
        end = (goal or row.get("middle")) if i + 1 == last else row.get(f"n{i + 1}")
        predicate = row.get(f"p{i}")
        if not (isinstance(start, str) and isinstance(end, str) and isinstance(predicate, str)):
            continue
        if rule.admits(predicate):
            yield Edge(end, predicate, start) if back == "1" else Edge(start, predicate, end)


def _shown(anchors: Sequence[str], hops: int) -> str:
    """By name, since RDF4J loses the variables of one `SELECT *` inside another."""
    names = [*(f"?p{i}" for i in range(hops)), *_inner(hops), "?way"]
    return " ".join(["?n0", *names] if len(anchors) > 1 else names)


def _inner(length: int) -> list[str]:
    return [f"?n{i}" for i in range(1, length)]
