"""The layouts that a header gives away."""

import re
from collections.abc import Mapping, Sequence

from recap.sources.files.tables import kgtk, neo4j
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.property_graph.columns import Column
from recap.sources.property_graph.headings import find, holds_names, key

PAIRS = (
    *(("source", "target"), ("subject", "object"), ("from", "to"), ("head", "tail")),
    *(("src", "dst"), ("start", "end"), ("start id", "end id"), ("node1", "node2")),
    *(("entity1", "entity2"), ("s", "o")),
)
"""Any source among these goes with any target."""
_MORE_PAIRS = (
    *(("node id start", "node id end"), ("participant a", "participant b"), ("id1", "id2")),
    *(("source", "destination"), ("source", "dest"), ("src", "dest"), ("src", "tgt")),
    *(("origin", "destination"), ("vertex 1", "vertex 2"), ("node a", "node b")),
    ("from node id", "to node id"),
)
_ENDINGS = ("", " id", " node", " node id", " entity", " key", " name", " label")
_ENDS = [
    *((a + end, b + end) for end in _ENDINGS for a, b in (*PAIRS, *_MORE_PAIRS)),
    *((source, target) for source, _ in PAIRS for _, target in PAIRS),
]
_RELATION = ("relation", "relationship", "predicate", "property", "rel", "edge", "link")
_MAYBE_RELATION = (
    *("relation type", "edge type", "interaction", "label", "type", "p", "rel type"),
    *("relationship type", "link type", "interaction type", "metaedge", "edge label"),
    *("label e", "relation id", "relation name", "kind", "verb"),
)
_DIRECTIONS = ("", "directed", "undirected", "mixed", "mutual")
IDS = ("id", "node id", "identifier", "entity id", "vertex id", "curie", "iri", "uri", "key", "uid")
_TYPES = ("type", "kind", "category", "class")
_YEAR = re.compile(r"(1[5-9]|20)\d\d")


def recognise(layout: Layout) -> None:
    """Give the columns the uses that their headings tell, around those that they have."""
    neo4j.recognise(layout)
    if layout.column("id") is None:
        _find_ends(layout)
    if layout.has_edges:
        _edges(layout)
    elif layout.column("source") is None and layout.column("target") is None:
        _nodes(layout)


def relation_among(columns: Mapping[str, Column]) -> str | None:
    """The heading of the column that holds the relation of some edges."""
    headings = list(columns)
    places = find(headings, (*_RELATION, *_MAYBE_RELATION))
    return next((headings[at] for at in places if _tells(columns[headings[at]].texts())), None)


def is_required(heading: str) -> bool:
    """Whether a row must fill this relation column. Gephi's Label may be empty."""
    return not find([heading], ("label", "type", "kind", "edge label"))


def lone_end(layout: Layout) -> tuple[str, int] | None:
    """("source" or "target", its column), if a heading names one."""
    for side, use in enumerate(("source", "target")):
        if (at := layout.column(use)) is not None:
            return use, at
        for at in layout.free(pair[side] for pair in PAIRS[:5]):
            if not (layout.has_dates(at) or _are_years(layout.cells(at))):
                return use, at
    return None


def name_ends(source: str, target: str) -> bool:
    """Whether these two headings would do without a choice of columns."""
    return (key(source), key(target)) in {(key(a), key(b)) for a, b in _ENDS}


def _find_ends(layout: Layout) -> None:
    free = {key(h): at for at, h in reversed(list(enumerate(layout.headings))) if h}
    free = {heading: at for heading, at in free.items() if at not in layout.uses}
    for names in _ENDS:
        source, target = (
            free.get(name.replace(" ", "")) if (given := layout.column(use)) is None else given
            for use, name in zip(("source", "target"), names, strict=True)
        )
        if source is not None and target is not None and not _is_period(layout, source, target):
            layout.take("source", [source])
            layout.take("target", [target])
            return


def _is_period(layout: Layout, start: int, end: int) -> bool:
    """From and To may be when, not who."""
    if layout.has_dates(start) or layout.has_dates(end):
        return not layout.chosen
    if not (_are_years(layout.cells(start)) and _are_years(layout.cells(end) or ["2000"])):
        return False
    in_order = all(row.cell(start) <= (row.cell(end) or "9") for row in layout.sample)
    others = [at for at in layout.used if layout.has_text(at)]
    return in_order and bool(set(others) - set(layout.free((*_RELATION, *_MAYBE_RELATION))))


def _are_years(cells: Sequence[str]) -> bool:
    return bool(cells) and all(map(_YEAR.fullmatch, cells))


def _edges(layout: Layout) -> None:
    source, target = (layout.column(use) or 0 for use in ("source", "target"))
    ends = key(layout.headings[source]), key(layout.headings[target])
    if layout.dialect is Dialect.PLAIN:
        _name_dialect(layout, ends)
    if layout.dialect is Dialect.ICIJ:
        layout.take("relation", layout.free(["rel type", "type"]))
    if ends == ("subject", "object"):
        layout.take("relation", layout.free(["predicate"]))
    if layout.dialect is Dialect.KGTK:
        layout.take("relation", layout.free(["label"]))
    for at in layout.free(("type", "direction", "edge type")):
        if layout.cells(at) and not _tells(layout.cells(at)):
            layout.take("undirected", [at])
    layout.take("undirected", layout.free(["undirected", "directed", "is directed"]))
    layout.take("relation", layout.free(_RELATION))
    layout.take("relation", (at for at in layout.free(_MAYBE_RELATION) if _tells(layout.cells(at))))
    middle = (source + target) // 2
    if len(layout.used) == 3 and abs(source - target) == 2 and not layout.chosen:
        layout.take("relation", [middle] * layout.has_text(middle))
    for use, end in zip(("source", "target"), ends, strict=True):
        start = re.sub(r"(?<=.)(node)?(id|key)$", "", end)
        layout.take(f"{use}_name", layout.free(start + word for word in ("name", "label")))
        layout.take(f"{use}_type", layout.free(start + word for word in _TYPES))
    if layout.chosen and ends[0] in IDS:
        layout.take("source_name", layout.free(["name"]))
    layout.take("edge_id", layout.free(("id", "edge id", "uuid")))
    layout.name = f"{layout.name} edges".strip()


def _name_dialect(layout: Layout, ends: tuple[str, str]) -> None:
    if ends == ("nodeidstart", "nodeidend") or (
        layout.free(["rel type"]) and layout.free(["link"])
    ):
        layout.name, layout.dialect = "ICIJ", Dialect.ICIJ
    elif kgtk.has_strings(layout) or (ends == ("node1", "node2") and kgtk.is_headed_so(layout)):
        layout.name, layout.dialect = "KGTK", Dialect.KGTK
    elif layout.free(["metaedge"]):
        layout.name, layout.dialect = "Hetionet", Dialect.HETIONET
    elif ends == ("participanta", "participantb"):
        layout.name, layout.dialect = "SIF", Dialect.SIF
    elif _is_kgx(layout, "predicate"):
        layout.name, layout.dialect = "KGX", Dialect.KGX
    elif {"Source", "Target", "Type"} <= set(layout.headings):
        layout.name = "Gephi"


def _nodes(layout: Layout) -> None:
    named = holds_names([h for at, h in enumerate(layout.headings) if layout.uses.get(at) != "id"])
    own_ids = list(filter(layout.has_keys, range(len(layout.headings))))
    if not layout.take("id", layout.free(IDS)):
        # Of `film_id,title,studio_id` it is the first; `person_id,film_id,name` has two ends.
        first = own_ids[:1] if own_ids[:1] == layout.used[:1] and own_ids[1:2] != [1] else []
        layout.take("id", own_ids if len(own_ids) == 1 else first)
    if layout.column("id") is None:
        layout.tentative = True
        layout.take("id", layout.free(("code", "node", "entity", "name", "label")))
    elif not (named or layout.chosen or layout.dialect is not Dialect.PLAIN):
        layout.tentative = True
    if layout.dialect is Dialect.PLAIN:
        if kgtk.has_strings(layout):
            layout.name, layout.dialect = "KGTK", Dialect.KGTK
        elif _is_kgx(layout, "category"):
            layout.name, layout.dialect = "KGX", Dialect.KGX
        elif layout.free(["source id"]) and "node_id" in layout.headings:
            layout.name, layout.dialect = "ICIJ", Dialect.ICIJ
    layout.name = f"{layout.name} nodes".strip()


def _is_kgx(layout: Layout, heading: str) -> bool:
    cells = (cell for at in find(layout.headings, [heading]) for cell in layout.cells(at))
    return any(cell.startswith("biolink:") for cell in cells)


def _tells(cells: Sequence[str]) -> bool:
    """Gephi writes a Label even if no edge has one, and a Type that is only the direction."""
    return any(cell.lower() not in _DIRECTIONS for cell in cells)
