"""GML, which networkx parses once it is spelt as networkx expects."""

import re
from typing import Any

import networkx as nx

from recap.sources.files.documents import Document
from recap.sources.files.formats.direction import Direction, drawn, stated
from recap.sources.files.formats.elements import INSIDE, Elements
from recap.sources.files.formats.stating import text_of
from recap.sources.files.formats.text import lines_of, text_in
from recap.sources.limits import check_nesting

_TOKEN = re.compile(r'"[^"]*+"|#.*+|[\[\]]|[^\s\[\]"]++')
_PLAIN = re.compile(r"[A-Za-z]\w*+|[+-]?\d{1,18}", re.ASCII)
_FAULTS = (nx.NetworkXError, TypeError, ValueError, AttributeError, LookupError, RecursionError)


def read(document: Document, elements: Elements) -> None:
    text = _Respelt(document)
    lines = text.lines()
    try:
        graph = nx.parse_gml(lines, label="id")
    except _FAULTS as error:
        problem = str(error).splitlines()[0][:200] if isinstance(error, nx.NetworkXError) else ""
        raise document.error(
            f"the GML is broken: {problem or 'a graph, a node or an edge is not as it must be'}",
            "Correct it, or export it again.",
        ) from None
    for id_, values in graph.nodes(data=True):
        label = text_of(values.pop("label", ""))
        if group := text_of(values.pop("gid", "")):
            elements.edge(str(id_), group, {}, Direction.FORWARD, INSIDE)
        elements.node(str(id_), values, label)
    usual = stated(text.directed, Direction.BOTH)
    by_yed = "hierarchic" in graph.graph
    for source, target, values in graph.edges(data=True):
        direction = stated(values.pop("directed", None), usual)
        if by_yed and isinstance(graphics := values.get("graphics"), dict):
            direction = _by_arrows(graphics)
        values.pop("id", None)
        elements.edge(str(source), str(target), values, direction)


def _by_arrows(graphics: dict[str, Any]) -> Direction:
    older = {"first": (1, 0), "last": (0, 1), "both": (1, 1)}.get(
        str(graphics.get("arrow")), (0, 0)
    )
    source, target = (
        str(graphics.get(key, "standard" if has_arrow else "none"))
        for key, has_arrow in zip(("sourceArrow", "targetArrow"), older, strict=True)
    )
    return drawn(source, target)


class _Respelt:
    """networkx misreads 1e-05, and refuses parallel edges unless the file announces them."""

    def __init__(self, document: Document) -> None:
        self.directed = ""
        """What the file says. networkx is told that it is, so that no edge is turned round."""
        self._document = document
        self._depth = 0
        self._last = ""

    def lines(self) -> list[str]:
        lines: list[str] = []
        for number, line in lines_of(self._document):
            lines += [""] * (number - len(lines) - 1) + [text_in(line)]
        return _TOKEN.sub(self._token, "\n".join(lines)).split("\n")

    def _token(self, found: re.Match[str]) -> str:
        token, last = found[0], self._last
        if token.startswith("#"):
            return ""
        self._last = token
        if token in "[]":
            self._depth += 1 if token == "[" else -1
            check_nesting(self._document.name, self._depth, self._document.limits)
            opens_graph = (last, token, self._depth) == ("graph", "[", 1)
            return "[ directed 1 multigraph 1" if opens_graph else token
        if last == "directed" and self._depth == 1:
            self.directed = token
        if token.startswith('"'):
            return token.replace("\n", "&#10;")
        if token in ("NaN", "NAN", "Inf", "INF"):
            return '""'
        if _PLAIN.fullmatch(token):
            return token
        return f'"{token.replace(".E", "E")}"'
