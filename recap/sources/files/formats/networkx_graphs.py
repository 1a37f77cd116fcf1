"""A networkx graph, as nodes and edges."""

from collections import Counter
from typing import Any

from recap.sources.files.formats.direction import Direction
from recap.sources.files.formats.elements import Taker


def read(graph: Any, elements: Taker) -> None:
    ids = {node: _text(node) for node in graph}
    # 1 and "1" are two nodes, though they read alike.
    uses, seen = Counter(ids.values()), Counter[str]()
    for node, text in ids.items():
        if uses[text] > 1 or not text:
            seen[text] += 1
            ids[node] = f"{text} ({seen[text]})"
    for node, values in graph.nodes(data=True):
        elements.node(ids[node], _named(values))
    direction = Direction.FORWARD if graph.is_directed() else Direction.BOTH
    keys = {"keys": True} if graph.is_multigraph() else {}
    for source, target, *key, values in graph.edges(data=True, **keys):
        # Many programs key parallel edges by their relation.
        worded = key and isinstance(key[0], str) and not any(map(str.isdigit, key[0]))
        last_resort = key[0] if worded else ""
        elements.edge(ids[source], ids[target], _named(values), direction, last_resort=last_resort)


def _text(node: object) -> str:
    return " ".join(str(node).split())


def _named(values: dict[Any, Any]) -> dict[str, Any]:
    return {str(key): value for key, value in values.items()}
