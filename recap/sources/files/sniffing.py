"""Telling a document's syntax from how it starts. Its extension only settles doubts."""

import codecs
import re
from enum import StrEnum

import pyoxigraph as ox

from recap.sources.decoding import marked_encoding
from recap.sources.files.documents import Document
from recap.sources.files.tables.finding import looks_like_table
from recap.sources.workbooks import MAGIC as WORKBOOK


class Syntax(StrEnum):
    LINES = "N-Triples"
    TURTLE = "Turtle"
    TURTLE_OR_LINES = "Turtle that starts as N-Triples"
    XML = "RDF/XML"
    JSON = "JSON-LD"
    TABLE = "table"


EXTENSIONS = {
    extension: syntax
    for syntax, extensions in {
        Syntax.LINES: "nt nq ntriples nquads",
        Syntax.TURTLE: "ttl turtle trig n3",
        Syntax.XML: "rdf rdfs owl xml",
        Syntax.JSON: "jsonld json",
        Syntax.TABLE: "csv tsv tab xlsx sif",
    }.items()
    for extension in extensions.split()
}
FORMATS = (
    "RDF (such as Turtle), a table (CSV, xlsx or Parquet), GraphML, GEXF, GML, nodes and edges in "
    "JSON, OBO, STIX, FollowTheMoney or GEDCOM"
)

_SAMPLE_LINES = 200
_OTHER_ARCHIVE = re.compile(rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]", re.DOTALL)
_HTML = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>])", re.IGNORECASE)
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|rdf:RDF|[\w.:-]+\s+[\w.:-]+\s*=)")
_JSON = re.compile(r'\s*(\[\s*)*(\{\s*["}]|\[\s*\]\s*\Z)')
_DIRECTIVE = re.compile(r"(?im)^[ \t]*+(@?prefix\s+[^\s:]*:\s*<|@?base\s*<)")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")


def encoding_of(document: Document, head: bytes) -> str | None:
    """None for UTF-8."""
    declared = _XML_ENCODING.match(head)
    if not declared:
        return marked_encoding(head)
    name = declared[1].decode()
    try:
        b"<".decode(name, errors="ignore")  # Refuses codecs that are not for text.
    except LookupError:
        raise document.error(f"the encoding {name} is unknown", "Save it as UTF-8.", 1) from None
    # A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    return None if codecs.lookup(name).name.startswith("utf") else name


def syntax_of(document: Document, head: bytes) -> Syntax:
    if head.startswith(WORKBOOK):
        return Syntax.TABLE
    if _OTHER_ARCHIVE.match(head):
        raise document.error("only gz, bz2, xz and zip archives can be read", "Unpack it first.")
    text = head.decode(encoding_of(document, head) or "utf-8", errors="replace")
    if _HTML.match(text):
        raise document.error("this is a web page, not a graph", "Download the raw file instead.")
    for pattern, syntax in ((_XML, Syntax.XML), (_JSON, Syntax.JSON)):
        if pattern.match(text):
            return syntax
    lines = [line for line in re.split("[\r\n]+", text) if line.strip()[:1] not in ("", "#")]
    if _DIRECTIVE.search("\n".join(lines[:_SAMPLE_LINES])):
        return Syntax.TURTLE
    found = _by_lines(document, lines[:_SAMPLE_LINES])
    if found is None:
        raise document.error("no graph was found in it", f"Give {FORMATS}.", 1 if lines else None)
    return found


def _by_lines(document: Document, lines: list[str]) -> Syntax | None:
    stated = EXTENSIONS.get(document.extension)
    # Deep nesting is for the readers to refuse; it must not reach a parser here.
    lines = [line[:10_000] for line in lines if line.count("<<") < 50]
    quads = [quad for line in lines for quad in _first_quad(line, ox.RdfFormat.N_QUADS)]
    if any(not isinstance(quad.graph_name, ox.DefaultGraph) for quad in quads):
        return Syntax.LINES
    sample = "\n".join(lines)
    if len(quads) < len(lines) and _is_turtle(sample):
        return Syntax.TURTLE
    if quads and stated is not Syntax.TURTLE:
        return Syntax.LINES
    if quads:
        return Syntax.TURTLE_OR_LINES if len(quads) > _SAMPLE_LINES // 2 else Syntax.TURTLE
    if stated is Syntax.TABLE or looks_like_table(document, sample, headerless=stated is None):
        return Syntax.TABLE
    return stated


def _first_quad(text: str, syntax: ox.RdfFormat) -> list[ox.Quad]:
    try:
        return list(ox.parse(text, syntax, lenient=True))[:1]
    except SyntaxError:
        return []


def _is_turtle(sample: str) -> bool:
    """Whether it is good Turtle up to its last line, where the sample may cut it."""
    if sample.count("<<") > 1000:
        return False
    parser, triples = ox.parse(sample, ox.RdfFormat.TRIG, base_iri="a:/"), 0
    try:
        for _ in parser:
            triples += 1
    except SyntaxError as error:
        return triples > _SAMPLE_LINES // 4 and (error.lineno or 0) > sample.count("\n")
    return triples > 0
