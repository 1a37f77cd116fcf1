"""What the names in a filter stand for. One that stands for nothing is an error."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from recap.errors import AmbiguousEntityError, UnknownEntityError, UsageError
from recap.explanation.filters import facts_by_graph
from recap.model.text import listed, printable
from recap.sources.folding import fold
from recap.sources.prefixes import Prefixes

if TYPE_CHECKING:
    from recap.explanation.explanation import Explanation


class Resolver(Protocol):
    @property
    def prefixes(self) -> Prefixes: ...

    def iri(self, name: str, *, predicate: bool) -> str: ...


def with_iris(
    changes: Mapping[str, Any], answer: "Explanation", resolver: Resolver | None
) -> dict[str, Any]:
    """The changes as a `View` holds them."""
    meanings = _Meanings(answer, resolver)
    readers: dict[str, Callable[[str], Iterable[str]]] = {
        "hidden_predicates": meanings.predicate,
        "required_predicates": meanings.predicate,
        "hidden_entities": meanings.entity,
        "hidden_types": meanings.classes,
        "hidden_graphs": meanings.graph,
    }
    result = {"beyond_tree": True, **changes} if "top" in changes else dict(changes)
    for field in readers.keys() & changes.keys():
        names = [changes[field]] if isinstance(changes[field], str) else changes[field] or ()
        settled = getattr(answer.view, field)
        meant = ([name] if name in settled else readers[field](name) for name in names)
        result[field] = frozenset().union(*meant)
    return result


class _Meanings:
    """Without a resolver, names are sought among those that the answer holds."""

    def __init__(self, answer: "Explanation", resolver: Resolver | None) -> None:
        self._answer, self._resolver = answer, resolver
        self._paths = answer.evidence.paths
        self._prefixes = resolver.prefixes if resolver else Prefixes({})

    def predicate(self, name: str) -> list[str]:
        if self._paths.terms.find(name) >= 0:
            return [name]
        if entry := self._prefixes.predicate(name):
            return [entry]
        if self._resolver:
            return [self._resolver.iri(name, predicate=True)]
        return [self._only(name, "predicate", self._paths.terms.iris(self._paths.predicates))]

    def entity(self, name: str) -> list[str]:
        iri = self._prefixes.expand(name)
        if self._paths.terms.find(iri or name) >= 0:
            return [iri or name]
        if not self._resolver:
            return [iri or self._only(name, "entity", self._paths.terms.iris(self._paths.entities))]
        try:
            return [self._resolver.iri(name, predicate=False)]
        except UnknownEntityError:
            if iri != name:
                raise
            return [name]  # A script may hide the same IRIs in every graph.

    def classes(self, name: str) -> list[str]:
        """Every class of that name, since graphs often type an entity in several vocabularies."""
        evidence = self._answer.evidence
        known = set().union(*evidence.types.values())
        if name == "" or name in known:
            return [name]
        if iri := self._prefixes.expand(name):
            return [iri]
        if called := self._called(name, known):
            return called
        main = sorted({self._answer.label(kind) for kind in evidence.kinds.values()})
        advice = f" Their main types are {listed(main[:20])}." if main else ""
        raise UsageError(printable(f"No entity on these paths has a type '{name}'.{advice}"))

    def graph(self, name: str) -> list[str]:
        """Facts name a file's graph by the file alone, and `Answer.graphs` by its whole path."""
        held, asked = facts_by_graph(self._answer.evidence), self._answer.graphs
        if name in held:
            return [name]
        if len(asked) > 1 and any(name in (graph, Path(graph).name) for graph in asked):
            return [Path(name).name if Path(name).name in held else name]
        advice = (
            f"Name {listed(sorted(held), 'or')}." if held else "Its facts are not from a union."
        )
        raise UsageError(printable(f"This answer has no graph '{name}' to hide. {advice}"))

    def _called(self, name: str, iris: Iterable[str]) -> list[str]:
        nouns = self._answer.glossary.nouns
        return sorted(
            iri
            for iri in iris
            if fold(name) in map(fold, (self._answer.label(iri), *nouns.get(iri, ())))
        )

    def _only(self, name: str, kind: str, iris: Iterable[str]) -> str:
        called = self._called(name, iris)
        if not called:
            message = f"No {kind} on these paths is known to be called '{name}'. Give its IRI."
            raise UnknownEntityError(printable(message), name)
        if len(called) > 1:
            message = f"'{name}' fits {listed(called)}. Give the IRI of each that you mean."
            raise AmbiguousEntityError(printable(message), name, called)
        return called[0]
