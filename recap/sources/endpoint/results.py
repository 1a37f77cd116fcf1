"""SPARQL's JSON results as rows, also when they are cut or not quite valid."""

import json
import re
from typing import Any
from urllib.parse import quote

import msgspec

from recap.model.facts import Literal, Term
from recap.sources.base import Row
from recap.sources.sparql import escaped_iri, is_iri, is_language, term
from recap.vocabulary import RDF, XSD

UNNAMED = "_:"
"""A blank node or a quoted triple in `?x` is kept as `_:x`, where nobody takes it for an IRI."""

_PARTS = ("subject", "predicate", "object")
_UNTYPED = (XSD + "string", RDF + "langString")


def bindings_in(body: bytes) -> tuple[list[dict[str, Any]], bool]:
    """The rows of a JSON result, and whether it was intact. A cut one yields its whole rows."""
    try:
        bindings = msgspec.json.decode(body)["results"]["bindings"]
        return [binding for binding in bindings if isinstance(binding, dict)], True
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    # Virtuoso writes characters beyond the basic plane as \UXXXXXXXX, which is not JSON.
    text = re.sub(
        r"\\\\|\\U(000[0-9A-Fa-f]{5})",
        lambda escape: chr(int(escape[1], 16)) if escape[1] else escape[0],
        body.decode("utf-8-sig", errors="replace"),
    )
    opening = re.search(r'"bindings"\s*:\s*\[', text)
    if not opening:
        return [], False
    decoder, separator = json.JSONDecoder(strict=False), re.compile(r"[\s,]*")
    rows, position = [], opening.end()
    while (gap := separator.match(text, position)) and text.startswith("{", gap.end()):
        try:
            row, position = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError):
            break
        rows.append(row)
    return rows, re.fullmatch(r"\s*\]\s*\}\s*\}\s*", text[position:]) is not None


def row_of(binding: dict[str, Any]) -> Row:
    row: Row = {}
    for name, cell in binding.items():
        if (value := _term(cell)) is not None:
            row[name] = value
        elif isinstance(cell, dict) and "value" in cell:
            row[UNNAMED + name] = _written(cell)
    return row


def _written(cell: Any) -> str:
    """Any term in N-Triples syntax."""
    if (value := _term(cell)) is not None:
        return term(value if not isinstance(value, str) or is_iri(value) else escaped_iri(value))
    inner = cell.get("value") if isinstance(cell, dict) else None
    if isinstance(inner, dict) and all(part in inner for part in _PARTS):
        return f"<<( {' '.join(_written(inner[part]) for part in _PARTS)} )>>"
    return "_:" + quote(str(inner), safe="", errors="replace")


def _term(cell: Any) -> Term | None:
    if not isinstance(cell, dict) or not isinstance(value := cell.get("value"), str):
        return None
    if not value.isascii():
        value = value.encode(errors="replace").decode()
    kind = cell.get("type")
    if kind == "uri":
        return None if value.startswith("nodeID://") else value
    if kind in ("literal", "typed-literal"):
        datatype = str(cell.get("datatype", ""))
        language = str(cell.get("xml:lang", "")).lower().replace("_", "-")
        # Lenient stores hold tags and datatypes that no later query or export could write.
        if language and not is_language(language):
            language = "und"
        if datatype and not is_iri(datatype):
            datatype = escaped_iri(datatype)
        return Literal(value, language, "" if datatype in _UNTYPED else datatype)
    return None
