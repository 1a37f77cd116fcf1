"""How the tables of one graph refer to each other, going by their first rows."""

import re
from collections.abc import Sequence

from recap.model.text import printable
from recap.remedies import Remedy
from recap.sources.column_choices import written
from recap.sources.files.tables import known
from recap.sources.files.tables.finding import Found, find_layouts
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.property_graph.headings import stem
from recap.sources.property_graph.part import UNNAMED_RELATION

_IDLE = re.compile(r"(?i)\d+|(edge|rel|relation|relationship|link|header|part|table|sheet)s?\d*")
_PREPOSITIONS = ("at", "by", "for", "from", "in", "of", "on", "to", "with")
# This list is model-written.
_KINDS = (
    "person user customer client employee actor author student teacher patient doctor player",
    "company firm organisation organization employer department team school university club party",
    "film movie book paper article song track album product item post tag genre course project",
    "city country place location address event order account skill",
    "drug compound",
    "gene protein",
    "disease symptom",
)
"""Whatever two of these lines name is not numbered in one series."""


def join(found: Sequence[Found]) -> None:
    nodes = [each for each in found if _lists_nodes(each.layouts[-1]) and each.is_settled]
    subjects = {word: each for each in nodes for word in _words_for(each) if word}
    for each in found:
        if each.layout.header and not each.is_settled and not each.layout.chosen:
            _join_by_keys(each, subjects)
    edges = [each for each in found if each.layout.has_edges]
    for each in edges if nodes else ():
        _name_after_file(each, subjects)
    ends = {cell for each in edges for layout in each.layouts for cell in _ends(layout)}
    for each in nodes:
        _find_ids(each, ends)
        _note_keys(each, subjects)
    if all(layout.has_edges for each in found for layout in each.layouts):
        for each in edges:
            _number_apart(each)
    beside = (each.layout for each in found if not each.layout.has_edges)
    numbered = any(own.has_numbers(at) for own in beside for at in own.used[:1] + _id_column(own))
    for each in edges:
        each.layout.may_hold_values = not (numbered or each.layout.chosen)


def _lists_nodes(layout: Layout) -> bool:
    return layout.column("id") is not None and not layout.has_edges


def _id_column(layout: Layout) -> list[int]:
    return [at for at, use in layout.uses.items() if use == "id"]


def _ends(layout: Layout) -> list[str]:
    places = (at for at, use in layout.uses.items() if use in ("source", "target"))
    return [cell for at in places for cell in layout.cells(at)]


def _subject(text: str) -> str:
    """The same for the file `person_0_0` and the column `Person1Id`."""
    return stem(re.sub(r"\d+", " ", text))


def _words_for(nodes: Found) -> tuple[str, str]:
    layout = nodes.layouts[-1]  # A table that also gives links has their layouts first.
    heading = layout.headings[layout.column("id") or 0]
    return _subject(nodes.sheet.title), _subject(heading)


def _join_by_keys(links: Found, subjects: dict[str, Found]) -> None:
    """`person_id,company_id` joins the tables of people and of companies."""
    layout = links.layout
    keys = [at for at, heading in enumerate(layout.headings) if _subject(heading) in subjects]
    if len(keys) != 2:
        return
    ends = zip(("source", "target"), map(layout.called, keys), strict=True)
    choice = (*ends, ("header", "yes"))
    links.layouts = find_layouts(links.sheet, [choice, *links.choices], alone=True).layouts
    for end, at in zip(("source", "target"), keys, strict=True):
        nodes = subjects[_subject(layout.headings[at])]
        if stem(layout.headings[at]) not in (stem(nodes.sheet.title), _words_for(nodes)[1]):
            links.layout.constants.setdefault(f"{end}_table", nodes.sheet.title)


def _name_after_file(edges: Found, subjects: dict[str, Found]) -> None:
    """As `person_knows_person`, `works_at` and `rels_FOUNDED` say what their rows are."""
    layout = edges.layout
    if layout.column("relation") is not None or "relation" in layout.constants:
        return
    if not layout.header or len(edges.layouts) > 1:
        return
    words = [w for w in re.findall(r"[^\W_]+", edges.sheet.title) if not _IDLE.fullmatch(w)]
    if len(words) > 2 and _subject(words[0]) in subjects and _subject(words[-1]) in subjects:
        headings = [_subject(layout.headings[layout.column(u) or 0]) for u in ("source", "target")]
        if headings[0] != headings[1] == _subject(words[0]):
            return  # The name runs against the columns.
        words = words[1:-1]
        tells = words not in (["to"], ["and"], ["x"], ["vs"])
    else:
        as_type = layout.dialect is Dialect.NEO4J and "".join(words).isupper()
        tells = as_type or (len(words) > 1 and words[-1].lower() in _PREPOSITIONS)
    if tells:
        relation = layout.constants["relation"] = "_".join(words)
        cause = f"{edges.sheet.name} has no relation column, so its name gives '{relation}'."
        other = written({"table": edges.sheet.title, "relation": "NAME"})
        edges.sheet.notes.append((cause, Remedy("for another, use {}", "columns", other)))


def _find_ids(nodes: Found, ends: set[str]) -> None:
    """Links may call the nodes by their names or codes, although these have an id too."""
    layout, at = nodes.layout, nodes.layout.column("id") or 0
    if layout.chosen or layout.dialect is not Dialect.PLAIN or ends.intersection(layout.cells(at)):
        return
    unique = (p for p in layout.used if len(set(layout.cells(p))) == len(layout.sample))
    shared = {p: len(ends.intersection(layout.cells(p))) for p in unique if layout.has_text(p)}
    best = max(shared, key=shared.__getitem__, default=at)
    if best not in layout.uses and 2 * shared.get(best, 0) >= max(
        1, min(len(ends), len(layout.sample), 20)
    ):
        del layout.uses[at]
        layout.uses[best] = "id"


def _note_keys(nodes: Found, subjects: dict[str, Found]) -> None:
    """A node table makes no links, even by a column that refers to other nodes."""
    layout, own = nodes.layout, nodes.layout.column("id") or 0
    if layout.chosen or layout.dialect is not Dialect.PLAIN:
        return
    ids = set(layout.cells(own))
    for at in (at for at in layout.used if at not in layout.uses and layout.has_keys(at)):
        inward = ids.issuperset(layout.cells(at)) and layout.cells(at) != layout.cells(own)
        if layout.cells(at) and (
            inward or subjects.get(_subject(layout.headings[at]), nodes) is not nodes
        ):
            ends = {"source": layout.called(own), "target": layout.called(at)}
            choice = written({"table": nodes.sheet.title, **ends, "relation": UNNAMED_RELATION})
            heading = printable(layout.headings[at])
            cause = (
                f"The column '{heading}' of {nodes.sheet.name} is an attribute, and joins nothing."
            )
            nodes.sheet.notes.append((cause, Remedy("for links, use {}", "columns", choice)))


def _number_apart(edges: Found) -> None:
    """Without node tables, only the headings can tell that person 1 is not company 1."""
    layout = edges.layout
    places = [layout.column(use) or 0 for use in ("source", "target")]
    told = {*layout.uses.values(), *layout.constants}
    if not layout.header or any(use.startswith(("source_", "target_")) for use in told):
        return
    cells = [layout.cells(at) for at in places]
    if not all(cell.isdecimal() for own in cells for cell in own):
        return
    source, target = words = [_subject(layout.headings[at]) for at in places]
    kinds = [next((own for own in _KINDS if word in own.split()), "") for word in words]
    if all(kinds) and kinds[0] != kinds[1]:
        layout.prefixes = dict(zip(places, words, strict=True))
    elif source != target and not all(kinds) and layout.chosen:
        one, other = (printable(layout.called(at)) for at in places)
        if {*cells[0]} & {*cells[1]} and not known.name_ends(one, other):
            apart = written({"source_table": source or "a", "target_table": target or "b"})
            edges.sheet.notes.append(
                (
                    f"In {edges.sheet.name}, a number is the same entity under '{one}' as under "
                    f"'{other}'.",
                    Remedy("if they number different things, add {}", "columns", apart),
                )
            )
