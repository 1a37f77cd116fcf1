"""A field for predicates."""

from collections.abc import Callable, Mapping
from itertools import islice

from recap.api.graph import Graph
from recap.gui.shell import Shell
from recap.gui.state.job import Job
from recap.gui.widgets.entities_field import EntitiesField
from recap.model.entities import Match, Matches

IGNORE_TIP = "Kinds of link to leave out. Down lists those of the last answer"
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
        if related:
            self.entry.picked.connect(self.entry.suggest)

    def _lookup(self, text: str) -> Callable[[Graph, Job], Matches]:
        taken, known = list(self.chips), self.known

        def find(graph: Graph, job: Job) -> Matches:
            matches = {iri: Match(iri, name) for iri, name in known.items()}
            if self._related and taken:
                akin = _akin_to(taken[-1], graph, job)
                matches = akin | {iri: match for iri, match in matches.items() if iri not in akin}
            fitting = (
                match
                for match in matches.values()
                if text.casefold() in match.label.casefold() and match.entity not in taken
            )
            return Matches(text=text, matches=tuple(islice(fitting, _SUGGESTIONS)))

        return find


def _akin_to(predicate: str, graph: Graph, job: Job) -> dict[str, Match]:
    found = graph.predicates(predicate, top=_SUGGESTIONS, **job.options)
    why = f"Related to {found.label(found.predicate)}"
    rough = ", by a sample" if found.sampled else ""
    return {
        p.predicate: Match(
            p.predicate, found.label(p.predicate), "", f"{why}: {p.score:.2f}{rough}"
        )
        for p in found.related
    }
