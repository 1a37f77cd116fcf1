"""Formats that RECAP knows by sight but does not read, and what to do about each."""

import re
from typing import Any, NamedTuple


class Unread(NamedTuple):
    name: str
    remedy: str


_GRAPHML = "Export it as GraphML."
_IN_GEPHI = "Open it in Gephi, and export it as GraphML."
_TURTLE = "Save it as Turtle or RDF/XML, with Protégé or ROBOT."
_TABLE = "Export its tables as CSV."
_NEO4J = "Export the graph with APOC, as GraphML, JSON or CSV."

SEVERAL_GRAPHS = Unread("a list of graphs in JSON", 'Put each in a file of its own, under "graph".')

_BINARY = {
    rb"SQLite format 3\0": Unread("an SQLite database", _TABLE),
    rb".{8}DUCK[\0-\xff]\0": Unread("a DuckDB database", _TABLE),
    rb"\0\x01\0\0Standard (Jet|ACE) DB": Unread("an Access database", _TABLE),
    rb"\$HDT[\x01-\x05]": Unread("HDT", "Turn it into N-Triples with hdt2rdf."),
    rb"ARROW1\0|FEA1\0": Unread("an Arrow or Feather file", "Save it as Parquet or CSV."),
    rb"Obj\x01": Unread("an Avro file", "Save it as Parquet or CSV."),
    rb"\x89HDF\r\n": Unread("an HDF5 file", _TABLE),
    rb"\x80[\x02-\x05][\x95c(}\]]": Unread(
        "a Python pickle", "If you trust it, load it in Python and pass the graph to open_graph."
    ),
    rb"RD[AX][23]\n|X\n\0\0\0[\x02\x03]": Unread("R data", "Write it as GraphML or CSV from R."),
    rb"%PDF-": Unread("a PDF document", "Give the data behind it as a table."),
    rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a": Unread("a picture", "Give the graph that it shows."),
    rb"\xe2\x9b\xbe gt": Unread("graph-tool's own format", _GRAPHML),
}
_COMMENTS = r"(?:\s++|(?://|\#|%).*+|/\*[\s\S]*?\*/)*+"
_TEXTS = {
    r"<Ontology\s[^>]*(owl#|ontologyIRI)": Unread("OWL/XML", _TURTLE),
    r"<(?i:trix)[\s>]": Unread("TriX", "Save it as TriG or N-Quads."),
    r"<graph\s[^>]*(?i:xgmml)": Unread("XGMML", "In Cytoscape, export it as Cytoscape.js JSON."),
    r"<gxl[\s>]": Unread("GXL", _GRAPHML),
    r"<(mxfile|mxGraphModel)[\s>]": Unread("a drawio diagram", "List its links in a table."),
    r"<STIX_Package[\s>]": Unread("STIX 1", "Turn it into STIX 2 with stix2-elevator."),
    r"<database\s[^>]*gramps": Unread("Gramps XML", "Export it as GEDCOM."),
    r"<gedcomx[\s>]": Unread("GEDCOM X", "Export it as GEDCOM 5.5 or 7."),
    r"<sparql\s[^>]*sparql-results": Unread("a SPARQL result", "Ask for CSV, or use CONSTRUCT."),
    r"<FeatureCollection[\s>]": Unread("Geography Markup Language", "List its links in a table."),
    r"<svg[\s>]": Unread("a picture", "Give the graph that it shows."),
    _COMMENTS
    + r'(?i:(strict\s+)?(di)?graph)\s*+("[^"]*+"|[\w.]*+)\s*+\{(?!\s*+(<|\w*:\w))': Unread(
        "Graphviz DOT", "Turn it into GML with gv2gml."
    ),
    _COMMENTS + r"\*(?i:vertices\s+\d|network\s)": Unread("Pajek", _IN_GEPHI),
    _COMMENTS + r"(?i:nodedef>)": Unread("GDF", _IN_GEPHI),
    _COMMENTS + r"(?i:dl[\s,]+n[rm]?\s*=)": Unread("UCINET DL", _IN_GEPHI),
    _COMMENTS + r"(?i:\*node data)": Unread("VNA", _IN_GEPHI),
    _COMMENTS + r'\(tlp\s+"': Unread("Tulip", _IN_GEPHI),
    r"%%MatrixMarket": Unread("Matrix Market", "List its links in a table."),
    _COMMENTS + r"(Prefix\s*\(\s*[\w.-]*:\s*=|Ontology\s*\(\s*<)": Unread(
        "OWL functional syntax", _TURTLE
    ),
    _COMMENTS + r"(Prefix:\s+[\w.-]*:\s*<|Ontology:\s*<)": Unread("OWL Manchester syntax", _TURTLE),
    _COMMENTS + r"(:begin\s|(CREATE|MERGE)\s*\(\w*\s*[:{)]|CREATE CONSTRAINT\s)": Unread(
        "a Cypher script", _NEO4J
    ),
    _COMMENTS + r"(graph|flowchart) (TD|TB|BT|LR|RL);?\n": Unread(
        "a Mermaid diagram", "List its links in a table."
    ),
}
_JSON = {
    "head results": Unread("a SPARQL result", "Ask for CSV, or use CONSTRUCT."),
    "nodes adjacency": Unread("networkx's adjacency JSON", "Write it with node_link_data."),
    "numberVerification": Unread("Cytoscape's CX", "Export it as Cytoscape.js JSON."),
    "CXVersion": Unread("Cytoscape's CX2", "Export it as Cytoscape.js JSON."),
    "persons relationships": Unread("GEDCOM X", "Export it as GEDCOM 5.5 or 7."),
    "id claims": Unread("Wikibase JSON", "Use the Turtle or N-Triples of the same items."),
    "statementId recordType": Unread("BODS", "Turn it into FollowTheMoney, or into CSV."),
    "statementID statementType": Unread("BODS", "Turn it into FollowTheMoney, or into CSV."),
}
_GRAPHSON = Unread("GraphSON", "In Gremlin, write it as GraphML.")


def unread_in_binary(head: bytes) -> Unread | None:
    return next((found for mark, found in _BINARY.items() if re.match(mark, head, re.DOTALL)), None)


def unread_by_text(text: str) -> Unread | None:
    return next((found for start, found in _TEXTS.items() if re.match(start, text)), None)


def unread_in_json(top: dict[str, Any]) -> Unread | None:
    """By the keys of the first object."""
    if top.get("format") == "recap-work":
        return Unread("saved RECAP work", "Show or load it, or export its answer as Turtle.")
    if top.get("type") == "FeatureCollection" and "@context" not in top:
        return Unread("GeoJSON", "List its links in a table.")
    typed_id = isinstance(top.get("id"), dict) and "@value" in top["id"]
    if top.get("@type") == "tinker:graph" or typed_id or top.keys() & {"outE", "inE"}:
        return _GRAPHSON
    return next((found for keys, found in _JSON.items() if top.keys() >= {*keys.split()}), None)
