"""Every path between two entities."""

from collections.abc import Iterator
from typing import Any

import msgspec

from recap.export.diagram.model import Diagram
from recap.export.path_forms import (
    arrows,
    graphs_of,
    held_together,
    left_out,
    no_path,
    path_data,
    paths_diagram,
)
from recap.export.report import Item, Report, Section, Table
from recap.export.stored_paths import StoredPaths
from recap.model.facts import Edge, Triple
from recap.model.paths import Path, Paths
from recap.model.text import counted
from recap.wording.qualifiers import NEVER_TOGETHER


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
            yield Section(text=no_path(answer, answer.entities, answer.k))
            yield from self.left_out()
            return
        yield Section(
            text=f"{counted(len(answer), 'path')} of at most {counted(answer.k, 'link')}.",
            items=map(self._item, self._paths()),
        )

    def _item(self, path: Path) -> Item:
        apart = self.answer.ledger.qualified and held_together(path, self.words) is False
        detail = f"{NEVER_TOGETHER} {graphs_of(path)}".strip() if apart else graphs_of(path)
        return Item(arrows(path, self.words), detail)

    def _paths(self) -> Paths:
        """With their facts read at once."""
        if self.answer.ledger.qualified:
            self.answer.ledger.read(self.answer.matrix.distinct_edges())
        return self.answer

    def data(self) -> dict[str, Any]:
        answer = self.answer
        paths = (path_data(path, self.words) for path in self._paths())
        return {"entities": answer.entities, "k": answer.k, "paths": paths}

    def table(self) -> Table:
        rows = (
            (number, len(path), arrows(path, self.words), " ".join(path.nodes))
            for number, path in enumerate(self._paths(), 1)
        )
        edges = ([step.edge for step in path.steps] for path in self.answer)
        return Table(("number", "length", "path", "entities"), rows, edges)

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.edges())

    def edges(self) -> dict[Edge, Edge]:
        return self.answer.matrix.stored_forms(self.answer.matrix.distinct_edges())

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        return left_out(self._drawn()[1], len(self.answer))

    def _drawn(self) -> tuple[Diagram, int]:
        paths = ((path, [step.edge for step in path.steps]) for path in self.answer)
        return paths_diagram(paths, self.answer.entities, self.words, {})

    def stored(self) -> Any:
        first, last = self.answer.entities
        return _Stored((first, last), self.answer.k, StoredPaths.of(self.answer.matrix))

    @classmethod
    def restored(cls, stored: Any) -> Paths:
        saved = msgspec.convert(stored, _Stored)
        return Paths(entities=saved.entities, k=saved.k, matrix=saved.paths.paths())


REPORT = PathsReport
