"""An rdflib graph or dataset, as its triples."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import pyoxigraph as ox
import rdflib
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID

from recap.run import Run
from recap.sources.collector import Collector
from recap.sources.files.skipped import Skipped
from recap.sources.files.statements import BASE

_BATCH = 5_000


class _Named(NamedTuple):
    name: str


def read(graph: rdflib.Graph, name: str, collector: Collector, run: Run) -> Skipped:
    skipped = Skipped(_Named(name), "triple", "Correct those IRIs or values.")
    term = lru_cache(maxsize=100_000)(_term)
    quads = _quads(graph)
    while batch := list(islice(quads, _BATCH)):
        good = []
        for quad in batch:
            try:
                good.append(ox.Quad(*map(term, quad)))
            except (ValueError, TypeError) as error:
                skipped.add(None, f"{error} in {' '.join(map(str, quad[:3]))[:200]}")
        collector.add(good)
        run.check()
    return skipped


def prefixes_of(graph: rdflib.Graph) -> dict[str, str]:
    """Those that were bound on purpose. rdflib's own `schema:` is not the one that RECAP knows."""
    usual = set(rdflib.Graph().namespaces())
    return {prefix: str(iri) for prefix, iri in graph.namespaces() if (prefix, iri) not in usual}


def _quads(graph: rdflib.Graph) -> Iterator[tuple[Any, ...]]:
    if not isinstance(graph, rdflib.ConjunctiveGraph | rdflib.Dataset):
        yield from graph
        return
    for *triple, context in graph.quads((None, None, None, None)):
        name = getattr(context, "identifier", context)
        named = isinstance(name, rdflib.URIRef) and name != DATASET_DEFAULT_GRAPH_ID
        # What was parsed from a file is put in a graph named by that file's path.
        yield (*triple, name) if named and not str(name).startswith("file:") else tuple(triple)


def _term(term: object) -> Any:
    if isinstance(term, rdflib.Literal):
        datatype = ox.NamedNode(term.datatype) if term.datatype and not term.language else None
        return ox.Literal(str(term), datatype=datatype, language=term.language or None)
    if isinstance(term, rdflib.BNode):
        return ox.BlankNode("b" + term.encode().hex())
    if not isinstance(term, rdflib.URIRef):
        raise TypeError("a formula or a variable")
    return ox.NamedNode(str(term) if ":" in term else BASE + str(term))
