"""The formats that have a reader here."""

from enum import Enum, auto
from typing import NamedTuple


class Yield(Enum):
    """What a reader gives, which decides how it is called."""

    TRIPLES = auto()
    """`read(documents, intake)`, with all the documents of its format at once."""
    ELEMENTS = auto()
    """`read(document, elements)`"""
    COLUMNS = auto()
    """`read(document)`, which returns those of a table."""


class Reader(NamedTuple):
    title: str
    module: str
    yields: Yield
    function: str = "read"


class Format(Enum):
    GRAPHML = Reader("GraphML", "graphml", Yield.ELEMENTS)
    GEXF = Reader("GEXF", "gexf", Yield.ELEMENTS)
    GML = Reader("GML", "gml", Yield.ELEMENTS)
    NODE_LINK = Reader("node-link JSON", "node_link", Yield.ELEMENTS)
    CYTOSCAPE = Reader("Cytoscape JSON", "node_link", Yield.ELEMENTS)
    CYTOSCAPE_LIST = Reader("Cytoscape JSON", "node_link", Yield.ELEMENTS, "read_records")
    KGX = Reader("KGX JSON", "node_link", Yield.ELEMENTS)
    RECORDS = Reader("JSON records", "node_link", Yield.ELEMENTS, "read_records")
    JSON_TABLE = Reader("JSON table", "node_link", Yield.COLUMNS, "read_table")
    OBO = Reader("OBO", "obo", Yield.TRIPLES)
    OBO_GRAPHS = Reader("OBO Graphs JSON", "obo_graphs", Yield.TRIPLES)
    STIX = Reader("STIX", "stix", Yield.TRIPLES)
    FOLLOW_THE_MONEY = Reader("FollowTheMoney", "followthemoney", Yield.TRIPLES)
    GEDCOM = Reader("GEDCOM", "gedcom", Yield.TRIPLES)
    OWN_JSON = Reader("RECAP's JSON", "exported", Yield.TRIPLES)
    OWN_CSV = Reader("RECAP's CSV", "exported", Yield.TRIPLES, "read_csv")
    OWN_GRAPHML = Reader("RECAP's GraphML", "exported", Yield.TRIPLES, "read_graphml")
    PARQUET = Reader("Parquet", "columnar", Yield.COLUMNS, "of_parquet")


EXTENSIONS = (
    *("graphml", "graphmlz", "gexf", "gml", "cyjs", "jsonl", "ndjson", "ijson", "ftm"),
    *("obo", "ged", "gedcom", "parquet", "pq"),
)
"""Those that count in a folder or an archive, beside json and xml."""
