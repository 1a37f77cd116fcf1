"""GEXF 1.1 to 1.3, as Gephi writes it. networkx's own reader refuses mixed directions."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from recap.sources.files.documents import Document
from recap.sources.files.formats.direction import Direction, stated
from recap.sources.files.formats.elements import INSIDE, Elements, Values
from recap.sources.files.formats.xml_stream import elements_of

_TIMES = {
    "start": "start",
    "startopen": "start",
    "end": "end",
    "endopen": "end",
    "timestamp": "date",
}
_UNENDING = ("infinity", "-infinity", "inf", "-inf")


def read(document: Document, elements: Elements) -> None:
    attributes = _Attributes()
    for element, around in elements_of(document, ("attribute", "node", "edge")):
        if element.tag == "attribute":
            attributes.declare(element, around[-1].get("class", "node") if around else "")
        elif element.tag == "node":
            _node(element, around, attributes.values(element), elements)
        else:
            _edge(element, around, attributes.values(element), elements)


class _Attributes:
    def __init__(self) -> None:
        self._titles: dict[tuple[str, str], str] = {}
        self._lists: set[tuple[str, str]] = set()
        self._defaults: dict[str, Values] = defaultdict(dict)

    def declare(self, attribute: Element, kind: str) -> None:
        key = kind, attribute.get("id", "")
        self._titles[key] = title = attribute.get("title") or key[1]
        if attribute.get("type", "").startswith("list"):
            self._lists.add(key)
        if default := attribute.findtext("default", "").strip():
            self._defaults[kind][title] = default

    def values(self, element: Element) -> Values:
        """One that changes over time has all its values."""
        found: dict[str, list[str]] = defaultdict(list)
        for each in element.iterfind("attvalues/attvalue"):
            key, text = (element.tag, each.get("for") or each.get("id", "")), each.get("value", "")
            own = _members(text) if key in self._lists else [text]
            found[self._titles.get(key, key[1])] += own
        return self._defaults[element.tag] | found


def _members(text: str) -> list[str]:
    bracketed = text.startswith("[") and text.endswith("]")
    return text[1:-1].split(",") if bracketed else text.split("|")


def _node(node: Element, around: list[Element], values: Values, elements: Elements) -> None:
    id_ = node.get("id", "")
    elements.node(id_, _times(node) | values, node.get("label", ""))
    groups = [node.get("pid"), *(parent.get("for") for parent in node.iterfind("parents/parent"))]
    groups += [outer.get("id") for outer in around[-2:-1] if outer.tag == "node"]
    for group in filter(None, groups):
        elements.edge(id_, group, {}, Direction.FORWARD, INSIDE)


def _edge(edge: Element, around: list[Element], values: Values, elements: Elements) -> None:
    usual = next((outer.get("defaultedgetype") for outer in around if outer.tag == "graph"), None)
    direction = stated(edge.get("type"), stated(usual, Direction.BOTH))
    own = {key: edge.get(key) for key in ("label", "weight") if edge.get(key)}
    if kind := edge.get("kind"):
        own["relation"] = kind
    if (named := edge.get("type")) and stated(named, Direction.UNSTATED) is Direction.UNSTATED:
        own["type"] = named  # networkx writes an attribute of that name here.
    for span in edge.findall("spells/spell") or edge.findall("slices/slice") or [edge]:
        ends = edge.get("source", ""), edge.get("target", "")
        elements.edge(*ends, own | values | _times(span), direction)


def _times(element: Element) -> Values:
    """Gephi writes the year 2007 as 2007.0."""
    return {
        word: text.removesuffix(".0")
        for key, word in _TIMES.items()
        if (text := element.get(key)) and text.lower() not in _UNENDING
    }
