"""How entities are related."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from recap.config import LONGEST_PATH
from recap.explanation.bounds import Stop
from recap.explanation.explanation import Explanation, RankedPath
from recap.explanation.summary import Summary
from recap.export import stored_explanation
from recap.export.diagram.model import Diagram
from recap.export.fact_forms import quoted_names
from recap.export.path_forms import (
    arrows,
    graphs_of,
    left_out,
    no_path,
    path_data,
    paths_diagram,
)
from recap.export.report import Item, Report, Section, Table
from recap.export.reports.score import ScoreReport
from recap.model.facts import Edge, Triple
from recap.model.schema_patterns import SchemaPattern
from recap.model.text import counted, listed
from recap.remedies import Remedy
from recap.score.answer import Score
from recap.wording.paths import Teller
from recap.wording.words import Words

_MOST_SENTENCES = 200
_STOPS = {
    Stop.SETTLED: "A quick search left paths unread. None of them would rank above those shown.",
    Stop.BUDGET: "A quick search stopped at its budget. A path that it left unread may be better.",
}


class ExplainReport(Report[Explanation]):
    answer_type = Explanation

    def title(self) -> str:
        return f"How {listed(self._names(self.answer.entities))} are related"

    def sections(self) -> Iterator[Section]:
        answer, k = self.answer, self.answer.evidence.k
        guided = answer.algorithm == "e4s"
        if guided:
            yield self.advice(
                f"{guidance(answer)}.", Remedy("use {} to find them all", "algorithm", "e4d")
            )
        if guided and not answer.found:
            yield Section(text=f"None was found to join them within {counted(k, 'link')}.")
            return
        if not answer.found:
            yield Section(text=no_path(answer, answer.entities, k))
            yield from self._relatedness()
            yield from self.left_out()
            if route := answer.cheapest_route:
                told = Teller(self.words).path(route)
                heading = f"The cheapest longer route has {counted(len(route), 'link')}"
                yield Section(heading, items=[Item(told, arrows(route, self.words))])
            elif answer.complete and not answer.left_out.unreachable:
                longer = [Remedy("try {}", "k", k + 1)] if k < LONGEST_PATH else []
                unlimited = ("{}" if longer else "try {}") + ", which has no limit on length"
                two = len(answer.entities) == 2
                yield self.advice(*longer, *[Remedy(unlimited, question="routes")] * two)
            return
        # `list` exists to show everything; other strategies are meant to be read.
        most = None if answer.view.strategy == "list" else _MOST_SENTENCES
        yield Section(text=answer.summary.text)
        yield from self._relatedness()
        yield Section(
            text=f"{answer.chosen:,} of {paths_found(answer)} of at most "
            f"{counted(k, 'link')}, chosen by {answer.view.strategy}.",
            items=self._items(most),
        )
        if most and answer.chosen > most:
            yield Section(text=f"{answer.chosen - most:,} more are in the JSON and CSV output.")
        if answer.unconnected:
            whole = answer.complete and not guided
            how = "Not connected" if whole else "Not connected by what was found"
            names = listed(self._names(answer.unconnected))
            filtered = " under these filters" if len(answer.passing) < answer.found else ""
            yield Section(text=f"{how} within {counted(k, 'link')}{filtered}: {names}.")
            yield from self.left_out()
        if answer.stopped:
            yield self.advice(Remedy("to find the rest, ask again with {}", "quick", False))

    def conditions(self) -> str:
        return " ".join(filter(None, (super().conditions(), why_stopped(self.answer))))

    def filters(self) -> str:
        answer = self.answer
        said = []
        if hidden := _hidden(answer):
            count = f"{answer.found - len(answer.passing):,} of {counted(answer.found, 'path')}"
            said.append(f"Filters hide {count}: {'; '.join(hidden)}.")
        if opinions := len(answer.view.liked) + len(answer.view.disliked):
            said.append(f"The ranking follows feedback on {counted(opinions, 'path')}.")
        return " ".join(said)

    def _relatedness(self) -> Iterator[Section]:
        if score := shown_score(self.answer):
            yield Section(text=ScoreReport(score).in_short(self.answer.evidence.k))

    def _items(self, most: int | None) -> Iterator[Item]:
        """Twins make different paths, but tell one story. `list` shows each path all the same."""
        paths = self.answer.ranked(0, most)
        if most is None:
            return (Item(path.sentence, _detail(path)) for path in paths)
        same_fact = Words.of(self.answer).same_fact
        stories: dict[tuple[Edge, ...], list[RankedPath]] = {}
        for path in paths:
            stories.setdefault(tuple(same_fact(step.edge) for step in path.steps), []).append(path)
        return (
            Item(first.sentence, _detail(first) + _twins(len(rest)))
            for first, *rest in stories.values()
        )

    def data(self) -> dict[str, Any]:
        answer = self.answer
        data = {
            "entities": answer.entities,
            "k": answer.evidence.k,
            "strategy": answer.view.strategy,
            "algorithm": answer.algorithm,
            "seeds": answer.seeds,
            "found": answer.found,
            "found_is_lower_bound": answer.found_is_lower_bound,
            "stopped": answer.stopped,
            "summary": _summary_data(answer.summary),
            "paths": (
                path_data(path, self.words) | {"score": path.score, "reason": path.reason}
                for path in answer.ranked()
            ),
            "patterns": [
                {"steps": [r._asdict() for r in p.roles], "count": p.count, "score": p.score}
                for p in answer.patterns
            ],
            "nodes": answer.nodes,
            "edges": answer.edges,
            "links": [
                {"between": (one, other), **link}
                for one, other, link in answer.graph.edges(data=True)
            ],
            "sentences": (path.sentence for path in answer.ranked()),
            "unconnected": answer.unconnected,
        }
        if score := shown_score(answer):
            scored = ScoreReport(score).data()
            own = {key: scored[key] for key in ("reading", "estimate", "paths", "sentences")}
            data |= {"score": score.score, "relatedness": own}
        if answer.algorithm == "e4s":
            data["schema_patterns"] = list(map(_schema_pattern_data, answer.schema_patterns))
        route = answer.cheapest_route
        return data | {"cheapest_route": path_data(route, self.words)} if route else data

    def table(self) -> Table:
        words = self.words
        rows = (
            (rank, p.score, len(p), p.sentence, p.reason, arrows(p, words), " ".join(p.nodes))
            for rank, p in enumerate(self.answer.ranked(), 1)
        )
        columns = ("rank", "score", "length", "sentence", "reason", "path", "entities")
        return Table(columns, rows, (chain(*path.links) for path in self.answer.ranked()))

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.edges()) if self.answer.found else iter(())

    def edges(self) -> dict[Edge, Edge]:
        answer = self.answer
        if route := answer.cheapest_route:
            return {
                stored: step.edge for stored, step in zip(route.edges, route.steps, strict=True)
            }
        return answer.evidence.paths.stored_forms(answer.shown_edges)

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        return left_out(self._drawn()[1], self.answer.chosen)

    def _drawn(self) -> tuple[Diagram, int]:
        answer = self.answer
        paths = ((path, chain(*path.links)) for path in answer.ranked(0, 401))
        return paths_diagram(paths, answer.entities, Words.of(answer), answer.glossary.kinds)

    def _names(self, entities: tuple[str, ...]) -> list[str]:
        return [self.answer.label(entity) for entity in entities]

    def stored(self) -> Any:
        return stored_explanation.stored(self.answer)

    @classmethod
    def restored(cls, stored: Any) -> Explanation:
        return stored_explanation.restored(stored)


def shown_score(answer: Explanation) -> Score | None:
    """None beside a filter: the score rests on the hidden paths too."""
    hides = answer.basis is not None and len(answer.basis.rows) < answer.found
    return None if hides else answer.relatedness


def paths_found(answer: Explanation) -> str:
    return ("at least " if answer.stopped else "") + counted(answer.found, "path")


def why_stopped(answer: Explanation) -> str:
    """Empty unless a quick search left paths unread."""
    return _STOPS[answer.stopped] if answer.stopped else ""


def guidance(answer: Explanation) -> str:
    """What E4S tried. The caller ends the sentence, with its own way to search everything."""
    seeds = list(dict.fromkeys(map(answer.label, answer.seeds)))
    start = f", starting from {listed(seeds)}" if seeds else ""
    return f"Only patterns that the schema suggests were tried{start}. There may be other paths"


def _hidden(answer: Explanation) -> list[str]:
    """The paths that each filter hides, such as "those with more than 2 links"."""
    view, name = answer.view, answer.label
    hidden = []
    if view.max_length is not None:
        hidden.append(f"with more than {counted(view.max_length, 'link')}")
    if view.max_degree is not None:
        hidden.append(f"through an entity with more than {counted(view.max_degree, 'neighbour')}")
    if view.hidden_predicates:
        hidden.append(f"with a link by {quoted_names(view.hidden_predicates, name, 'or')}")
    if view.required_predicates:
        hidden.append(f"with no link by {quoted_names(view.required_predicates, name, 'or')}")
    if view.hidden_entities:
        hidden.append(f"through {listed(sorted(map(name, view.hidden_entities)), 'or')}")
    if kinds := view.hidden_types - {""}:
        hidden.append(f"through an entity of the type {quoted_names(kinds, name, 'or')}")
    if "" in view.hidden_types:
        hidden.append("through an entity with no type")
    if view.hidden_graphs:
        hidden.append(f"with a fact that is only in {listed(sorted(view.hidden_graphs), 'or')}")
    if view.group is not None:
        hidden.append(f"outside the group “{answer.summary.groups[view.group].text}”")
    return [f"those {each}" for each in hidden]


def _schema_pattern_data(pattern: SchemaPattern) -> dict[str, Any]:
    return {
        "between": pattern.ends,
        "steps": [role._asdict() for role in pattern.roles],
        "types": pattern.types,
        "score": pattern.score,
        "verified": pattern.verified,
        "count": pattern.count,
    }


def _summary_data(summary: Summary) -> dict[str, Any]:
    groups = [vars(g) | {"roles": [role._asdict() for role in g.roles]} for g in summary.groups]
    return {"text": summary.text, "exact": summary.exact, "groups": groups}


def _twins(count: int) -> str:
    return f" The same facts are stated again in {counted(count, 'more path')}." if count else ""


def _detail(path: RankedPath) -> str:
    graphs = f" From {graphs_of(path)}." if path.origins else ""
    return f"Score {path.score:.2f}. {path.reason}{graphs}"


REPORT = ExplainReport
