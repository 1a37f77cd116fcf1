"""Which layer, counted from the left, each node belongs in."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from itertools import combinations
from statistics import fmean
from typing import TypeAlias

from recap.export.diagram.model import Diagram

Neighbours: TypeAlias = dict[str, list[str]]


def neighbours_of(diagram: Diagram) -> Neighbours:
    neighbours: Neighbours = {node.id: [] for node in diagram.nodes}
    for link in diagram.links:
        if link.source != link.target:
            neighbours[link.source].append(link.target)
            neighbours[link.target].append(link.source)
    return neighbours


def steps_from(starts: Iterable[str], neighbours: Neighbours) -> dict[str, int]:
    """The number of links to each node within reach, nearest first."""
    steps = dict.fromkeys(starts, 0)
    queue = deque(steps)
    while queue:
        node = queue.popleft()
        for other in neighbours[node]:
            if other not in steps:
                steps[other] = steps[node] + 1
                queue.append(other)
    return steps


def poles_of(diagram: Diagram, neighbours: Neighbours) -> list[str]:
    """The ends that go left and right: of more than two, those farthest apart."""
    ends = [node.id for node in diagram.nodes if node.end]
    if len(ends) <= 2:
        return ends or [diagram.nodes[0].id]
    steps = {end: steps_from([end], neighbours) for end in ends}
    return list(max(combinations(ends, 2), key=lambda pair: steps[pair[0]].get(pair[1], 0)))


def layers_of(diagram: Diagram, neighbours: Neighbours, poles: list[str]) -> dict[str, int]:
    """The first pole is in layer 0. What hangs off it may be in layers below 0."""
    layers = steps_from(poles[:1], neighbours)
    if len(poles) == 2 and poles[1] in layers:
        layers = _between(poles, _core(layers, neighbours, poles), diagram.chains)
        _hang_branches(layers, neighbours, poles)
    elif len(poles) == 2:
        right = steps_from(poles[1:], neighbours)
        last = max(layers.values()) + max(right.values()) + 1
        layers |= {node: last - steps for node, steps in right.items()}
    for node in neighbours:
        if node not in layers:
            crowd = Counter(layers.values())
            first = min(sorted(crowd), key=crowd.__getitem__)
            layers |= {n: first + steps for n, steps in steps_from([node], neighbours).items()}
    return layers


def _core(nodes: Iterable[str], neighbours: Neighbours, poles: list[str]) -> Neighbours:
    """`nodes` without the branches that lead nowhere."""
    core = {node: list(neighbours[node]) for node in nodes}
    leaves = [node for node in core if len(core[node]) == 1 and node not in poles]
    for leaf in leaves:
        for parent in core.pop(leaf):
            core[parent].remove(leaf)
            if len(core[parent]) == 1 and parent not in poles:
                leaves.append(parent)
    return core


def _between(
    poles: list[str], core: Neighbours, chains: Iterable[tuple[str, ...]]
) -> dict[str, int]:
    """Layers by how far along its chains a node is or, without one, by distance to the poles."""
    left, right = (steps_from([pole], core) for pole in poles)
    shares = defaultdict(list)
    last = left[poles[1]]
    for chain in chains:
        if chain and [chain[0], chain[-1]] in (poles, poles[::-1]):
            last = max(last, len(chain) - 1)
            for step, node in enumerate(chain if chain[0] == poles[0] else chain[::-1]):
                shares[node].append(step / (len(chain) - 1))
    for node in core:
        if node not in shares:
            last = max(last, left[node] + right[node])
            shares[node].append(left[node] / (left[node] + right[node]))
    layers = {poles[0]: 0, poles[1]: last}
    for node in core:
        if node not in poles:
            place = fmean(shares[node]) * last
            choices = {min(max(int(place + 0.5 + lean), 1), last - 1) for lean in (-0.2, 0.2)}
            # A link within a layer is the hardest to read, so a close call avoids one.
            beside = Counter(layers.get(other) for other in core[node])
            layers[node] = min(sorted(choices), key=lambda at: (beside[at], abs(at - place)))
    return layers


def _hang_branches(layers: dict[str, int], neighbours: Neighbours, poles: list[str]) -> None:
    """Branches grow outwards from a pole, and elsewhere to the emptier side."""
    crowd = Counter(layers.values())
    heading = {poles[0]: -1, poles[1]: 1}
    queue = list(layers)
    for parent in queue:
        for child in neighbours[parent]:
            if child not in layers:
                at = layers[parent]
                heading[child] = heading.get(parent, 1 if crowd[at + 1] <= crowd[at - 1] else -1)
                layers[child] = at + heading[child]
                crowd[layers[child]] += 1
                queue.append(child)
