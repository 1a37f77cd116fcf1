"""Pairs that are related like an example."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import msgspec

from recap.export.diagram.model import Diagram, diagram_of
from recap.export.report import Cell, Item, Report, Section, Table
from recap.model.facts import Triple
from recap.model.text import counted, listed
from recap.similar.answer import Similar, Suggestion
from recap.similar.pattern import ENDS, bound, links_of, variables_of

PROMINENCE = {
    "pagerank": "PageRank",
    "published": "the endpoint's published PageRank",
    "estimate": "an estimate of PageRank",
}
"""What stands behind it, by `Similar.ranking`."""


class SimilarReport(Report[Similar]):
    answer_type = Similar

    def title(self) -> str:
        if not self.answer.entities:
            return "Pairs that answer your query"
        return f"Pairs related like {self.names(self.answer.entities)}"

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        items = (Item(self.names(p.entities), self._detail(p)) for p in answer.pairs)
        yield Section(text=self.summary(), items=items)
        if dropped := answer.dropped_sentences():
            why = ", because too few pairs share it" if answer.complete else ""
            yield Section(f"Dropped from the example{why}", items=map(Item, dropped))
        if answer.query:
            yield Section("Query", code=answer.query)

    def summary(self) -> str:
        answer = self.answer
        if not answer.query:
            within = f"within {counted(answer.k or 0, 'link')}"
            if not answer.complete:
                return (
                    f"No path {within} was found before the search was cut, so there is no pattern."
                )
            return f"The two have no path {within}, so there is no pattern. Try a longer distance."
        what = "your query" if answer.edited else "the whole pattern"
        if dropped := len(answer.pattern.dropped):
            total = len(answer.pattern.conditions)
            what = f"{total - dropped} of the pattern's {total} facts"
        if answer.pairs:
            verb = "matches" if len(answer.pairs) == 1 else "match"
            count = counted(len(answer.pairs), "pair")
            steered = answer.liked or answer.disliked
            order = "ranked with your feedback" if steered else "the best known first"
            return f"{count} that {verb} {what}, {order}."
        if answer.complete:
            return f"No other pair matches {what}."
        return f"No other pair that matches {what} was found before the search was cut."

    def names(self, entities: tuple[str, ...]) -> str:
        return listed([self.answer.label(entity) for entity in entities])

    def prominence(self, pair: Suggestion) -> float:
        """Its score from 0 to 1, where the best known of the pairs listed has 1."""
        return pair.score / (max(each.score for each in self.answer.pairs) or 1)

    def filters(self) -> str:
        wishes = (("More", self.answer.liked), ("Less", self.answer.disliked))
        return " ".join(f"{how} like {self.names(p)}." for how, pairs in wishes for p in pairs)

    def _detail(self, pair: Suggestion) -> str:
        total = counted(len(self.answer.pattern.conditions), "fact")
        share = [f"Matches {len(pair.matches)} of {total}."] if pair.matches else []
        known = f"Prominence {self.prominence(pair):.2f}."
        return " ".join([*self.answer.sentences(pair), *share, known])

    def data(self) -> dict[str, Any]:
        answer, pattern = self.answer, self.answer.pattern
        return {
            "entities": answer.entities,
            "query": answer.query,
            "edited": answer.edited,
            "ranking": answer.ranking,
            "pattern": pattern.kept,
            "dropped": pattern.dropped,
            "example": pattern.example,
            "pairs": [
                {
                    "entities": pair.entities,
                    "score": pair.score,
                    "matches": pair.matches,
                    "edges": pair.edges,
                    "sentences": answer.sentences(pair),
                }
                for pair in answer.pairs
            ],
        }

    def table(self) -> Table:
        label, told = self.answer.label, self.answer.sentences
        rows: list[list[Cell]] = [
            [rank, p.score, *map(label, p.entities), " ".join(told(p)), *p.entities]
            for rank, p in enumerate(self.answer.pairs, 1)
        ]
        columns = ("rank", "score", "source", "target", "matches", "source_iri", "target_iri")
        return Table(columns, rows, (pair.edges for pair in self.answer.pairs))

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for pair in self.answer.pairs for edge in pair.edges)

    def diagram(self) -> Diagram:
        """The pattern, with dropped links dashed. A variable is named after its example."""
        answer, pattern = self.answer, self.answer.pattern
        node = {variable: variable for variable in pattern.example} | pattern.constants
        kept = [bound(condition, node) for condition in pattern.kept]
        solid = {frozenset(edge[::2]) for edge in kept}
        dropped = [bound(condition, node) for condition in pattern.dropped]
        variables = pattern.example.keys() - pattern.fixed
        drawn = diagram_of(
            [*kept, *(edge for edge in dropped if frozenset(edge[::2]) not in solid)],
            ends=[node[end] for end in ENDS if end in node],
            label=lambda id_: (
                f"like {answer.label(pattern.example[id_])}"
                if id_ in variables
                else answer.label(id_)
            ),
            kinds={node[variable]: answer.label(kind) for variable, _, kind in pattern.types},
            chains=([node[variable] for variable in chain] for chain in pattern.chains),
            variables=variables,
        )
        links = (
            replace(link, dropped=frozenset((link.source, link.target)) not in solid)
            for link in drawn.links
        )
        return replace(drawn, links=tuple(links))

    def diagram_for(self, pair: Suggestion) -> Diagram:
        """The facts that make one pair match."""
        chains = (c for c in self.answer.pattern.chains if all(links_of(c, pair.matches)))
        return diagram_of(
            pair.edges,
            ends=pair.entities,
            label=self.answer.label,
            kinds={e: self.words.kind_name(kind) for e, kind in self.answer.glossary.kinds.items()},
            remark=lambda edge: self.words.remark(edge, pair.edges),
            chains=([pair.bindings[variable] for variable in chain] for chain in chains),
        )

    def omitted(self) -> str:
        if self.answer.edited and self.answer.pattern.conditions:
            return "This is the example's pattern. The pairs answer your own query."
        return "Dashed links were dropped." if any(x.dropped for x in self.diagram().links) else ""

    @classmethod
    def restored(cls, stored: Any) -> Similar:
        answer = msgspec.convert(stored, Similar)
        pattern = answer.pattern
        used = {
            *variables_of([*pattern.conditions, *pattern.dropped]),
            *itertools.chain(pattern.fixed, *pattern.chains),
            *(typing.subject for typing in pattern.types),
        }
        if (
            not used <= pattern.example.keys()
            or any(
                len(chain) < 2 or not all(links_of(chain, pattern.conditions))
                for chain in pattern.chains
            )
            or any(not set(variables_of(p.matches)) <= p.bindings.keys() for p in answer.pairs)
        ):
            raise ValueError("its pattern does not hold together")
        return answer


REPORT = SimilarReport
