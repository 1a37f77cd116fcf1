"""A field for predicates."""

from collections.abc import Callable, Mapping

from recap.api.graph import Graph
from recap.gui.shell import Shell
from recap.gui.state.job import Job
from recap.gui.widgets import EntitiesField
from recap.model.entities import Match, Matches

_SUGGESTIONS = 12


class PredicatesField(EntitiesField):
    """Suggests the predicates in `known`. With `related`, also those akin to the last one."""

    def __init__(
        self, shell: Shell, name: str, placeholder: str = "Predicates", *, related: bool = False
    ) -> None:
        super().__init__(shell, name, placeholder)
        self.known: Mapping[str, str] = {}
        self._related = related
        self.entry.lookup = self._lookup
        self.entry.setToolTip("Press Down for suggestions")

    def _lookup(self, text: str) -> Callable[[Graph, Job], Matches] | None:
        taken, known = list(self.chips), self.known

        def find(graph: Graph, job: Job) -> Matches:
            matches = [Match(iri, name) for iri, name in known.items()]
            fitting = [m for m in matches if text.casefold() in m.label.casefold()]
            fresh = tuple(match for match in fitting if match.entity not in taken)
            return Matches(text=text, matches=fresh[:_SUGGESTIONS])

        return find
