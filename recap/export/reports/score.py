"""How related two entities are."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from recap.config import LONGEST_PATH
from recap.export.diagram.model import Diagram
from recap.export.path_forms import arrows, graphs_of, left_out, no_path, paths_diagram
from recap.export.report import Cell, Item, Report, Section, Table
from recap.export.reports.routes import route_data, stored_edges
from recap.model.facts import Edge, Triple
from recap.model.text import counted, listed
from recap.score.answer import Score
from recap.score.measure import SURE_LENGTH
from recap.score.scale import figure

COLUMNS = ("score", "reading", "estimate", "strongest_path", "source_iri", "target_iri")
_MOST_TYPES = 3


class ScoreReport(Report[Score]):
    answer_type = Score

    def title(self) -> str:
        return "How related {} and {} are".format(*map(self.answer.label, self.answer.entities))

    def sections(self) -> Iterator[Section]:
        yield Section(text=self.summary())
        yield from self.left_out()
        if self.answer.paths:
            yield Section("Paths that contribute most", items=self.items())

    def headline(self) -> str:
        answer = self.answer
        if answer.score is None:
            return "Relatedness is not known: the search was cut short before it found a path."
        if answer.estimate:
            return (
                f"Relatedness is estimated at {figure(answer.score)} of 1: {answer.reading}. "
                "Some paths were not counted, so it may be higher."
            )
        return f"Relatedness {figure(answer.score)} of 1: {answer.reading}."

    def in_short(self, longest: int = LONGEST_PATH) -> str:
        """For an explanation, which tells the paths itself, up to the `longest`."""
        paths, parts = self.answer.paths, []
        for path in paths if len(paths) > 1 else ():
            inner = listed([self.words.name(entity) for entity in path.nodes[1:-1]])
            way = f"the path through {inner}" if inner else "the direct link"
            if len(path) > longest:
                way = f"a path of {len(path)} links"
            parts.append(f"{way} ({percent(path.share)})")
        most = f" It owes most to {listed(parts)}." if parts else ""
        return self.headline() + most

    def summary(self) -> str:
        answer, sentences = self.answer, [self.headline()]
        if answer.score not in (None, 1) and not answer.paths:
            sentences.append(no_path(answer, answer.entities, SURE_LENGTH))
        if shared := self._shared():
            gives = f", which gives {percent(answer.likeness_share)} of the evidence"
            sentences.append(f"They have {shared} in common{gives if answer.paths else ''}.")
        return " ".join(sentences)

    def items(self) -> list[Item]:
        return [
            Item(
                sentence,
                f"{percent(path.share).capitalize()} of the evidence."
                + (f" From {graphs_of(path)}." if path.origins else ""),
            )
            for path, sentence in zip(self.answer.paths, self.answer.sentences, strict=True)
        ]

    def _shared(self) -> str:
        answer = self.answer
        names, parts = sorted(set(map(answer.label, answer.shared_types))), []
        if len(names) > _MOST_TYPES:
            parts.append(counted(len(names), "type"))
        elif names:
            parts.append(f"{counted(len(names), 'type')} ({', '.join(names)})")
        if answer.shared_roles:
            parts.append(counted(answer.shared_roles, "kind of link", "kinds of link"))
        return listed(parts)

    def data(self) -> dict[str, Any]:
        answer = self.answer
        return {
            "entities": answer.entities,
            "score": answer.score,
            "reading": answer.reading,
            "estimate": answer.estimate,
            "paths": [
                route_data(path, self.words) | {"share": path.share} for path in answer.paths
            ],
            "sentences": answer.sentences,
            "likeness": {
                "share": answer.likeness_share,
                "types": answer.shared_types,
                "roles": answer.shared_roles,
            },
        }

    def table(self) -> Table:
        names = map(self.answer.label, self.answer.entities)
        edges = [[edge for path in self.answer.paths[:1] for edge in chain(*path.links)]]
        return Table(("source", "target", *COLUMNS), [(*names, *self.cells())], edges)

    def cells(self) -> tuple[Cell, ...]:
        """For `COLUMNS`."""
        answer = self.answer
        strongest = arrows(answer.paths[0], self.words) if answer.paths else ""
        return (answer.score, answer.reading, answer.estimate, strongest, *answer.entities)

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.edges())

    def edges(self) -> dict[Edge, Edge]:
        return stored_edges(self.answer.paths)

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        return left_out(self._drawn()[1], len(self.answer.paths))

    def _drawn(self) -> tuple[Diagram, int]:
        paths = ((path, chain(*path.links)) for path in self.answer.paths)
        return paths_diagram(paths, self.answer.entities, self.words, self.answer.kinds)


def percent(share: float) -> str:
    if share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


REPORT = ScoreReport
