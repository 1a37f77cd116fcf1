"""An endpoint as a member of a union."""

from collections.abc import Callable, Collection, Iterator, Sequence

from recap import vocabulary as v
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.jobs import Job, batched
from recap.sources.endpoint.shapes.nearness import is_used
from recap.sources.endpoint.source import EndpointSource
from recap.sources.files.table import TripleTable
from recap.sources.own_queries import count_in
from recap.sources.sparql import is_iri, term, values
from recap.sources.union.members import Member
from recap.sources.union.tables import table_of

_SAME = term(v.SAME_AS)
_STAGE = "Joining the graphs"


class EndpointMember(Member[EndpointSource]):
    @property
    def redirecting(self) -> tuple[str, ...]:
        has_any = "redirects" in self.source.settling.shapes
        return self.source.vocabulary.giving("redirect") if has_any else ()

    def redirected(self, iris: Collection[str], run: Run) -> set[str]:
        unread = set(iris) - self._targets(run).keys()
        if self.redirecting and unread:
            self.links(unread, run)
        return {iri for iri in iris if len(self._targets(run).get(iri, ())) == 1}

    def links(self, iris: Collection[str], run: Run) -> list[tuple[str, str]]:
        def write(items: Sequence[str]) -> str:
            bound = values("?e", items)
            branches = [f"{{ {bound} {link} }}" for link in self._same_as()]
            for redirect in map(term, self.redirecting):
                # An entity may have hundreds of redirects, of which few have a link of their own.
                inward = (
                    f"?from {redirect} ?e . ?from {redirect} ?n . {used}"
                    for used in is_used("?from", "?e", self.source)
                )
                patterns = [f"?e {redirect} ?n BIND(?e AS ?from)", *inward]
                branches += [f"{{ {bound} {pattern} }}" for pattern in patterns]
            shown = "?e ?n ?from" if self.redirecting else "?e ?n"
            return f"SELECT DISTINCT {shown} {{ {' UNION '.join(branches)} FILTER(isIRI(?n)) }}"

        links, found = [], {iri: set[str]() for iri in iris}
        signs = self.source.settling.signs
        asked = signs.joined.intersection(iris) if signs and signs.joined is not None else iris
        for row in self._about(asked, write, run, ["e", "n"]):
            if isinstance(one := row.get("e"), str) and isinstance(other := row.get("n"), str):
                if not isinstance(start := row.get("from"), str):
                    links.append((one, other))
                elif start != other:
                    found.setdefault(start, set()).add(other)
        self._targets(run).update(found)
        # What leads to several places is ambiguous, and joins nothing.
        return links + [(start, min(ends)) for start, ends in found.items() if len(ends) == 1]

    def _same_as(self) -> list[str]:
        """Patterns for the aliases ?n of ?e."""
        return [f"?e {_SAME} ?n .", f"?n {_SAME} ?e ."]

    def _targets(self, run: Run) -> dict[str, set[str]]:
        """Where the IRIs that this question has met redirect."""
        return run.memo((self.source.client, "redirects"), dict)

    def described(self, iris: Collection[str], run: Run) -> set[str]:
        def having(pattern: str, among: Collection[str]) -> set[str]:
            def write(items: Sequence[str]) -> str:
                return (
                    f"SELECT DISTINCT ?e {{ {values('?e', items)} {pattern} "
                    f"FILTER(?p != {_SAME}) }}"
                )

            return {str(row.get("e")) for row in self._about(among, write, run, ["e"])}

        # A hub has few facts of its own, so asking for those first spares a scan of the rest.
        subjects = having("?e ?p ?n", iris)
        return subjects | having("?n ?p ?e", set(iris) - subjects)

    def whole(self, most: int, run: Run) -> TripleTable | None:
        query = f"SELECT (COUNT(*) AS ?size) {{ SELECT ?s {{ ?s ?p ?o }} LIMIT {most + 1} }}"
        for row in self.source.rows(
            [Job(lambda _: query, binds=["size"], counts=True)], run, _STAGE
        ):
            if count_in(row, "size") > most:
                return None
        return table_of(self.source.triples(run, limit=most))

    def _about(
        self,
        iris: Collection[str],
        write: Callable[[Sequence[str]], str],
        run: Run,
        binds: Sequence[str],
    ) -> Iterator[Row]:
        # Real graphs link to malformed IRIs in plenty. Reading facts at one records the gap.
        named = Job(write, [iri for iri in iris if is_iri(iri)], binds=binds)
        return self.source.rows(batched(named), run, _STAGE)
