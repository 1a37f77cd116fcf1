"""Keeping apart the ids of node tables that number different things alike.

Tables share one id space until they are seen to clash. Those that do each get their own, and an
edge's column must then show which one it refers to.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import numpy as np

from recap.errors import FileError
from recap.model.arrays import Ints, Mask, distinct, pair_keys
from recap.model.text import listed, printable
from recap.remedies import Remedy
from recap.sources.column_choices import UnclearLayoutError, written
from recap.sources.folding import fold
from recap.sources.nodes import Nodes
from recap.sources.property_graph.batches import RELATION_IDS, EdgeBatch, End, NodeBatch
from recap.sources.property_graph.columns import EMPTY, Column
from recap.sources.property_graph.headings import stem
from recap.sources.property_graph.ids import Ids
from recap.sources.property_graph.part import Part

_SAMPLE = 1000


@dataclass(eq=False)
class _Table:
    """Rows of a batch in which an id means one thing."""

    part: Part
    batch: NodeBatch
    rows: Mask
    title: str
    ids: Ints = field(init=False)
    """Each once, in order."""
    names: Ints = field(init=False)
    types: set[str] = field(init=False)

    def __post_init__(self) -> None:
        self.ids, first = np.unique(self.batch.ids[self.rows], return_index=True)
        self.names = self.batch.names[self.rows][first]
        types = self.batch.types
        self.types = set(map(stem, types.take(self.rows).items()[1].texts())) if types else set()

    @property
    def words(self) -> set[str]:
        """By which a column may refer to it."""
        return {stem(self.title), stem(self.batch.heading), *self.types} - {""}


@dataclass(eq=False)
class _Family:
    """Tables about the same things."""

    tables: list[_Table]
    space: str = ""

    @property
    def title(self) -> str:
        return self.space or self.tables[0].title

    @property
    def words(self) -> set[str]:
        return {stem(self.space), *(word for table in self.tables for word in table.words)} - {""}

    def holds(self, ids: Ints) -> Mask:
        return np.isin(ids, np.concatenate([table.ids for table in self.tables]), kind="table")


class Spaces:
    def __init__(self, parts: Sequence[Part], ids: Ids, nodes: Nodes) -> None:
        self._ids, self._nodes = ids, nodes
        batches = [(p, b) for p in parts for b in p.node_batches if b.space != RELATION_IDS]
        self._tables = {b: list(self._split(p, b)) for p, b in batches if len(b.ids)}
        tables = [table for own in self._tables.values() for table in own]
        self._families = self._gathered(tables)
        self._family = {table: family for family in self._families for table in family.tables}

    def of_nodes(self, batch: NodeBatch) -> Ints:
        """The entity of each row."""
        entities = np.empty(len(batch.ids), dtype=np.int32)
        for table in self._tables.get(batch, ()):
            space = self._family[table].space
            entities[table.rows] = self._ids.entities(space, batch.ids[table.rows])
        return entities

    def of_end(self, end: End, batch: EdgeBatch, part: Part) -> Ints:
        if not (end.space or any(family.space for family in self._families)):
            return self._ids.entities("", end.ids)
        hints = end.space or (None if end.own and end.own.said else end.types)
        if hints is None and end.own:
            return self.of_nodes(end.own)
        column = hints if isinstance(hints, Column) else Column.constant(hints or "", len(end.ids))
        entities, texts = np.empty(len(end.ids), dtype=np.int32), [*column.texts(), ""]
        for code in distinct(column.codes).tolist():
            rows = column.codes == code
            entities[rows] = self._resolved(end.ids[rows], texts[code], end, batch, part)
        return entities

    def of_references(self, ids: Ints, part: Part) -> Ints:
        own = [f for f in self._families if f.space and any(t.part is part for t in f.tables)]
        return self._ids.entities(own[0].space if len(own) == 1 else "", ids)

    def _resolved(self, ids: Ints, hint: str, end: End, batch: EdgeBatch, part: Part) -> Ints:
        families = self._families
        exact = [f for f in families if hint and fold(hint) == fold(f.title)]
        for chosen in (
            [family for family in exact if family.title == hint] or exact,
            [family for family in families if stem(hint) in family.words],
        ):
            if len(chosen) == 1:
                return self._ids.entities(chosen[0].space, ids)
        if isinstance(end.space, str) and end.space:
            return self._ids.entities(end.space, ids)
        named = [f for f in families if stem(end.heading) in f.words and not _only_ends(f, batch)]
        if len(named) == 1 and named[0].space:
            return self._ids.entities(named[0].space, ids)
        holding = [family for family in families if family.holds(ids).any()]
        if _shared(holding, ids).any():
            holding = _nearest(holding, part)
        if (shared := _shared(holding, ids)).any():
            raise self._unclear(int(ids[shared][0]), holding, batch, part)
        entities = np.full(len(ids), EMPTY, dtype=np.int32)
        for family in holding:
            held = family.holds(ids)
            entities[held] = self._ids.entities(family.space, ids[held])
        entities[entities == EMPTY] = self._ids.entities("", ids[entities == EMPTY])
        return entities

    def _split(self, part: Part, batch: NodeBatch) -> Iterator[_Table]:
        """One table may number people and companies alike, if it tells them by their type."""
        types, ids = batch.types, batch.ids
        if types and not (batch.space or batch.global_ids) and len(types.values) > 1:
            named = batch.names != EMPTY
            ways = len(distinct(pair_keys(ids[named], batch.names[named])))
            by_type = len(distinct(pair_keys(ids[named], types.codes[named] + 1)))
            if len(distinct(ids[named])) < ways == by_type:
                repeated = np.flatnonzero(np.bincount(ids) > 1)[:_SAMPLE]
                if not self._ids.are_universal(repeated).all():
                    texts = [*types.texts(), batch.title]
                    for code in distinct(types.codes).tolist():
                        yield _Table(part, batch, types.codes == code, texts[code])
                    return
        yield _Table(part, batch, np.ones(len(ids), dtype=np.bool_), batch.title)

    def _gathered(self, tables: list[_Table]) -> list[_Family]:
        declared: dict[str, _Family] = {}
        for table in tables:
            if space := table.batch.space:
                declared.setdefault(space, _Family([], space)).tables.append(table)
        free = [table for table in tables if not (table.batch.space or table.batch.global_ids)]
        promised = [table for table in tables if table.batch.global_ids and not table.batch.space]
        uses = np.bincount(np.concatenate([[0], *(table.ids + 1 for table in free)]).astype(int))
        families: list[_Family] = []
        clashing: set[_Family] = set()
        for table in sorted(free, key=lambda table: bool((table.names == EMPTY).all())):
            overlaps = (uses[table.ids + 1] > 1).any()
            met = {f: self._compared(table, f) for f in families} if overlaps else {}
            alike = [family for family, sign in met.items() if sign is not None and sign > 0]
            possible = [family for family, sign in met.items() if sign == 0]
            if chosen := alike or (possible if len(possible) == 1 else []):
                chosen[0].tables.append(table)
            else:
                families.append(_Family([table]))
            own = chosen[0] if chosen else families[-1]
            if others := {f for f, sign in met.items() if sign is not None and f not in alike}:
                clashing |= {own, *others} if others != {own} else set()
        taken = set(declared)
        for family in filter(clashing.__contains__, families):
            title = family.title
            numbered = (f"{title} {number}" for number in range(2, len(taken) + 3))
            family.space = next(each for each in (title, *numbered) if each not in taken)
            taken.add(family.space)
        return [*declared.values(), *families, *[_Family(promised)] * bool(promised)]

    def _compared(self, table: _Table, family: _Family) -> int | None:
        """1 if they are about the same things, -1 if not, 0 if unknown; None if no id is shared."""
        signs = [s for other in family.tables if (s := self._sign(table, other)) is not None]
        return None if not signs else 1 if 1 in signs else min(signs)

    def _sign(self, one: _Table, other: _Table) -> int | None:
        shared, here, there = np.intersect1d(one.ids, other.ids, True, return_indices=True)
        if not len(shared):
            return None
        some = slice(None, None, 1 + len(shared) // _SAMPLE)
        local = ~self._ids.are_universal(shared[some])
        if not local.any():
            return 1
        names = np.stack([one.names[here[some][local]], other.names[there[some][local]]])
        if (names := names[:, (names != EMPTY).all(axis=0)]).size:
            pairs = zip(*(map(fold, self._nodes.texts(side)) for side in names), strict=True)
            return 1 if 2 * sum(a == b for a, b in pairs) >= names.shape[1] else -1
        if one.words & other.words:
            return 1
        # Two tables that list Ada are about her, whatever they call their columns.
        numbered = all(map(str.isdecimal, self._ids.texts(shared[some])))
        headed = stem(one.batch.heading) and stem(other.batch.heading)
        in_edges = one.part is other.part and not (one.types and other.types)
        return -1 if numbered and not in_edges and (headed or (one.types and other.types)) else 0

    def _unclear(
        self, number: int, families: list[_Family], batch: EdgeBatch, part: Part
    ) -> FileError:
        choice = {"source": batch.source.heading, "target": batch.target.heading}
        left = list(families)
        for side, end in (("source", batch.source), ("target", batch.target)):
            likeliest = max(left, key=lambda family: family.holds(end.ids).sum())
            choice[f"{side}_table"] = likeliest.title
            left.remove(likeliest)
            left.append(likeliest)
        titles = listed([f"'{printable(family.title)}'" for family in families])
        text = printable(self._ids.texts(np.array([number]))[0])
        return UnclearLayoutError(
            f"{part.name}: the tables {titles} use the same ids, such as '{text}', for different "
            "things, and nothing here says which table an id is from.",
            "Say which, for example:",
            Remedy("\n  {}", "columns", written(choice)),
        )


def _shared(families: Sequence[_Family], ids: Ints) -> Mask:
    """The ids that mean several things."""
    spaces: dict[str, Mask] = {}
    for family in families:
        spaces[family.space] = family.holds(ids) | spaces.get(family.space, False)
    shared: Mask = np.sum([np.zeros(len(ids), dtype=np.bool_), *spaces.values()], axis=0) > 1
    return shared


def _only_ends(family: _Family, batch: EdgeBatch) -> bool:
    return all(table.batch in (batch.source.own, batch.target.own) for table in family.tables)


def _nearest(families: list[_Family], part: Part) -> list[_Family]:
    """Those of the same document, or else of its name (a_nodes, a_edges), or else of its folder."""

    def folder(of: Part) -> PurePosixPath:
        return PurePosixPath(of.name).parent

    for beside in (
        lambda other: other is part,
        lambda other: stem(other.title) == stem(part.title) and folder(other) == folder(part),
        lambda other: other.report.document == part.report.document,
        lambda other: folder(other) == folder(part) and not other.edge_batches,
    ):
        if near := [f for f in families if any(beside(table.part) for table in f.tables)]:
            return near
    return families
