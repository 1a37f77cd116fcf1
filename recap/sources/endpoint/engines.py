"""The SPARQL engines that RECAP knows: how to recognise each, and how to tell it a time limit."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias
from urllib.parse import urlsplit

from recap.sources.endpoint.exchange import Response

_BLAZEGRAPH_LIMIT = "X-BIGDATA-MAX-QUERY-MILLIS"
DEFAULT_GRAPH, NAMED_GRAPH, UNION_GRAPH = (
    "default-graph-uri",
    "named-graph-uri",
    "union-default-graph",
)

Dataset: TypeAlias = tuple[tuple[str, str], ...]
"""The parameters of a request that choose its graphs."""


def graphs_as_dataset(graphs: Sequence[str]) -> Dataset:
    """Several graphs keep their names, so that evidence can give them."""
    keys = (DEFAULT_GRAPH, NAMED_GRAPH) if len(graphs) > 1 else (DEFAULT_GRAPH,)
    return tuple((key, graph) for key in keys for graph in graphs)


@dataclass(frozen=True)
class Engine:
    """The patterns are regular expressions, and an empty one matches nothing."""

    title: str
    in_headers: str = ""
    in_errors: str = ""
    in_address: str = ""
    limit: str = ""
    """The value of its `timeout` parameter, if it has one."""
    stops_silently: bool = False
    """At the limit it may send what it has, as if that were all."""
    keeps_labels: bool = False
    """A blank node has the same label in every reply."""
    mixes_unions: bool = False
    """It sends the rows of a UNION's branches in any order."""
    has_union: bool = False
    """Its default graph is always the union of all graphs."""
    all_graphs: Dataset = ()
    """If not, how to ask for that."""

    def limit_parameters(self, seconds: float) -> dict[str, str]:
        if not self.limit:
            return {}
        whole = math.ceil(seconds)
        return {"timeout": self.limit.format(seconds=whole, milliseconds=1000 * whole)}

    def limit_headers(self, seconds: float) -> dict[str, str]:
        """Nothing in Blazegraph's good answers gives it away, and others ignore its header."""
        if self in (UNKNOWN, ENGINES["blazegraph"]):
            return {_BLAZEGRAPH_LIMIT: str(1000 * math.ceil(seconds))}
        return {}

    @property
    def takes_limit(self) -> bool:
        return bool(self.limit) or self is ENGINES["blazegraph"]


UNKNOWN = Engine("an engine that RECAP does not recognise")
ENGINES = {
    "virtuoso": Engine(
        "Virtuoso",
        keeps_labels=True,
        in_headers=r"server: virtuoso|x-sql-state:|x-sparql-(maxrows|default-graph):",
        in_errors=r"^Virtuoso \w{5} Error",
        limit="{milliseconds}",
        stops_silently=True,
        has_union=True,
    ),
    "blazegraph": Engine(
        "Blazegraph",
        keeps_labels=True,
        in_errors=r"^SPARQL-QUERY: queryStr=|\sat com\.bigdata\.",
        in_address=r"/(bigdata|blazegraph)/",
        mixes_unions=True,
        has_union=True,
    ),
    "qlever": Engine(
        "QLever", in_errors=r'^\s*\{\s*"exception":', limit="{seconds}s", has_union=True
    ),
    "jena": Engine(
        "Jena Fuseki",
        in_headers=r"server: apache jena|fuseki-request-id:",
        limit="{seconds}",
        all_graphs=(
            (DEFAULT_GRAPH, "urn:x-arq:UnionGraph"),
            (DEFAULT_GRAPH, "urn:x-arq:DefaultGraph"),
        ),
    ),
    "rdf4j": Engine(
        "RDF4J or GraphDB",
        in_headers=r"server: (graphdb|rdf4j)",
        in_errors=r"^MALFORMED QUERY:|org\.eclipse\.rdf4j",
        in_address=r"/repositories/[^/]+/?$",
        limit="{seconds}",
        stops_silently=True,
        has_union=True,
    ),
    "oxigraph": Engine(
        "Oxigraph",
        in_headers=r"server: oxigraph",
        keeps_labels=True,
        all_graphs=((UNION_GRAPH, ""),),
    ),
    "neptune": Engine("Amazon Neptune", in_errors=r'"detailedMessage"', has_union=True),
}


def name_by_address(url: str) -> str:
    """The engine that such addresses are usual for, or ""."""
    path = urlsplit(url).path
    return next((name for name, e in ENGINES.items() if _has(e.in_address, path)), "")


def name_by_response(response: Response) -> str:
    """The engine that `response` gives away, or ""."""
    headers = "\n".join(f"{name}: {value}" for name, value in response.headers.items()).lower()
    error = response.body[:20_000].decode(errors="replace") if response.status >= 400 else ""
    for name, engine in ENGINES.items():
        if _has(engine.in_headers, headers) or _has(engine.in_errors, error):
            return name
    return ""


def _has(pattern: str, text: str) -> bool:
    return bool(pattern and re.search(pattern, text))
