"""The rows of a sheet whose layout is known, as nodes and edges."""

import difflib
import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from recap.model.arrays import Mask
from recap.model.text import counted, listed, printable
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.column_choices import written
from recap.sources.fact_table.records import Kind
from recap.sources.fact_table.values import TRUTH
from recap.sources.files.tables import ends, kgtk, known, neo4j, relation_codes, rowwise
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.files.tables.sheets import Body, Sheet, TextSheet
from recap.sources.property_graph import Column, Part
from recap.sources.property_graph.batches import RELATION_IDS
from recap.sources.property_graph.headings import key, stem
from recap.sources.property_graph.part import UNNAMED_RELATION
from recap.sources.property_graph.qualifiers import USES
from recap.sources.property_graph.values import Notation
from recap.sources.tables import filled_rows, title_notes

_KINDS = {use: kind for kind, use in USES.items()}
_KGX_SOURCES = re.compile(r"publications|provided_by|.*knowledge_source")
_ICIJ_TYPES = re.compile(r"nodes[-.](officer|entit|intermediar|address)(?:s|y|ies|es)?$")
_OF_RELATIONS = re.compile(r"rel|relation.*|predicate.*|propert.*|metaedge")
_NO_TITLE = re.compile(r"(?s)[#%].*|\d+")
"""A comment, or the number of rows."""
_SHOWN = 8


class SheetReader:
    """One layout of one sheet. `whole` is false if the sheet has other layouts too."""

    def __init__(self, sheet: Sheet, layout: Layout, part: Part, run: Run, whole: bool) -> None:
        self._sheet, self._layout, self._part, self._run = sheet, layout, part, run
        self._whole = whole
        constants = layout.constants
        part.report.layout = layout.name
        part.title = sheet.title
        part.notation = Notation(
            constants.get("dates", ""),
            constants.get("decimal", sheet.decimal),
            chosen="dates" in constants or "decimal" in constants,
        )
        part.global_ids = layout.dialect in (Dialect.KGTK, Dialect.KGX)
        texts = (cell for at in layout.uses if layout.has_text(at) for cell in layout.cells(at))
        self._quoted_twice = layout.dialect is Dialect.PLAIN and all(c[0] == '"' for c in texts)
        if whole:
            titles = [row for row in layout.titles if not _NO_TITLE.fullmatch(row.cells[0])]
            part.notes += [(note,) for note in title_notes(titles, sheet.name)]

    def read(self) -> kgtk.Rows | None:
        """What is returned has to wait for the other KGTK files."""
        layout = self._layout
        bare_sif = layout.dialect is Dialect.SIF and not layout.header
        if bare_sif or layout.dialect in (Dialect.MATRIX, Dialect.ALIASES):
            self._read_rows()
            return None
        body = ends.with_plain_ids(self._body(), layout)
        if layout.dialect is Dialect.KGTK and layout.has_edges:
            return self._kgtk_rows(body)
        if layout.has_edges and layout.column("id") is not None:
            links = self._of("source", body) or Column.constant("", len(body.rows))
            self._nodes(body.take(~links.filled))
            self._edges(body.take(links.filled))
        elif layout.has_edges:
            self._edges(body)
        else:
            self._nodes(body)
        return None

    def _read_rows(self) -> None:
        layout, part = self._layout, self._part
        rows = list(islice(filled_rows(self._sheet.records()), self._sheet.most_rows))
        if layout.dialect is Dialect.MATRIX:
            rowwise.read_matrix(rows, part, layout.constants.get("relation"))
        elif layout.dialect is Dialect.ALIASES:
            rowwise.read_aliases(rows, part, self._space_of_nodes(0))
        else:
            rowwise.read_sif(rows, part, layout)

    def _space_of_nodes(self, at: int) -> str:
        layout = self._layout
        about = {stem(self._sheet.title), stem(layout.headings[at])}
        about |= {self._sheet.title.rpartition("_")[2]} if not layout.header else set()
        of_relations = layout.of_relations or any(map(_OF_RELATIONS.fullmatch, about))
        return RELATION_IDS if of_relations else layout.constants.get("space", "")

    def _body(self) -> Body:
        sheet, layout, part = self._sheet, self._layout, self._part
        if layout.dialect is Dialect.KGTK and isinstance(sheet, TextSheet):
            sheet.keep_quotes()
        idle = ("ignore", *["edge_id"] * (layout.dialect is not Dialect.KGTK))
        places = range(len(layout.headings))
        wanted = [at for at in places if layout.headings[at] or at in layout.uses]
        wanted = [at for at in wanted if layout.uses.get(at) not in idle]
        self._report(wanted)
        body = sheet.body(layout.first_row, wanted, len(layout.headings), self._run)
        if layout.header:  # Files that were put together repeat it.
            body = body.take(~self._like_header(body))
        bad = np.zeros(len(body.rows), dtype=np.bool_)
        part.skip(body.rows, body.too_long, bad, "it has more cells than the other rows")
        body = body.take(~bad)
        for at, column in body.columns.items():
            body.columns[at] = self._unpacked(at, column)
        return body

    def _like_header(self, body: Body) -> Mask:
        assert self._layout.header
        alike = np.ones(len(body.rows), dtype=np.bool_)
        for at, column in body.columns.items():
            if heading := self._layout.header.cell(at):
                code = column.values.index(heading) if heading in column.values else -2
                if not (alike := alike & (column.codes == code)).any():
                    break
        return alike

    def _unpacked(self, at: int, column: Column) -> Column:
        layout = self._layout
        use, marks = layout.uses.get(at), layout.lists.get(at, "")
        if layout.dialect is Dialect.NEO4J:
            column = neo4j.unquoted(column, "'")
        elif self._quoted_twice:
            column = neo4j.unquoted(column, '"')
        if use in ("source", "target", "id", "id_part", "relation", "edge_id"):
            return column
        if layout.dialect is Dialect.APOC:
            column = neo4j.with_arrays(column)
        elif layout.dialect is Dialect.KGTK and not layout.has_edges:
            column = kgtk.decoded(column)
        elif layout.dialect is Dialect.KGX and key(layout.headings[at]) not in (
            "name",
            "description",
        ):
            marks = "|"
        if use in ("alias", "type"):
            marks = marks or "|;"
        mark = next((m for m in marks if any(m in text for text in column.texts())), None)
        return column.split(mark) if mark else column

    def _report(self, wanted: Sequence[int]) -> None:
        layout, part = self._layout, self._part
        for at, use in layout.uses.items():
            twice = layout.headings.count(heading := self._heading(at)) > 1
            part.report.columns[heading + f" (no. {at + 1})" * twice] = use.replace("_", " ")
        left = [at for at in layout.used if at not in wanted and layout.uses.get(at) != "edge_id"]
        left = [at for at in left if layout.cells(at) and self._whole]
        if layout.header and left[:1] == [0] and not layout.headings[0] and layout.has_numbers(0):
            del left[0]  # The numbers that pandas and R give their rows.
        names = [f"'{h}'" if (h := layout.headings[at]) else f"no. {at + 1}" for at in left]
        if len(names) > _SHOWN:
            names[_SHOWN:] = [f"{len(names) - _SHOWN:,} more"]
        if names:
            part.leave_unread(f"the column{'s' * (len(left) > 1)} {listed(names)}")

    def _heading(self, at: int) -> str:
        return self._layout.headings[at] or self._layout.uses.get(at) or str(at + 1)

    def _of(self, use: str, body: Body) -> Column | None:
        if (at := self._layout.column(use)) is not None:
            return body.columns[at]
        constant = self._layout.constants.get(use)
        return Column.constant(constant, len(body.rows)) if constant else None

    def _others(self, body: Body) -> list[tuple[str, Column]]:
        uses = self._layout.uses
        own = [at for at in body.columns if uses.get(at, "other") in _KINDS]
        return [(self._heading(at), body.columns[at]) for at in own]

    def _nodes(self, body: Body) -> None:
        layout, at = self._layout, self._layout.column("id") or 0
        ids, types = body.columns[at], self._of("type", body)
        for place in (place for place, use in layout.uses.items() if use == "id_part"):
            cells = zip(*(c.cells(len(ids)) for c in (ids, body.columns[place])), strict=True)
            ids = Column.of(map("".join, cells))
        icij = layout.dialect is Dialect.ICIJ and _ICIJ_TYPES.search(self._sheet.title)
        if types is None and icij:
            noun = icij[1] + "y" * (icij[1] in ("entit", "intermediar"))
            types = Column.constant(noun.replace("entity", "offshore entity"), len(ids))
        if also := self._of("also_type", body):
            types = types.beside(also) if types else also
        aliases = None
        for place in (place for place, use in layout.uses.items() if use == "alias"):
            aliases = aliases.beside(body.columns[place]) if aliases else body.columns[place]
        names = self._of("name", body)
        if names is None and key(layout.headings[at]) in ("name", "label", "title"):
            names = ids
        self._part.add_nodes(
            ids,
            self._others(body),
            names=names,
            aliases=aliases,
            types=types,
            descriptions=self._of("description", body),
            space=self._space_of_nodes(at),
            rows=body.rows,
            heading=layout.headings[at],
            only_names=layout.name == "bare names" or self._sheet.format == "JSON",
        )

    def _edges(self, body: Body) -> None:
        layout, part = self._layout, self._part
        source, target = (layout.column(use) or 0 for use in ("source", "target"))
        # Not every film has a writer. But an empty first cell may stand for the one above it.
        optional = [max(source, target)] if self._whole else [source, target]
        for end in optional if layout.chosen else ():
            lacking = int(np.count_nonzero(~(filled := body.columns[end].filled)))
            if lacking and self._whole:
                part.leave_unread(f"{counted(lacking, 'row')} with no '{self._called(end)}'")
            body = body.take(filled)
        if layout.dialect is Dialect.PLAIN:
            body = ends.without_values(ends.with_lists_split(body, layout, part), layout, part)
        at = layout.column("relation")
        if at is not None and known.is_required(layout.headings[at]):
            bad = ~(body.columns[source].filled & body.columns[target].filled)
            unnamed = ~body.columns[at].filled & ~bad
            part.skip(body.rows, unnamed, bad, "the relation is empty")
            body = body.take(~unnamed)
        relations, others = self._of("relation", body), self._others(body)
        meanings = {self._heading(at): _KINDS[u] for at, u in layout.uses.items() if u in _KINDS}
        if unit := layout.constants.get("unit"):
            others.append(("unit", Column.constant(unit, len(body.rows))))
        if layout.dialect is Dialect.KGX:
            sources = {h: Kind.SOURCE for h, _ in others if _KGX_SOURCES.fullmatch(h)}
            meanings = sources | meanings
        if relations is None:
            remedy = Remedy("to name it, use {}", "columns", "relation=NAME")
            cause = f"{part.name} has no relation column, so each link is '{UNNAMED_RELATION}'."
            part.notes.append((cause, remedy))
        elif near := self._heading_like(layout.constants.get("relation", "")):
            cause = f"Each link of {part.name} is '{printable(layout.constants['relation'])}'."
            meant = Remedy(
                "if you meant the column, use {}", "columns", written({"relation": near})
            )
            part.notes.append((cause, meant))
        elif "officerof" in map(key, relations.texts()):
            others, meanings = _with_icij_roles(relations, others, meanings)
        part.add_edges(
            body.columns[source],
            body.columns[target],
            relations,
            others,
            undirected=self._undirected(body) | relation_codes.apply(layout, relations, part),
            rows=body.rows,
            meanings=meanings,
            spaces=(self._space("source", body), self._space("target", body)),
            headings=(self._called(source), self._called(target)),
            names=(self._of("source_name", body), self._of("target_name", body)),
            types=(self._of("source_type", body), self._of("target_type", body)),
        )

    def _heading_like(self, relation: str) -> str:
        """A relation that names no column is that of every row, even if it is a slip."""
        layout = self._layout
        free = (at for at in layout.used if relation and at not in layout.uses)
        headings = {key(layout.headings[at]): at for at in free if layout.has_text(at)}
        close = difflib.get_close_matches(key(relation), headings, n=1, cutoff=0.8)
        return layout.called(headings[close[0]]) if close else ""

    def _called(self, at: int) -> str:
        layout = self._layout
        return layout.called(at) if layout.header else layout.headings[at] or str(at + 1)

    def _space(self, end: str, body: Body) -> str | Column:
        return self._layout.constants.get(f"{end}_table") or self._of(f"{end}_table", body) or ""

    def _undirected(self, body: Body) -> Mask:
        column, at = self._of("undirected", body), self._layout.column("undirected")
        if column is None:
            return np.zeros(len(body.rows), dtype=np.bool_)
        denying = at is not None and key(self._layout.headings[at]) in ("directed", "isdirected")
        both_ways: tuple[str, ...] = ("undirected", "mutual")
        both_ways += tuple(word for word, truth in TRUTH.items() if truth != denying)
        return column.where(lambda text: text.lower() in both_ways)

    def _kgtk_rows(self, body: Body) -> kgtk.Rows:
        body = body.take(~body.columns[min(body.columns)].where(lambda text: text[0] == "#"))
        empty = Column.constant("", len(body.rows))
        uses = ("source", "relation", "target", "edge_id")
        node1, label, node2, ids = (self._of(use, body) or empty for use in uses)
        others = self._others(body)
        for heading, column in others:
            if heading == "label;label":
                self._part.name_relations(
                    label.take(column.filled), kgtk.decoded(column.take(column.filled))
                )
        if lifted := [h for h, c in others if ";" in h and h != "label;label" and c.values]:
            self._part.leave_unread(
                f"{counted(len(lifted), 'lifted column')}, such as '{printable(lifted[0])}'"
            )
        others = [(heading, column) for heading, column in others if ";" not in heading]
        names = self._of("source_name", body), self._of("target_name", body)
        return kgtk.Rows(self._part, body.rows, node1, label, node2, ids, others, names)


def _with_icij_roles(
    relations: Column, others: list[tuple[str, Column]], meanings: dict[str, Kind]
) -> tuple[list[tuple[str, Column]], dict[str, Kind]]:
    """The link of an officer, such as "shareholder of", tells in what role."""
    officers = relations.where(lambda text: key(text) == "officerof")
    changed = []
    for heading, column in others:
        if heading == "link" and heading not in meanings:
            roles = column.only(officers).mapped(lambda text: re.sub(r"(?i) of$", "", str(text)))
            changed.append(("role", roles))
            column = column.only(~officers)
        changed.append((heading, column))
    return changed, {"sourceID": Kind.SOURCE} | meanings
