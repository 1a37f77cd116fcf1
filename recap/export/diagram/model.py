"""What a picture shows, apart from where and how it is drawn."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType

from recap.model.facts import Edge


@dataclass(frozen=True)
class Node:
    """`kind` names its type, `end` marks an entity asked about, `variable` a query variable."""

    id: str
    label: str
    kind: str = ""
    end: bool = False
    variable: bool = False


@dataclass(frozen=True)
class Fact:
    """`forward` if it points from its link's source to its target. A `remark` tells its dates."""

    predicate: str
    label: str
    forward: bool
    remark: str = ""

    @property
    def text(self) -> str:
        return f"{self.label} ({self.remark})" if self.remark else self.label


@dataclass(frozen=True)
class Link:
    """All the facts between one pair of nodes. A `dropped` link is drawn dashed and muted."""

    source: str
    target: str
    facts: tuple[Fact, ...]
    dropped: bool = False


@dataclass(frozen=True)
class Diagram:
    """`chains` holds the node ids of each path, best first. Files print the `caption` too."""

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    chains: tuple[tuple[str, ...], ...] = ()
    caption: str = ""


def diagram_of(
    edges: Iterable[Edge],
    *,
    ends: Sequence[str],
    label: Callable[[str], str],
    kinds: Mapping[str, str] = MappingProxyType({}),
    chains: Iterable[Sequence[str]] = (),
    variables: Collection[str] = (),
    remark: Callable[[Edge], str] = lambda edge: "",
) -> Diagram:
    """A diagram of `edges`, with the ends first among its nodes even if no edge touches them.

    Parallel facts share a link, on which those that would read the same are shown once.
    """
    ids = dict.fromkeys(ends)
    facts: dict[tuple[str, str], dict[tuple[str, bool], Fact]] = {}
    for subject, predicate, object_ in edges:
        ids.update({subject: None, object_: None})
        forward = subject == object_ or (object_, subject) not in facts
        pair = (subject, object_) if forward else (object_, subject)
        fact = Fact(predicate, label(predicate), forward, remark(Edge(subject, predicate, object_)))
        facts.setdefault(pair, {}).setdefault((fact.text, forward), fact)
    return Diagram(
        tuple(
            Node(id_, label(id_), kinds.get(id_, ""), id_ in ends, id_ in variables) for id_ in ids
        ),
        tuple(Link(*pair, tuple(shared.values())) for pair, shared in facts.items()),
        tuple(tuple(chain) for chain in chains),
    )


def merged(diagram: Diagram, more: Diagram) -> Diagram:
    """`diagram` with the nodes, links, parallel facts and chains that only `more` has."""
    nodes = {node.id: node for node in diagram.nodes}
    nodes |= {node.id: node for node in more.nodes if node.id not in nodes}
    links = {frozenset((link.source, link.target)): link for link in diagram.links}
    for link in more.links:
        old = links.setdefault(pair := frozenset((link.source, link.target)), link)
        same_way, told = old.source == link.source, {(f.label, f.forward) for f in old.facts}
        turned = (replace(fact, forward=fact.forward == same_way) for fact in link.facts)
        if new := [fact for fact in turned if (fact.label, fact.forward) not in told]:
            links[pair] = replace(old, facts=(*old.facts, *new))
    chains = tuple(dict.fromkeys(diagram.chains + more.chains))
    return Diagram(tuple(nodes.values()), tuple(links.values()), chains)


def edges_of(diagram: Diagram) -> Iterator[Edge]:
    """The facts drawn between two entities. A link of a variable is no fact."""
    entities = {node.id for node in diagram.nodes if not node.variable}
    for link in diagram.links:
        for fact in link.facts if {link.source, link.target} <= entities else ():
            start, end = (link.source, link.target) if fact.forward else (link.target, link.source)
            yield Edge(start, fact.predicate, end)
