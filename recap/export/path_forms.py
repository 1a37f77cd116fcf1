"""A path in the forms that several reports share: arrows, JSON, SPARQL, a picture."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from recap.export.diagram.model import Diagram, diagram_of
from recap.model.facts import Edge, Literal
from recap.model.paths import Path
from recap.model.text import counted, listed
from recap.sources.sparql import is_iri, term
from recap.wording.words import Words

MOST_NODES = 40
MOST_LINKS = 90
"""A picture with more cannot be read."""


def arrows(path: Path, label: Callable[[str], str]) -> str:
    """Such as "Fritz Lang <-director- M -writer-> Thea von Harbou"."""
    hops = (
        f" <-{label(predicate)}- {label(end)}"
        if inverse
        else f" -{label(predicate)}-> {label(end)}"
        for _, predicate, end, inverse in path.steps
    )
    return label(path.steps[0].start) + "".join(hops)


def path_data(path: Path) -> dict[str, Any]:
    data: dict[str, Any] = {"edges": path.edges}
    if path.origins:
        data["nodes"] = path.nodes
        data["graphs"] = [sorted({origin.graph for origin in held}) for held in path.origins]
    return data


def graphs_of(path: Path) -> str:
    """In a union, the graphs that hold each fact of the path, hop by hop."""
    hops = [" + ".join(sorted({origin.graph for origin in held})) for held in path.origins]
    return hops[0] if len(set(hops)) == 1 else ", then ".join(hops)


def path_query(path: Path) -> str:
    """SPARQL for every path with this one's ends and pattern; this path is one of its answers."""
    names = [f"?via{place}" for place in range(len(path) + 1)]
    lines = []
    for place, (step, edge) in enumerate(zip(path.steps, path.edges, strict=True)):
        start, end = (edge.object, edge.subject) if step.inverse else (edge.subject, edge.object)
        near = term(start) if place == 0 else names[place]
        far = term(end) if place == len(path) - 1 else names[place + 1]
        subject, value = (far, near) if step.inverse else (near, far)
        if is_iri(edge.predicate):
            lines.append(f"  {subject} {term(edge.predicate)} {value} .\n")
        else:  # A lenient store holds it, but a query can only match its text.
            test = f"FILTER(STR(?p{place}) = {term(Literal(edge.predicate))})"
            lines.append(f"  {subject} ?p{place} {value} . {test}\n")
    return f"SELECT DISTINCT * WHERE {{\n{''.join(lines)}}}\n"


def paths_diagram(
    paths: Iterable[tuple[Path, Iterable[Edge]]],
    ends: Sequence[str],
    words: Words,
    kinds: Mapping[str, str],
) -> tuple[Diagram, int]:
    """As many of the first paths, each with its facts, as can be read; and how many that is."""
    edges: list[Edge] = []
    chains: list[tuple[str, ...]] = []
    nodes: set[str] = set(ends)
    links: set[frozenset[str]] = set()
    for path, facts in paths:
        nodes.update(path.nodes)
        links.update(frozenset((step.start, step.end)) for step in path.steps)
        if chains and (len(nodes) > MOST_NODES or len(links) > MOST_LINKS or len(chains) >= 400):
            break
        edges += words.distinct(facts)
        chains.append(path.nodes)
    names = {node: words.kind_name(kinds[node]) for node in nodes if node in kinds}
    return diagram_of(edges, ends=ends, label=words.label, kinds=names, chains=chains), len(chains)


def left_out(drawn: int, total: int) -> str:
    if drawn >= total:
        return ""
    return f"Too large to draw: this shows the first {drawn:,} of {counted(total, 'path')}."


def no_path(names: Sequence[str], k: int, complete: bool) -> str:
    if not complete:
        return "The search was cut short before it found a path. There may still be one."
    return f"No path of at most {counted(k, 'link')} joins {listed(names)}."
