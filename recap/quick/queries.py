"""SPARQL for short paths, in forms whose cost does not grow with the hubs on the way.

A hub has many edges that point at it, and few that leave it. So the middle link of three is read
at the entity that it leaves: a *half* is the paths whose middle link points away from one end.
"""

from dataclasses import dataclass

from recap.e4d.queries import WalkQueries
from recap.sources.sparql import term


@dataclass(frozen=True)
class ShortQueries:
    """Rows of walks are as those of `WalkQueries`."""

    walks: WalkQueries

    def opening(self, ends: tuple[str, str], rows: tuple[int, ...], most_counted: int) -> str:
        """Up to `rows` walks of one link and of two, and the `?size` of each `?end`."""
        first, last = ends
        parts = [
            f"{{ {self.walks.walks([first], last, [length])} LIMIT {limit} }}"
            for length, limit in enumerate(rows, 1)
        ]
        parts += [
            f"{{ SELECT ({place} AS ?end) (COUNT(*) AS ?size) "
            f"{{ {self._first_hops(end, most_counted)} }} }}"
            for place, end in enumerate(ends if most_counted else ())
        ]
        return f"SELECT ?p0 ?p1 ?n1 ?way ?end ?size {{ {' UNION '.join(parts)} }}"

    def three_links(self, near: str, far: str, hops: int, rows: int, *, inward: bool) -> str:
        """Through up to `hops` edges of `near`. An `inward` middle link points towards it.

        The OPTIONAL makes an engine start from those edges, and only test the link to `far`.
        """
        middle = "?n2 ?p1 ?n1" if inward else "?n1 ?p1 ?n2"
        tests = [*map(self.walks.may_be_edge, ("?p1", "?p2")), self.walks.is_inner("?n2")]
        branches = (
            f"{{ {{ {self._first_hops(near, hops)} }} OPTIONAL {{ {middle} . {last} }} "
            f"FILTER(BOUND(?p1) && {' && '.join(tests)}) "
            f'BIND(CONCAT(?first, "{int(inward)}{back}") AS ?way) }}'
            for back, last in enumerate((f"?n2 ?p2 {term(far)}", f"{term(far)} ?p2 ?n2"))
        )
        union = " UNION ".join(branches)
        return f"SELECT DISTINCT ?p0 ?p1 ?p2 ?n1 ?n2 ?way {{ {union} }} LIMIT {rows}"

    def _first_hops(self, end: str, most: int) -> str:
        test = f"FILTER({self.walks.may_be_edge('?p0')} && {self.walks.is_inner('?n1')})"
        branches = (
            f'{{ {hop} {test} BIND("{back}" AS ?first) }}'
            for back, hop in enumerate((f"{term(end)} ?p0 ?n1", f"?n1 ?p0 {term(end)}"))
        )
        return f"SELECT ?p0 ?n1 ?first {{ {' UNION '.join(branches)} }} LIMIT {most}"
