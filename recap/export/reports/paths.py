"""Every path between two entities."""

from collections.abc import Iterator
from typing import Any

import msgspec

from recap.export.diagram.model import Diagram
from recap.export.path_forms import (
    arrows,
    graphs_of,
    left_out,
    no_path,
    path_data,
    paths_diagram,
)
from recap.export.report import Item, Report, Section, Table
from recap.export.stored_paths import StoredPaths
from recap.model.facts import Triple
from recap.model.paths import Paths
from recap.model.text import counted
from recap.wording.words import Words


class _Stored(msgspec.Struct):
    entities: tuple[str, str]
    k: int
    paths: StoredPaths


class PathsReport(Report[Paths]):
    answer_type = Paths

    def title(self) -> str:
        return "Paths from {} to {}".format(*map(self.answer.label, self.answer.entities))

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        if not len(answer):
            names = [answer.label(entity) for entity in answer.entities]
            yield Section(text=no_path(names, answer.k, answer.complete))
            return
        yield Section(
            text=f"{counted(len(answer), 'path')} of at most {counted(answer.k, 'link')}.",
            items=(Item(arrows(path, answer.label), graphs_of(path)) for path in answer),
        )

    def data(self) -> dict[str, Any]:
        answer = self.answer
        return {"entities": answer.entities, "k": answer.k, "paths": map(path_data, answer)}

    def table(self) -> Table:
        label = self.answer.label
        rows = (
            (number, len(path), arrows(path, label), " ".join(path.nodes))
            for number, path in enumerate(self.answer, 1)
        )
        return Table(("number", "length", "path", "entities"), rows)

    def facts(self) -> Iterator[Triple]:
        matrix = self.answer.matrix
        return (Triple(*edge) for edge in matrix.as_stored(matrix.distinct_edges()))

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        return left_out(self._drawn()[1], len(self.answer))

    def _drawn(self) -> tuple[Diagram, int]:
        paths = ((path, [step.edge for step in path.steps]) for path in self.answer)
        return paths_diagram(paths, self.answer.entities, Words.of(self.answer), {})

    def stored(self) -> Any:
        first, last = self.answer.entities
        return _Stored((first, last), self.answer.k, StoredPaths.of(self.answer.matrix))

    @classmethod
    def restored(cls, stored: Any) -> Paths:
        saved = msgspec.convert(stored, _Stored)
        return Paths(entities=saved.entities, k=saved.k, matrix=saved.paths.paths())


REPORT = PathsReport
