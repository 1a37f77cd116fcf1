"""Reading what the details box says of an entity."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from recap.api.graph import Graph
from recap.api.session import Options
from recap.gui.shell import Shell
from recap.gui.state.job import Job
from recap.gui.state.notices import error_text, told
from recap.gui.worker import Worker
from recap.model.entities import Neighbourhood
from recap.wording.aspects import Aspect, aspects_of


class Known(NamedTuple):
    about: Neighbourhood
    aspects: list[Aspect] | None
    """None if its facts were not asked for."""

    @property
    def warning(self) -> str:
        return "" if self.about.complete else f"This may not be all. {told(self.about)}"


class Inspector(QObject):
    """Reads in the background. `learnt` gives a problem, or "" once `known` has grown."""

    learnt = Signal(str)

    def __init__(self, shell: Shell, parent: QObject) -> None:
        super().__init__(parent)
        self.known: dict[str, Known] = {}
        self._shell, self._worker = shell, Worker(self)
        self._options = Options()
        self._awaited: tuple[list[str], bool] = ([], False)
        shell.source_changed.connect(self._forget)

    def read(self, entities: Sequence[str], options: Options, *, facts: bool) -> None:
        if options != self._options:
            self._options = options
            self._forget()
        unknown = [entity for entity in entities if not self._knows(entity, facts)]
        if not unknown or (self._worker.busy and (unknown, facts) == self._awaited):
            return
        self._awaited = (unknown, facts)
        strangers = [entity for entity in unknown if entity not in self.known]

        def describe(graph: Graph, job: Job) -> list[Known]:
            job.facts = options
            if facts and strangers:  # On an endpoint, a hub's facts take much longer.
                job.preview([Known(graph.describe(e, **job.options), None) for e in strangers])
            found = (graph.describe(entity, facts=facts, **job.options) for entity in unknown)
            return [Known(about, aspects_of(about) if facts else None) for about in found]

        self._worker.start(
            self._shell.on_graph(describe), self._learn, self._fail, preview=self._learn
        )

    def _knows(self, entity: str, facts: bool) -> bool:
        known = self.known.get(entity)
        return bool(known and known.about.complete and (known.aspects is not None or not facts))

    def _learn(self, found: list[Known]) -> None:
        self.known.update({each.about.about.entity: each for each in found})
        self.learnt.emit("")

    def _fail(self, error: Exception) -> None:
        self.learnt.emit(f"No description could be read. {error_text(error)}")

    def _forget(self) -> None:
        self._worker.drop()
        self.known.clear()
