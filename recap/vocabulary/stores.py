"""The graphs and predicates that SPARQL engines bring along."""

import re

VIRTUOSO_GRAPH = "http://www.openlinksw.com/schemas/virtrdf#"
"""Every Virtuoso has it."""
VIRTUOSO_NAMES = "http://www.openlinksw.com/"
"""How the IRIs start with which it describes itself."""
VIRTUOSO_TEXT = "bif:contains"
BLAZEGRAPH_TEXT = "http://www.bigdata.com/rdf/search#"
JENA_TEXT = "http://jena.apache.org/text#query"
GRAPHDB_TEXT = "http://www.ontotext.com/fts"
RDF4J_TEXT = "http://www.openrdf.org/contrib/lucenesail#"

_SYSTEM_GRAPH = re.compile(
    r"https?://(www\.openlinksw\.com/|www\.w3\.org/|local[^/]*/(sparql|DAV))"
    r"|urn:(core|activitystreams)"
)


def is_system_graph(graph: str) -> bool:
    return _SYSTEM_GRAPH.match(graph) is not None
