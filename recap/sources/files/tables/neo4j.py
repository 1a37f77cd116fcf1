"""Headings that carry a type: Neo4j's bulk import and APOC export, and Gremlin's bulk load."""

import json
import re
from contextlib import suppress

from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.property_graph.columns import Column, Value

_TYPED = re.compile(
    r"""(?P<name>.*?):(?P<type>id|start_id|end_id|type|label|ignore
        |string|char|int|integer|long|short|byte|float|double|bool|boolean|point|duration
        |date|datetime|time|localtime|localdatetime)
    (?:\((?P<space>[^()]*)\))?(?P<array>\[\])?(?:\{(?P<options>.*)\})?""",
    re.IGNORECASE | re.VERBOSE,
)
_NEO4J = {"id": "id", "start_id": "source", "end_id": "target", "type": "relation"}
_NEO4J |= {"label": "type", "ignore": "ignore"}
_APOC = {"_id": "id", "_labels": "type", "_start": "source", "_end": "target", "_type": "relation"}
_SPACES = {"id": "space", "source": "source_table", "target": "target_table"}
_LONGEST = 500


def recognise(layout: Layout) -> None:
    typed = [_TYPED.fullmatch(h) if len(h) < _LONGEST else None for h in layout.headings]
    kinds = {found["type"].lower() for found in typed if found}
    plain = set(layout.headings)
    if {"_start", "_end"} <= plain or {"_id", "_labels"} <= plain:
        _apoc(layout)
    elif "~id" in plain or {"~from", "~to"} <= plain:
        _gremlin(layout)
    elif kinds & {"id", "start_id", "end_id"}:
        _neo4j(layout, typed)
    else:
        return
    for at, found in enumerate(typed):
        if found:
            layout.headings[at] = found["name"] or layout.headings[at]
            if found["array"]:
                layout.lists[at] = ";|"


def with_arrays(column: Column) -> Column:
    """APOC writes them as JSON."""

    def members(value: Value) -> object:
        if isinstance(value, str) and value[:1] == "[" and "[" not in value[1:]:
            with suppress(ValueError, RecursionError):
                return json.loads(value)
        return value

    if not any(text.startswith("[") for text in column.texts()):
        return column
    return Column.coded(map(members, column.values), column.codes)


def unquoted(column: Column, quote: str) -> Column:
    """BioCypher writes single quotes for the import, and Neo4j Browser quotes each text twice."""
    texts = column.texts()
    if all(len(text) > 1 and text[0] == text[-1] == quote for text in texts):
        return column.mapped(lambda text: str(text)[1:-1].replace(2 * quote, quote))
    return column


def _neo4j(layout: Layout, typed: list[re.Match[str] | None]) -> None:
    layout.name, layout.dialect = "Neo4j", Dialect.NEO4J
    of_edges = any(found and found["type"].lower() == "start_id" for found in typed)
    for at, found in enumerate(typed):
        if not found or not (use := _NEO4J.get(found["type"].lower())) or at in layout.uses:
            continue
        if use == "ignore":
            layout.uses[at] = use
        elif use == "id" and (of_edges or layout.has_edges):
            layout.take("edge_id", [at])
        elif use == "id" and layout.column("id") is not None and not layout.chosen:
            layout.uses[at] = "id_part"
        else:
            layout.take(use, [at])
        if found["space"] and layout.uses.get(at) in _SPACES:
            layout.constants.setdefault(_SPACES[use], found["space"])
        if use == "type":
            layout.lists[at] = ";|"
        if label := re.search(r"label\s*:\s*(\w+)", found["options"] or ""):
            layout.constants.setdefault("also_type", label[1])


def _apoc(layout: Layout) -> None:
    layout.name, layout.dialect = "APOC", Dialect.APOC
    for at, heading in enumerate(layout.headings):
        if heading in _APOC:
            layout.take(_APOC[heading], [at])
        if heading == "_labels":
            layout.lists[at] = ":"


def _gremlin(layout: Layout) -> None:
    layout.name, layout.dialect = "Gremlin", Dialect.GREMLIN
    of_edges = "~from" in layout.headings or "~to" in layout.headings
    uses = {"~from": "source", "~to": "target", "~id": "edge_id", "~label": "relation"}
    for at, heading in enumerate(layout.headings):
        if use := (uses if of_edges else {"~id": "id", "~label": "type"}).get(heading):
            layout.take(use, [at])
            if use == "type":
                layout.lists[at] = ";"
