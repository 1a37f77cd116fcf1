"""Nodes and edges in JSON: networkx, d3, Cytoscape, vis.js, graphology, KGX and Neo4j."""

import json
from collections.abc import Iterator
from typing import Any

from recap.errors import FileError
from recap.model.text import listed, printable
from recap.sources.files.documents import Document
from recap.sources.files.formats.direction import Direction, stated
from recap.sources.files.formats.elements import INSIDE, Elements
from recap.sources.files.formats.json_layouts import (
    EDGE_LISTS,
    NODE_LISTS,
    WRAPPERS,
    ends_of,
    is_cytoscape_element,
)
from recap.sources.files.formats.json_stream import JsonStream, Record, records_of
from recap.sources.files.formats.stating import text_of
from recap.sources.files.skipped import Skipped
from recap.sources.property_graph import Column, columns_of

_HOLDERS = ("data", "attributes", "properties", "metadata")
_MOST_KEYS = 500
_IDS = ("id", "key", "_id", "name")


def read(document: Document, elements: Elements) -> None:
    """From one object that holds the lists."""
    survey = _Survey(document)
    nodes = 0
    for key, record in _members(JsonStream(document)):
        if key == "edge":
            _edge(record, survey.direction, elements, survey.by_place)
        elif key == "node":
            _node(record, elements, str(nodes))
            nodes += 1


def read_table(document: Document) -> list[tuple[str, Column]]:
    """From a list of records whose keys say nothing: a table, with those as its headings."""
    skipped, records, headings = Skipped(document, "record", ""), [], set[str]()
    for number, record in records_of(document, skipped):
        if skipped.count or not isinstance(record, dict):
            break
        records.append({key: _cell(value) for key, value in record.items()})
        headings.update(record)
        if len(headings) > _MOST_KEYS:
            problem = f"its records have more than {_MOST_KEYS} different keys"
            raise document.error(problem, "Remove those that are not needed.", number)
    else:
        if not skipped.count:
            return list(columns_of(records).items())
    raise document.error("one of its records is no JSON object", "Correct it, or export it again.")


def _cell(value: object) -> object:
    return _end(value) if isinstance(value, dict) else value


def read_records(document: Document, elements: Elements) -> None:
    """From a list of nodes and edges, or one on each line."""
    skipped = elements.part.skipped
    for number, record in records_of(document, skipped):
        if not isinstance(record, dict):
            skipped.add(number, "it is neither a node nor an edge")
            skipped.give_up_if_hopeless(number - skipped.count)
        elif ends_of(record):
            _edge(record, Direction.UNSTATED, elements, [])
        else:
            _node(record, elements, "")


class _Survey:
    """What may come last in the file, and yet decides how its edges are read."""

    def __init__(self, document: Document) -> None:
        self.direction = Direction.UNSTATED
        ids: list[str] = []
        ends: set[str] = set()
        numbered, odd = True, Skipped(document, "record", "Export it again.")
        for key, value in _members(JsonStream(document)):
            if key == "directed":
                self.direction = stated(value, self.direction)
            elif key == "node":
                ids.append(_id(_flat(value)) or str(len(ids)))
            elif key == "edge":
                own = [_flat(value).get(end) for end in ends_of(value) or ()]
                numbered &= all(type(end) is int for end in own)
                ends.update(map(_end, own) if numbered else ())
            if value == {}:
                odd.add(None, "a node or an edge is empty, or is no object")
                odd.give_up_if_hopeless(0)
        # d3 points at a node by its place in the list, even where nodes have ids.
        places = numbered and all(end.isdecimal() and int(end) < len(ids) for end in ends)
        self.by_place = ids if places and not ends.issubset(ids) else []


def _members(stream: JsonStream, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """("node" or "edge", its record), and ("directed", what the file says of that)."""
    for key in stream.keys():  # noqa: SIM118
        opening = stream.peek()
        if key in (*NODE_LISTS, *EDGE_LISTS, "elements") and opening == "[":
            for value in stream.values():
                record = value if isinstance(value, dict) else _bare(key, value)
                is_edge = key in EDGE_LISTS or (key == "elements" and ends_of(record))
                yield "edge" if is_edge else "node", record
        elif key in NODE_LISTS and opening == "{":
            for id_ in stream.keys():  # noqa: SIM118
                value = stream.value()
                yield "node", {"id": id_} | (value if isinstance(value, dict) else {})
        elif key in WRAPPERS and opening == "{" and depth < 2:
            yield from _members(stream, depth + 1)
        elif key == "directed":
            yield key, stream.value()
        elif key == "options" and opening == "{":
            yield "directed", stream.value().get("type")
    if not depth:
        stream.end()


def _bare(key: str, value: object) -> Record:
    """A node may be just its name, and an edge just its two ends."""
    if key not in EDGE_LISTS:
        return {"id": value} if text_of(value) else {}
    is_pair = isinstance(value, list) and len(value) == 2
    return dict(zip(("source", "target"), value, strict=True)) if is_pair else {}  # type: ignore[call-overload]


def _flat(record: Record) -> Record:
    """With the properties that some layouts keep in an object of their own."""
    inner = [record[key] for key in _HOLDERS if isinstance(record.get(key), dict)]
    if not inner:
        return dict(record)
    if is_cytoscape_element(record):  # The rest is Cytoscape's own.
        return dict(inner[0])
    outer = {key: value for key, value in record.items() if key not in _HOLDERS}
    if outer.get("type") in ("node", "relationship"):
        del outer["type"]
    # A property named as the layout's own key, such as an edge's "source", must not replace it.
    own = {key: value for each in inner for key, value in each.items()}
    return {f"{key} " if key in outer else key: value for key, value in own.items()} | outer


def _id(node: Record) -> str:
    if "identifier" in node and "kind" in node and "id" not in node:  # Hetionet's.
        return _end([node["kind"], node["identifier"]])
    return next(filter(None, (_end(node[key]) for key in _IDS if key in node)), "")


def _end(value: object) -> str:
    if isinstance(value, dict):  # d3 puts the node itself in the place of its id.
        return text_of(next((value[key] for key in (*_IDS, "index") if key in value), ""))
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list) else text_of(value)


def _node(record: Record, elements: Elements, place: str) -> None:
    values = _flat(record)
    id_ = _id(values) or place
    for key in ("id", "key", "_id", "index"):
        values.pop(key, None)
    if (
        "value" in values and text_of(values["value"]) == id_
    ):  # networkx repeats the id for Cytoscape.
        del values["value"]
    if "data" in record and (group := text_of(values.pop("parent", ""))):
        elements.edge(id_, group, {}, Direction.FORWARD, INSIDE)
    elements.node(id_, values)


def _edge(record: Record, usual: Direction, elements: Elements, by_place: list[str]) -> None:
    values = _flat(record)
    ends = [values.pop(key, None) for key in ends_of(record) or ("source", "target")]
    if record and not elements.edges and ends == [None, None]:
        keys = listed([f"'{printable(key[:40])}'" for key in list(values)[:12]])
        raise FileError(
            f"{elements.part.name}: its first edge has the keys {keys}, which do not tell its two "
            "ends. Call those source and target, or save the edges as a table."
        )
    source, target = (by_place[end] if by_place and end is not None else _end(end) for end in ends)
    direction = stated(values.pop("directed", None), usual)
    if values.pop("undirected", None) is True:
        direction = Direction.BOTH
    if arrows := text_of(values.pop("arrows", "")):  # vis.js
        heads = {(True, False): Direction.BACKWARD, (False, True): Direction.FORWARD}
        direction = heads.get(("from" in arrows, "to" in arrows), Direction.BOTH)
    # KGX has a `relation` too, which is only the code that its source used.
    naming = "label" if record.get("type") == "relationship" else "predicate"
    relation = text_of(values.pop(naming, ""))
    if "interaction" in values and "SUID" in values:  # Cytoscape calls an edge "A (pp) B".
        values.pop("name", None)
    for key in ("id", "key", "index"):
        values.pop(key, None)
    elements.edge(source, target, values, direction, relation)
