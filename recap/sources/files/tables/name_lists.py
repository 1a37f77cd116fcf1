"""Names for bare ids in JSON: `{"P26": "spouse"}`, or `{"P26": {"label": "spouse"}}`."""

import codecs
import re

import msgspec

from recap.sources.files.documents import Document
from recap.sources.files.tables.sheets import Frame
from recap.sources.property_graph import columns_of
from recap.sources.property_graph.headings import holds_names

_Value = str | int | float | bool | list[str] | None
_START = re.compile(
    rb"""\s*\{\s*"(?!(?:id|type|name|schema|format_version|graph|data)")[^"@][^"]*"\s*:\s*
    (?:"|\{\s*"(?:label|name|title|description|wiki)"\s*:\s*")""",
    re.VERBOSE,
)


def name_list(document: Document, head: bytes) -> Frame | None:
    """None if the document is something else."""
    if not _START.match(head.removeprefix(codecs.BOM_UTF8)) or b'"@context"' in head:
        return None
    raw = b"".join(document.chunks()).removeprefix(codecs.BOM_UTF8)
    try:
        entries = msgspec.json.decode(raw, type=dict[str, str | dict[str, _Value]])
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        return None
    records = [{"name": own} if isinstance(own, str) else own for own in entries.values()]
    columns = columns_of(records)
    if any(key.startswith("@") for key in entries) or not holds_names(list(columns)):
        return None
    columns.pop("id", None)
    frame = Frame(document.name, document.short_name, "JSON", {"id": list(entries), **columns})
    frame.optional = True
    return frame
