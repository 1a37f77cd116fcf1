"""GraphML, as yEd, Gephi, Cytoscape, Neo4j, TinkerPop, igraph and networkx write it.

networkx's own reader refuses mixed directions and undeclared keys, and overlooks yEd's arrowheads.
"""

import html
import json
import re
from contextlib import suppress
from xml.etree.ElementTree import Element

from recap.sources.files.documents import Document
from recap.sources.files.formats.direction import Direction, drawn, stated
from recap.sources.files.formats.elements import INSIDE, Taker, Values
from recap.sources.files.formats.xml_stream import elements_of

_TAG = re.compile(r"<[^<>]*>")
_BREAK = re.compile(r"(?i)</?(br|p|div|td|tr|li|hr)\b[^<>]*>")


def read(document: Document, elements: Taker) -> None:
    keys, hyperedges = _Keys(), 0
    for element, around in elements_of(document, ("key", "node", "edge", "hyperedge")):
        if element.tag == "key":
            keys.declare(element)
        elif not (around and around[-1].tag == "graph"):
            continue
        elif element.tag == "node":
            _node(element, around, keys.values(element), elements)
        elif element.tag == "edge":
            _edge(element, around, keys.values(element), elements)
        else:
            hyperedges += 1
            own = f"hyperedge {element.get('id') or hyperedges}"
            elements.node(own, keys.values(element))
            for end in element.iter("endpoint"):
                elements.edge(end.get("node", ""), own, {}, Direction.FORWARD, "takes part in")


class _Keys:
    def __init__(self) -> None:
        self._names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, Values] = {"node": {}, "edge": {}, "hyperedge": {}}

    def declare(self, key: Element) -> None:
        id_ = key.get("id", "")
        name = "graphics" if key.get("yfiles.type") else key.get("attr.name") or id_
        for kind, defaults in self._defaults.items():
            if key.get("for", "all") in (kind, "all"):
                self._names[kind, id_] = name
                if default := key.findtext("default", "").strip():
                    defaults[name] = default

    def values(self, element: Element) -> Values:
        values = dict(self._defaults[element.tag])
        for data in element.findall("data"):
            key = data.get("key", "")
            values[self._names.get((element.tag, key), key)] = _value(data.text or "")
        return values


def _value(text: str) -> object:
    if text.startswith('["') and text.count("[") == 1 and "{" not in text:  # Neo4j's lists.
        with suppress(ValueError):
            return json.loads(text)
    return text


def _node(node: Element, around: list[Element], values: Values, elements: Taker) -> None:
    labels = node.get("labels") or values.get("labels") or values.get("TYPE")
    if isinstance(labels, str) and labels.startswith(":"):  # Neo4j's types, as ":Person:Actor".
        values.pop("TYPE", None)
        values["labels"] = labels.split(":")
    id_ = node.get("id", "")
    elements.node(id_, values, _drawn_text(node, "NodeLabel"))
    if len(around) > 1 and around[-2].tag == "node":
        elements.edge(id_, around[-2].get("id", ""), {}, Direction.FORWARD, INSIDE)


def _edge(edge: Element, around: list[Element], values: Values, elements: Taker) -> None:
    direction = stated(edge.get("directed") or around[-1].get("edgedefault"), Direction.UNSTATED)
    if (arrows := edge.find("data/*/Arrows")) is not None:
        direction = drawn(arrows.get("source", "none"), arrows.get("target", "none"))
    # Neo4j and TinkerPop keep the relation apart from the edge's properties.
    relation = edge.get("label") or str(values.pop("labelE", ""))
    values = {key: value for key, value in values.items() if not relation or value != relation}
    if label := _drawn_text(edge, "EdgeLabel"):
        values.setdefault("label", label)
    elements.edge(edge.get("source", ""), edge.get("target", ""), values, direction, relation)


def _drawn_text(element: Element, tag: str) -> str:
    """yEd's label. A group has a second one, for when it is closed."""
    texts = (_plain(label.text or "") for label in element.iterfind(f"data//{tag}"))
    return next(filter(None, texts), "")


def _plain(text: str) -> str:
    if text.lstrip()[:6].lower() == "<html>":
        text = html.unescape(_TAG.sub("", _BREAK.sub(" ", text)))
    return " ".join(text.split())
