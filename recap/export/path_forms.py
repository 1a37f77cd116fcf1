"""A path in the forms that several reports share: arrows, JSON, SPARQL, a picture."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from recap.export.diagram.model import Diagram, diagram_of
from recap.export.fact_forms import with_remark
from recap.model.answer import Answer
from recap.model.facts import Edge, Literal
from recap.model.ledger import affirmed
from recap.model.paths import Path
from recap.model.text import counted, listed
from recap.sources.sparql import is_iri, term
from recap.wording.words import Words

MOST_NODES = 40
MOST_LINKS = 90
"""A picture with more cannot be read."""


def arrows(path: Path, words: Words) -> str:
    """Such as "Fritz Lang <-director- M -writer-> Thea von Harbou"."""
    label, remarked = words.label, words.ledger.qualified or words.scope.marks_undated
    parts = [label(path.steps[0].start)]
    for step in path.steps:
        text = label(step.predicate)
        text = with_remark(text, words.remark(step.edge)) if remarked else text
        parts += [f"<-{text}-" if step.inverse else f"-{text}->", label(step.end)]
    return " ".join(parts)


def path_data(path: Path, words: Words) -> dict[str, Any]:
    data: dict[str, Any] = {"edges": path.edges}
    if words.ledger.qualified and (concurrent := held_together(path, words)) is not None:
        data["concurrent"] = concurrent
    if words.scope.marks_undated:
        facts = (affirmed(words.facts(step.edge)) for step in path.steps)
        data["undated"] = [not any(fact.period.dated for fact in own) for own in facts]
    if path.origins:
        data["nodes"] = path.nodes
        data["graphs"] = [sorted({origin.graph for origin in held}) for held in path.origins]
    return data


def held_together(path: Path, words: Words) -> bool | None:
    return words.ledger.concurrent([step.edge for step in path.steps])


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
    parallel: dict[frozenset[str], dict[Edge, None]] = defaultdict(dict)
    chains: list[tuple[str, ...]] = []
    nodes: set[str] = set(ends)
    links: set[frozenset[str]] = set()
    for path, facts in paths:
        nodes.update(path.nodes)
        links.update(frozenset((step.start, step.end)) for step in path.steps)
        if chains and (len(nodes) > MOST_NODES or len(links) > MOST_LINKS or len(chains) >= 400):
            break
        facts = list(facts)
        edges += words.distinct(facts)
        for fact in facts if words.ledger.qualified else ():
            parallel[frozenset(fact[::2])][fact] = None
        chains.append(path.nodes)
    names = {node: words.kind_name(kinds[node]) for node in nodes if node in kinds}
    words.ledger.read(fact for link in parallel.values() for fact in link)
    remark = cache(lambda edge: words.remark(edge, parallel[frozenset(edge[::2])]))
    drawn = diagram_of(
        edges, ends=ends, label=words.label, kinds=names, chains=chains, remark=remark
    )
    return drawn, len(chains)


def left_out(drawn: int, total: int) -> str:
    if drawn >= total:
        return ""
    return f"Too large to draw: this shows the first {drawn:,} of {counted(total, 'path')}."


def no_path(answer: Answer, entities: Sequence[str], k: int) -> str:
    if not answer.complete:
        return "The search was cut short before it found a path. There may still be one."
    names = listed([answer.label(entity) for entity in entities])
    longer = " Nor does any longer one." if answer.left_out.unreachable else ""
    return f"No path of at most {counted(k, 'link')} joins {names}{among(answer)}.{longer}"


def among(answer: Answer) -> str:
    """For a sentence that there is nothing, where the user has ruled out some of what there is."""
    scope = answer.scope
    timed = scope.during or scope.dated_only or scope.concurrent
    narrowed = answer.left_out.narrowed or answer.narrowing.require
    return " under these conditions" if timed or narrowed else ""
