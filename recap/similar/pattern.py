"""Paths with variables in place of their entities.

This is the explanation pattern of Pirrò's Definition 20.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from recap.model.facts import Edge, Role

SOURCE, TARGET = ENDS = ("?source", "?target")

Conditions: TypeAlias = tuple[Edge, ...]
"""Edges between variables."""
Chain: TypeAlias = tuple[str, ...]
"""The variables of one path, from `SOURCE` to `TARGET`."""
Bindings: TypeAlias = dict[str, str]
Pair: TypeAlias = tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class QueryPattern:
    """What made the example related. Chains, and the conditions of a link, come best first."""

    conditions: Conditions = ()
    routes: tuple[Chain, ...] = ()
    """`chains`, under the name that programs and saved work know."""
    example: Bindings = field(default_factory=dict)
    """The entity that each variable replaced."""
    fixed: tuple[str, ...] = ()
    """Variables that must stay the example's entity."""
    types: tuple[Edge, ...] = ()
    """(variable, typing predicate, class)"""
    dropped: Conditions = ()
    undirected: tuple[str, ...] = ()
    """The predicates of the graph whose edges match whichever way they are stored."""

    @property
    def chains(self) -> tuple[Chain, ...]:
        """The variables of each path of the example, from ?source to ?target."""
        return self.routes

    @property
    def kept(self) -> Conditions:
        return tuple(condition for condition in self.conditions if condition not in self.dropped)

    @property
    def constants(self) -> Bindings:
        return {variable: self.example[variable] for variable in self.fixed}


class ExamplePath(NamedTuple):
    """One path of the example. If `apart`, it shares no variable with others but the ends."""

    nodes: tuple[str, ...]
    links: Sequence[Sequence[Edge]]
    apart: bool = False
    undirected: Collection[str] = ()


def links_of(chain: Sequence[str], conditions: Collection[Edge]) -> list[Conditions]:
    """For each hop of the chain, those of `conditions` that lie on it."""
    return [
        tuple(c for c in conditions if {c.subject, c.object} == {start, end})
        for start, end in pairwise(chain)
    ]


def variables_of(conditions: Iterable[Edge]) -> list[str]:
    return list(dict.fromkeys(end for condition in conditions for end in condition[::2]))


def inner_variables(conditions: Iterable[Edge]) -> list[str]:
    return [variable for variable in variables_of(conditions) if variable not in ENDS]


def branches(conditions: Conditions) -> list[Conditions]:
    """Groups that share no variable but the ends, so that each can be checked by itself.

    Direct links come first. Within a branch, different variables stand for different entities.
    """
    group = {variable: variable for variable in inner_variables(conditions)}
    for subject, _, object_ in conditions:
        if subject in group and object_ in group:
            old, new = group[subject], group[object_]
            group = {variable: new if name == old else name for variable, name in group.items()}
    found: dict[str | None, list[Edge]] = {None: []}
    for condition in conditions:
        name = group.get(condition.subject) or group.get(condition.object)
        found.setdefault(name, []).append(condition)
    return [tuple(branch) for branch in found.values() if branch]


def bound(condition: Edge, bindings: Mapping[str, str]) -> Edge:
    return Edge(bindings[condition.subject], condition.predicate, bindings[condition.object])


def generalise(paths: Sequence[ExamplePath], pinned: Collection[str] = ()) -> QueryPattern:
    """The pattern of these paths. No path through a `pinned` entity is folded into another."""
    paths = _folded(_merged(paths), pinned)
    names: dict[tuple[str, int], str] = {}
    example: Bindings = {}
    chains, conditions = [], []
    for place, path in enumerate(paths):
        inner = (
            names.setdefault((entity, place if path.apart else -1), f"?via{len(names) + 1}")
            for entity in path.nodes[1:-1]
        )
        chain = (SOURCE, *inner, TARGET)
        name = dict(zip(path.nodes, chain, strict=True))
        example |= zip(chain, path.nodes, strict=True)
        chains.append(chain)
        conditions += [bound(fact, name) for link in path.links for fact in link]
    return QueryPattern(
        conditions=tuple(dict.fromkeys(conditions)),
        routes=tuple(dict.fromkeys(chains)),
        example=example,
    )


def _merged(paths: Sequence[ExamplePath]) -> list[ExamplePath]:
    """Paths over the same entities as one. On each link, the facts that recur most lead."""
    uses = Counter(role for path in paths for role in _roles(path))
    links: dict[tuple[tuple[str, ...], int], list[dict[Edge, int]]] = {}
    for place, path in enumerate(paths):
        key = (path.nodes, place if path.apart else -1)
        merged = links.setdefault(key, [{} for _ in path.links])
        for role, fact in _roles(path).items():
            merged[role[1]][fact] = -uses[role]
    return [
        paths[0]._replace(
            nodes=nodes,
            links=[sorted(link, key=link.__getitem__) for link in merged],
            apart=place >= 0,
        )
        for (nodes, place), merged in links.items()
    ]


def _folded(paths: Sequence[ExamplePath], pinned: Collection[str]) -> list[ExamplePath]:
    """Without paths that another implies: a second film of the same kind asks nothing new."""
    uses = Counter(entity for path in paths if not path.apart for entity in path.nodes[1:-1])

    def implied(path: ExamplePath, by: ExamplePath) -> bool:
        alone = all(e not in pinned and (path.apart or uses[e] == 1) for e in path.nodes[1:-1])
        return alone and _roles(path).keys() <= _roles(by).keys()

    kept: list[ExamplePath] = []
    for path in paths:
        if not any(implied(path, by=other) for other in kept):
            weaker = [place for place, other in enumerate(kept) if implied(other, by=path)]
            kept = [other for place, other in enumerate(kept) if place not in weaker]
            kept.insert(weaker[0] if weaker else len(kept), path)
    return kept


def _roles(path: ExamplePath) -> dict[tuple[int, int, Role], Edge]:
    """Each fact by the length of the path, its place on it, and its role."""

    def role(fact: Edge, start: str) -> Role:
        return Role(fact.predicate, fact.subject != start and fact.predicate not in path.undirected)

    return {
        (len(path.links), hop, role(fact, path.nodes[hop])): fact
        for hop, link in enumerate(path.links)
        for fact in link
    }
