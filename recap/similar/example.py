"""Which paths of an explanation serve as the example, and what the user asks of its entities."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from recap.errors import UsageError
from recap.explanation.explanation import Explanation, Pattern, RankedPath
from recap.model.answer import Cause
from recap.model.facts import Edge, Role
from recap.model.paths import Path
from recap.model.text import listed, readable
from recap.run import Run
from recap.similar.pattern import ENDS, ExamplePath, QueryPattern, generalise
from recap.sources.base import Source
from recap.sources.names.resolver import resolve
from recap.sources.sparql import is_iri
from recap.sources.undirected import undirected_in
from recap.wording.words import Words

MOST_PATHS = 12


def example_paths(
    explanation: Explanation,
    paths: Sequence[Path],
    patterns: Sequence[Pattern | Sequence[Role]],
    run: Run,
) -> list[ExamplePath]:
    """The ticked paths and patterns; with no tick, the explanation's own paths."""
    if len(explanation.entities) != 2:
        raise UsageError("An example is two entities. Explain just two, then ask again.")
    if not (paths or patterns):
        paths = list(explanation.ranked(0, MOST_PATHS + 1))
    chosen = [_of_path(path, explanation) for path in paths]
    chosen += [_of_pattern(pattern, explanation) for pattern in patterns]
    sound = [c for c in chosen if all(is_iri(f.predicate) for link in c.links for f in link)]
    if len(sound) < len(chosen):
        run.gap(
            Cause.SKIPPED,
            "Paths with a malformed predicate, which no query can name, are not in the example.",
        )
    if len(sound) > MOST_PATHS:
        run.note(
            f"Only the first {MOST_PATHS} paths serve as the example. Choose others if need be."
        )
    return sound[:MOST_PATHS]


def pattern_for(
    source: Source,
    paths: Sequence[ExamplePath],
    labels: Mapping[str, str],
    keep: Sequence[str],
    types: Mapping[str, str],
    run: Run,
) -> QueryPattern:
    """`keep` and the keys of `types` name entities of the example, or their variables."""
    undirected = undirected_in(source, run)
    paths = [path._replace(undirected=undirected) for path in paths]
    variables = generalise(paths).example
    members = {node: labels.get(node) or readable(node) for path in paths for node in path.nodes}
    entity = {name: _member(source, name, variables, members, run) for name in (*keep, *types)}
    pattern = generalise(paths, pinned=set(entity.values()))

    def standing_for(name: str) -> list[str]:
        return [variable for variable, iri in pattern.example.items() if iri == entity[name]]

    fixed = tuple(dict.fromkeys(variable for name in keep for variable in standing_for(name)))
    if set(ENDS) <= set(fixed):
        raise UsageError("With both ends kept, only the example matches. Keep one of them.")
    typed = [
        Edge(variable, *_typing(source, kind, entity[name], run))
        for name, kind in types.items()
        for variable in standing_for(name)
    ]
    return replace(pattern, fixed=fixed, types=tuple(dict.fromkeys(typed)), undirected=undirected)


def _of_path(path: Path, explanation: Explanation) -> ExamplePath:
    if not isinstance(path, Path) or (path.nodes[0], path.nodes[-1]) != explanation.entities:
        raise UsageError("A chosen path does not join the example. Take it from the explanation.")
    links = path.links if isinstance(path, RankedPath) else [[step.edge] for step in path.steps]
    # A pair that states a fact once is as similar as one that states it twice.
    words = Words.of(explanation)
    return ExamplePath(path.nodes, [words.distinct(link) for link in links])


def _of_pattern(pattern: Pattern | Sequence[Role], explanation: Explanation) -> ExamplePath:
    roles = tuple(pattern.roles if isinstance(pattern, Pattern) else pattern)
    evidence = explanation.evidence
    for path in evidence.paths.take(evidence.patterns.first_path):
        if path.pattern == roles:
            return ExamplePath(path.nodes, [[step.edge] for step in path.steps], apart=True)
    raise UsageError("No path of the example has a chosen pattern. Take it from the explanation.")


def _member(
    source: Source, name: str, variables: Mapping[str, str], members: Mapping[str, str], run: Run
) -> str:
    called = [iri for iri, label in members.items() if name == iri or _same(name, label)]
    if len(called) == 1:
        return called[0]
    if variable := variables.get("?" + name.removeprefix("?")):
        return variable
    if not name.startswith("?") and (iri := resolve(source, [name], run)[0]) in members:
        return iri
    choices = [f"{members[iri]} ({variable})" for variable, iri in variables.items()]
    raise UsageError(f"'{name}' is not part of the example. Name {listed(choices, 'or')}.")


def _typing(source: Source, name: str, entity: str, run: Run) -> tuple[str, str]:
    """(predicate, class). A name is first looked for among the types of the example's entity."""
    asking = run.part()
    own = source.labels(source.types([entity], asking).get(entity, ()), asking)
    called = [kind for kind, label in sorted(own.items()) if _same(name, label)]
    kind = called[0] if called else resolve(source, [name], run)[0]
    for predicate in source.vocabulary.giving("type"):
        if source.triples(asking, predicates=[predicate], objects=[kind], limit=1):
            return predicate, kind
    asking.require_complete()
    hint = f", such as {listed(sorted(set(own.values()))[:6], 'or')}" if own else ""
    raise UsageError(f"No entity has the type '{name}'. Name a class of this graph{hint}.")


def _same(name: str, label: str) -> bool:
    return name.strip().casefold() == label.casefold()
