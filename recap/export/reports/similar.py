"""Pairs that are related like an example."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from recap.export.diagram.model import Diagram, Link, diagram_of
from recap.export.report import Cell, Item, Report, Section, Table
from recap.model.facts import Triple
from recap.model.text import counted, listed
from recap.similar.answer import Similar, Suggestion
from recap.similar.pattern import ENDS

_RANKED_BY = {
    "pagerank": "PageRank",
    "published": "the endpoint's published PageRank",
    "estimate": "an estimate of PageRank",
}


class SimilarReport(Report[Similar]):
    answer_type = Similar

    def title(self) -> str:
        if not self.answer.entities:
            return "Pairs that answer your query"
        return f"Pairs related like {self.names(self.answer.entities)}"

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        items = (Item(self.names(p.entities), self.detail(p)) for p in answer.pairs)
        yield Section(text=self.summary(), items=items)
        if dropped := answer.dropped_sentences():
            yield Section("Dropped, because too few pairs share it", items=map(Item, dropped))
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
            return f"{count} that {verb} {what}, ranked by {_RANKED_BY[answer.ranking]}."
        if answer.complete:
            return f"No other pair matches {what}."
        return f"No other pair that matches {what} was found before the search was cut."

    def names(self, entities: tuple[str, ...]) -> str:
        return listed([self.answer.label(entity) for entity in entities])

    def detail(self, pair: Suggestion) -> str:
        return " ".join([*self.answer.sentences(pair), self.standing(pair)])

    def standing(self, pair: Suggestion) -> str:
        total = len(self.answer.pattern.conditions)
        share = f"Matches {len(pair.matches)} of {counted(total, 'fact')}. " if pair.matches else ""
        score = f"{pair.score:,.0f}" if pair.score >= 100 else f"{pair.score:.3g}"
        return f"{share}Score {score}."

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
        return Table(columns, rows)

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for pair in self.answer.pairs for edge in pair.edges)

    def diagram(self, pair: Suggestion | None = None) -> Diagram:
        """The pattern with dropped links dashed; or filled in for `pair`, less what it lacks."""
        answer, pattern = self.answer, self.answer.pattern
        values = pair.bindings if pair else pattern.constants
        solid = pair.matches if pair else pattern.kept
        links = {frozenset(condition[::2]) for condition in solid}
        shown = [c for c in pattern.conditions if c in solid or frozenset(c[::2]) not in links]

        def label(name: str) -> str:
            if name in pattern.example:
                return answer.label(values[name]) if name in values else name
            return answer.label(name)

        drawn = diagram_of(
            shown,
            ends=ENDS if shown else (),
            label=label,
            kinds={variable: answer.label(kind) for variable, _, kind in pattern.types},
            routes=pattern.routes,
            variables=pattern.example.keys() - values.keys(),
        )

        def marked(link: Link) -> Link:
            return replace(link, dropped=frozenset((link.source, link.target)) not in links)

        return replace(drawn, links=tuple(map(marked, drawn.links)))

    def omitted(self) -> str:
        if self.answer.edited and self.answer.pattern.conditions:
            return "This is the example's pattern. The pairs answer your own query."
        return "Dashed links were dropped." if any(x.dropped for x in self.diagram().links) else ""


REPORT = SimilarReport
