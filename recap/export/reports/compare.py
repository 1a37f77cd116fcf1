"""What entities have in common, and what tells them apart."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from recap.compare.comparison import Cell, Comparison
from recap.compare.sparql import with_prefixes
from recap.export.diagram.model import Diagram, Node, diagram_of
from recap.export.fact_forms import term_data, with_remark
from recap.export.report import Item, Report, Section, Table
from recap.model.facts import Edge, Literal, Role, Term, Triple
from recap.model.text import counted, listed
from recap.sources.sparql import term
from recap.vocabulary import TYPES
from recap.wording.kinds import main_types
from recap.wording.phrases import filled
from recap.wording.words import Words

VALUE = "value"
"""The kind of a literal's node."""

_MOST_ROWS = 20
_MOST_MATCHES = 10
_MOST_DRAWN = 16
_CELL_WIDTH = 40


class CompareReport(Report[Comparison]):
    answer_type = Comparison

    def title(self) -> str:
        answer = self.answer
        if answer.unlike:
            return f"{self.names(answer.entities)} compared with {self.names(answer.unlike)}"
        return f"{self.names(answer.entities)} compared"

    def sections(self) -> Iterator[Section]:
        answer, similarity = self.answer, self.answer.similarity
        yield Section("In common", self.no_similarity(), [Item(s) for s in similarity.sentences])
        for group in self.groups():
            found = [Item(d.sentence) for d in answer.differences if d.entities == group]
            none = "".join(n.sentence for n in answer.no_difference if n.entities == group)
            yield Section(f"What sets {self.names(group)} apart in this graph", none, found)
        if rows := [row[:-1] for row in self.side_by_side()]:
            more = len(rows) > _MOST_ROWS
            text = f"The first {_MOST_ROWS} of {len(rows)} rows; JSON has them all." if more else ""
            columns = ("", *map(answer.label, (*answer.entities, *answer.unlike)))
            yield Section("Side by side", text, table=Table(columns, rows[:_MOST_ROWS]))
        if similarity.query:
            yield Section("Who else matches", self.matches_text(_MOST_MATCHES))
            yield Section(self.query_name(), code=with_prefixes(similarity.query))

    def groups(self) -> list[tuple[str, ...]]:
        """Those that differences were sought for."""
        answer = self.answer
        return (
            [answer.entities, answer.unlike] if answer.unlike else [(e,) for e in answer.entities]
        )

    def names(self, entities: Iterable[str]) -> str:
        return listed([self.answer.label(entity) for entity in entities])

    def no_similarity(self) -> str:
        similarity = self.answer.similarity
        if similarity.query:
            return "" if similarity.findings else "Only types that say next to nothing."
        if similarity.exact:
            return "Nothing: they share no type, and no predicate in the same direction."
        return "Nothing was found in what could be read. There may still be something."

    def query_name(self) -> str:
        similarity = self.answer.similarity
        name = "most specific similarity query" if similarity.exact else "similarity query"
        size = f"depth {self.answer.depth}, {counted(len(similarity.patterns), 'pattern')}"
        short = "; within the usual limits" if self.answer.complete else "; an approximation"
        return f"The {name} ({size}{'' if similarity.exact else short})"

    def matches_text(self, most: int) -> str:
        similarity = self.answer.similarity
        count = similarity.match_count
        if not count:
            if similarity.all_matches:
                return "No other entity answers the similarity query."
            return "No other entity was found to answer the similarity query, but there may be one."
        names = [self.answer.label(entity) for entity in similarity.matches[:most]]
        names += [f"{count - len(names):,} more"] if count > len(names) else []
        who = counted(count, "other entity answers", "other entities answer")
        tail = f": {listed(names)}" if most else ""
        return f"{'' if similarity.all_matches else 'At least '}{who} the similarity query{tail}."

    def side_by_side(self) -> list[tuple[str | int | None, ...]]:
        """(what, a cell for each entity, how many values they share). No two rows read alike."""
        rows = (
            (name, *map(self._cell_text, row.cells), row.shared or None)
            for name, row in zip(self._aspect_names(), self.answer.aspects, strict=True)
        )
        return list(dict.fromkeys(rows))

    def _aspect_names(self) -> Iterator[str]:
        words = Words.of(self.answer)
        roles = [Role(row.predicate, row.inverse) for row in self.answer.aspects]
        names = [
            words.verb(role) if role.inverse else words.label(role.predicate) for role in roles
        ]
        for role, name in zip(roles, names, strict=True):
            alike = [other for other, own in zip(roles, names, strict=True) if own == name]
            rivals = [other for other in alike if words.same_role(other) != words.same_role(role)]
            yield filled(words.verb_unlike(role, rivals) if rivals else name, "…")

    def _cell_text(self, cell: Cell) -> str:
        if not cell.count:
            return "–" if cell.whole else "not read"
        remarked = zip_longest(map(self.answer.text, cell.values), cell.remarks, fillvalue="")
        names = [with_remark(_shortened(text, remark), remark) for text, remark in remarked]
        while len(names) > 1 and len(", ".join(names)) > _CELL_WIDTH - 4:
            names.pop()
        text, rest = ", ".join(names), cell.count - len(names)
        return text + (f" +{rest:,}" if rest else "") + ("" if cell.whole else " …")

    def data(self) -> dict[str, Any]:
        answer, similarity = self.answer, self.answer.similarity
        return {
            "entities": answer.entities,
            "unlike": answer.unlike,
            "depth": answer.depth,
            "similarity": {
                "entities": similarity.entities,
                "query": similarity.query,
                "sentences": similarity.sentences,
                "exact": similarity.exact,
                "matches": similarity.matches,
                "match_count": similarity.match_count,
                "all_matches": similarity.all_matches,
            },
            "differences": [
                {
                    "entity": found.entities[0],
                    "entities": found.entities,
                    "unlike": found.unlike,
                    "query": found.query,
                    "sentences": [found.sentence],
                    "relevant": found.relevant,
                }
                for found in answer.differences
            ],
            "no_difference": [vars(none) for none in answer.no_difference],
            "table": [
                vars(row) | {"cells": [_cell_data(cell) for cell in row.cells]}
                for row in answer.aspects
            ],
        }

    def table(self) -> Table:
        answer, similarity = self.answer, self.answer.similarity
        alike = self.names(similarity.entities)
        rows: list[Sequence[str | bool | None]] = [
            ("similarity", alike, f.sentence, None, f.query) for f in similarity.findings
        ]
        if similarity.query:
            rows.append(("similarity query", alike, self.query_name(), None, similarity.query))
        else:
            rows.append(("no similarity", alike, self.no_similarity(), None, None))
        for found in answer.differences:
            who = self.names(found.entities)
            rows.append(("difference", who, found.sentence, found.relevant, found.query))
        for none in answer.no_difference:
            rows.append(("no difference", self.names(none.entities), none.sentence, None, None))
        rows += [("match", answer.label(e), None, None, None) for e in similarity.matches]
        return Table(("kind", "entities", "sentence", "relevant", "query"), rows)

    def facts(self) -> Iterable[Triple]:
        return self.answer.evidence

    def diagram(self) -> Diagram:
        return self.query_diagram(self._drawn(), self.answer.entities)

    def omitted(self) -> str:
        drawn, total = len(self._drawn()), len(self.answer.similarity.patterns)
        return f"This shows {drawn} of the query's {total} patterns." if drawn < total else ""

    def query_diagram(self, patterns: Sequence[Triple], about: Sequence[str]) -> Diagram:
        """Types are shown as the kind of a variable, where it has other patterns to show."""
        if not patterns:
            return super().diagram()
        types: dict[str, list[str]] = {}
        for subject, predicate, value in patterns:
            if predicate in TYPES and isinstance(value, str):
                types.setdefault(subject, []).append(value)
        kinds = {node: self.answer.label(kind) for node, kind in main_types(types).items()}
        kinds |= {_node(t.object): VALUE for t in patterns if isinstance(t.object, Literal)}
        drawn = [t for t in patterns if t.predicate not in TYPES or t.subject == "?x"]
        names = {_node(value): self.answer.text(value) for t in drawn for value in t}
        variables = [node for node in names if _is_variable(node)]
        names.update(zip(variables, variables, strict=True))
        edges = (Edge(s, p, _node(o)) for s, p, o in drawn)
        query = diagram_of(
            edges, ends=["?x"], label=names.__getitem__, kinds=kinds, variables=variables
        )
        return _in_words(query, [self.answer.label(entity) for entity in about])

    def _drawn(self) -> Sequence[Triple]:
        """The most telling patterns, from X outwards, as far as a picture can hold them."""
        patterns = self.answer.similarity.patterns
        nodes: set[Term] = {"?x"}
        for subject, predicate, value in patterns:
            ends = {subject, value} if predicate not in TYPES or subject == "?x" else {subject}
            # A new variable needs room for something to be said of it.
            size = len(nodes | ends) + any(map(_is_variable, ends - nodes))
            if size <= _MOST_DRAWN and any(map(_is_variable, ends & nodes)):
                nodes |= ends
        return [
            t
            for t in patterns
            if t.subject in nodes
            and (t.object in nodes or (t.predicate in TYPES and t.subject != "?x"))
        ]


def _in_words(query: Diagram, names: Sequence[str]) -> Diagram:
    """The picture of a query about `names`, for a reader who knows no SPARQL."""

    def worded(node: Node) -> Node:
        if node.end and node.variable:
            return replace(node, label=" or ".join(names) if len(names) < 3 else "Each of them")
        if node.variable:
            return replace(node, label=f"some {node.kind}" if node.kind else "something")
        # A literal, like a variable, has no page and no neighbours for the canvas to offer.
        return replace(node, variable=node.kind == VALUE)

    return replace(query, nodes=tuple(map(worded, query.nodes)))


def _shortened(text: str, remark: str) -> str:
    """A name gives way before its dates do."""
    most = max(_CELL_WIDTH - len(remark), _CELL_WIDTH // 2)
    return text if len(text) <= most else text[: most - 1] + "…"


def _is_variable(value: Term) -> bool:
    return isinstance(value, str) and value.startswith("?")


def _node(value: Term) -> str:
    return term(value) if isinstance(value, Literal) else value


def _cell_data(cell: Cell) -> dict[str, Any]:
    data = {"values": list(map(term_data, cell.values)), "count": cell.count, "whole": cell.whole}
    return data | {"remarks": cell.remarks} if cell.remarks else data


REPORT = CompareReport
