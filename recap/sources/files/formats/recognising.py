"""Telling a format by its content. Whatever is not told here is RDF or a table."""

import re
from contextlib import suppress
from typing import Any

from recap.errors import FileError
from recap.sources.files.documents import Document
from recap.sources.files.formats.json_layouts import (
    EDGE_LISTS,
    NODE_LISTS,
    WRAPPERS,
    ends_of,
    is_cytoscape_element,
)
from recap.sources.files.formats.json_stream import JsonStream
from recap.sources.files.formats.known import Format
from recap.sources.files.formats.unread import (
    SEVERAL_GRAPHS,
    Unread,
    unread_by_text,
    unread_in_binary,
    unread_in_json,
)
from recap.sources.files.sniffing import encoding_of

_XML_ROOT = re.compile(
    r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*+)?>)*+<(?:[\w.-]++:)?([\w.-]++)([^>]*+)",
    re.DOTALL,
)
_GML = re.compile(r'(?:\s++|#.*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\w.+-]++))*+graph\s*+\[')
_GEDCOM = re.compile(r"\s*+0 ++HEAD\b")
_OBO = re.compile(
    r"(?:\s++|!.*+)*+format-version:[ \t]*+(?:GO_)?1\.\d"
    r"|(?:\s++|!.*+|[\w-]++:.*+)*+\[(?:Term|Typedef|Instance)\]"
)
_OWN_CSV = re.compile(
    r'"?(rank|number|row|kind|predicate|entity|source|status)"?[,;].*'
    r'[,;]"?complete"?[,;]"?warnings"?([,;]"?(facts|graph|error|options)"?)*\n'
)
_STARTS = {_GEDCOM: Format.GEDCOM, _OBO: Format.OBO, _GML: Format.GML, _OWN_CSV: Format.OWN_CSV}
_GRAPH_KEY = re.compile(r'<key id="\w+" for="graph" attr.name="(\w+)"')
_JSON = re.compile(r'[\s\x1e]*+(?:\[\s*+)?\{\s*+"')
_OUTLINED = 1 << 22
"""Characters of JSON. Its first lists have shown what it is by then."""
_SAMPLES = 3


def recognise(document: Document, head: bytes) -> Format | Unread | None:
    if head.startswith(b"PAR1"):
        return Format.PARQUET
    if unread := unread_in_binary(head):
        return unread
    text = head.decode(encoding_of(document, head) or "utf-8", errors="replace")
    if root := _XML_ROOT.match(text):
        if root[1] == "graphml" and {*_GRAPH_KEY.findall(text)} >= {"complete", "warnings"}:
            return Format.OWN_GRAPHML
        read = {"graphml": Format.GRAPHML, "gexf": Format.GEXF}.get(root[1].lower())
        return read or unread_by_text(f"<{root[1]}{root[2]}>")
    if _JSON.match(text):
        return _of_json(*_outline(document))
    text = text.replace("\r", "\n")
    for pattern, form in _STARTS.items():
        if pattern.match(text):
            return form
    return unread_by_text(text)


def _outline(document: Document) -> tuple[dict[str, Any], bool]:
    """(the first object with only the start of each list, whether it is one of several)."""
    stream = JsonStream(document)
    first: dict[str, Any] = {}
    listed = False
    with suppress(FileError, _Enough):  # What is broken is for its reader to report.
        if listed := stream.peek() == "[":
            next(stream.items())
        _fill(first, stream, 0)
        listed = listed or stream.peek() == "{"
    return first, listed


class _Enough(Exception):
    pass


def _fill(outline: dict[str, Any], stream: JsonStream, depth: int) -> None:
    for key in stream.keys():  # noqa: SIM118
        outline[key] = None
        if not depth and (key == "@context" or _is_own(outline)):
            raise _Enough
        if stream.peek() == "{" and depth < 2:
            outline[key] = {}
            _fill(outline[key], stream, depth + 1)
        elif stream.peek() == "[":
            outline[key] = []
            _sample(outline[key], stream, depth)
        else:
            outline[key] = stream.value()
        if stream.position > _OUTLINED:
            raise _Enough


def _sample(members: list[Any], stream: JsonStream, depth: int) -> None:
    for _ in stream.items():
        if not members and stream.peek() == "{" and not depth:  # It may be a whole graph.
            members.append({})
            _fill(members[0], stream, depth + 1)
        elif len(members) < _SAMPLES:
            members.append(stream.value())
        else:
            stream.value()
        if stream.position > _OUTLINED:
            raise _Enough


def _of_json(top: dict[str, Any], listed: bool) -> Format | Unread | None:
    if unread := unread_in_json(top):
        return unread
    if any(key.startswith("@") for key in top):
        return None
    if _is_own(top):
        return Format.OWN_JSON
    if top.get("type") == "bundle" or any(map(_is_stix, (top, _first(top, "objects")))):
        return Format.STIX
    if any({"id", "schema"} <= each.keys() for each in (top, _first(top, "results"))):
        return Format.FOLLOW_THE_MONEY
    inner = [top[key] for key in WRAPPERS if isinstance(top.get(key), dict)]
    for holder in (_first(top, "graphs"), top, *inner):
        if holder.keys() & {*NODE_LISTS, *EDGE_LISTS} or isinstance(holder.get("elements"), list):
            return _of_lists(holder, top) if not listed else None
    if "data" in top and listed:
        return Format.CYTOSCAPE_LIST
    is_node = "id" in top and top.keys() & {"labels", "category", "name", "label"}
    if ends_of(top) or (is_node and listed):
        return Format.RECORDS
    return Format.JSON_TABLE if listed and len(top) > 1 else None


def _of_lists(holder: dict[str, Any], top: dict[str, Any]) -> Format | Unread:
    node, edge = _first(holder, *NODE_LISTS, "elements"), _first(holder, *EDGE_LISTS)
    obo_node = "lbl" in node or str(node.get("type")) in ("CLASS", "PROPERTY", "INDIVIDUAL")
    if "pred" in edge or (obo_node and not edge):
        return Format.OBO_GRAPHS
    if "graphs" in top:
        of_obo = "nodes" in holder and node.keys() <= {"id", "meta"} and not edge
        return Format.OBO_GRAPHS if of_obo else SEVERAL_GRAPHS
    if "elements" in top or any(map(is_cytoscape_element, (node, edge))):
        return Format.CYTOSCAPE
    is_kgx = {"subject", "predicate"} <= edge.keys() or "biolink:" in str(node.get("category"))
    return Format.KGX if is_kgx else Format.NODE_LINK


def _first(outline: dict[str, Any], *keys: str) -> dict[str, Any]:
    """The first member of the first of these lists."""
    lists = (outline[key] for key in keys if isinstance(outline.get(key), list))
    return next((each for members in lists for each in members if isinstance(each, dict)), {})


def _is_own(top: dict[str, Any]) -> bool:
    """Whether RECAP wrote it as an answer."""
    return isinstance(top.get("complete"), bool) and isinstance(top.get("warnings"), list)


def _is_stix(record: dict[str, Any]) -> bool:
    return str(record.get("id")).startswith(f"{record.get('type')}--")
