"""What one document, or one sheet of it, adds to a property graph."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

import numpy as np

from recap import remedies
from recap import vocabulary as v
from recap.model.arrays import Ints, Mask
from recap.model.text import printable
from recap.sources.fact_table.records import Kind
from recap.sources.files.skipped import Skipped
from recap.sources.nodes import Nodes
from recap.sources.property_graph import iris
from recap.sources.property_graph.batches import RELATION_IDS, EdgeBatch, End, NodeBatch, Said
from recap.sources.property_graph.columns import EMPTY, Cells, Column, Headed, headed
from recap.sources.property_graph.headings import described
from recap.sources.property_graph.ids import Ids
from recap.sources.property_graph.literals import number_values
from recap.sources.property_graph.qualifiers import (
    USES,
    QualifierReader,
    kinds_of,
    neither_true_nor_false,
)
from recap.sources.property_graph.values import Notation, number_cells
from recap.sources.reports import DocumentReport

UNNAMED_RELATION = "related to"
ALIAS, DESCRIPTION = v.SKOS + "altLabel", v.RDFS + "comment"

_TAKES_TEXT = frozenset(v.LABELS + v.ALIASES + v.DESCRIPTIONS)
_OF_BOTH_ENDS = (None, None)


class Part:
    """`PropertyGraph.part` makes one. Each argument of a batch has one cell for each row."""

    def __init__(
        self, name: str, report: DocumentReport, nodes: Nodes, ids: Ids, vocabulary: v.Vocabulary
    ) -> None:
        self.name = name
        self.report = report
        self.title = report.sheet or title_of(report.document)
        self.skipped = Skipped(self, "row", "Complete or remove those rows.")
        self.notes: list[Sequence[remedies.Part]] = []
        self.notation = Notation()
        self.global_ids = False
        """Set it if the format promises that an id means the same in every file."""
        self.kept = 0
        self.node_batches: list[NodeBatch] = []
        self.edge_batches: list[EdgeBatch] = []
        self._nodes, self._ids, self._vocabulary = nodes, ids, vocabulary

    def leave_unread(self, what: str) -> None:
        """Such as "12 revoked objects". A note will name it."""
        self.report.unread.append(printable(what))

    def add_nodes(
        self,
        ids: Cells,
        columns: Headed = (),
        *,
        names: Cells | None = None,
        aliases: Cells | None = None,
        types: Cells | None = None,
        descriptions: Cells | None = None,
        space: str = "",
        rows: Ints | Sequence[int] | None = None,
        heading: str = "",
        only_names: bool = False,
    ) -> None:
        """What is not given is looked for among `columns`, and the rest of those are attributes.

        `heading` is that of the ids, which may tell what an edge table's column refers to. With
        `only_names`, an id of which nothing else is said is left out.
        """
        given = Column.of(ids)
        bad = np.zeros(len(given), dtype=np.bool_)
        numbers = self._numbered(given, "id", _row_numbers(rows, len(given)), bad)
        kept = ~bad
        self.kept += int(kept.sum())

        def taken(cells: Cells | None) -> Column | None:
            return None if cells is None else Column.of(cells).take(kept)

        others = [(title, column.take(kept)) for title, column in headed(columns)]
        found = described(others, taken(names), taken(types), taken(descriptions))
        self.report.columns |= found.uses
        batch = self._node_batch(numbers[kept], found.names, found.types, space, heading)
        batch.only_names = only_names
        texts = [(ALIAS, column) for column in (taken(aliases), *found.aliases)]
        for predicate, column in (*texts, (DESCRIPTION, found.descriptions)):
            if column is not None:
                batch.said.append(self._texts(column, predicate))
        notation = self.notation.shown_by(column for _, column in found.attributes)
        for title, column in found.attributes:
            at, cells = column.items()
            values = number_cells(self._nodes, cells, notation)[cells.codes]
            batch.said.append(Said(at[values != EMPTY], values[values != EMPTY], heading=title))

    def name_relations(self, ids: Cells, names: Cells) -> None:
        self.add_nodes(ids, names=names, space=RELATION_IDS)

    def add_edges(
        self,
        sources: Cells,
        targets: Cells,
        relations: Cells | str | None = None,
        columns: Headed = (),
        *,
        undirected: Mask | Sequence[bool] | bool = False,
        rows: Ints | Sequence[int] | None = None,
        meanings: Mapping[str, Kind] | None = None,
        spaces: tuple[str | Column, str | Column] = ("", ""),
        headings: tuple[str, str] = ("", ""),
        names: tuple[Column | None, Column | None] = _OF_BOTH_ENDS,
        types: tuple[Column | None, Column | None] = _OF_BOTH_ENDS,
    ) -> None:
        """One fact for each row, qualified by `columns`. An empty relation is "related to".

        `spaces`, `headings`, `names` and `types` are those of the two ends.
        """
        ends = Column.of(sources), Column.of(targets)
        count = len(ends[0])
        numbers = _row_numbers(rows, count)
        named = _relations(relations, count)
        others = [(heading, column) for heading, column in headed(columns) if column.values]
        kinds = kinds_of(others, meanings or {}, self._vocabulary)
        uses = (USES[kind] if kind else "qualifier" for kind in kinds)
        self.report.columns |= dict(zip((heading for heading, _ in others), uses, strict=True))

        bad = np.zeros(count, dtype=np.bool_)
        first = self._numbered(ends[0], "source", numbers, bad)
        textual = self._take_texts(first, named, ends[1], numbers, bad)
        bad |= textual
        linked = ends[1].only(~textual) if textual.any() else ends[1]
        last = self._numbered(linked, "target", numbers, bad)
        for (heading, column), kind in zip(others, kinds, strict=True):
            if kind is Kind.NEGATION:
                problem = f"'{heading}' is neither true nor false"
                self.skip(numbers, neither_true_nor_false(column), bad, problem)
        kept = ~bad if bad.any() else slice(None)
        self.kept += count - int(bad.sum()) + int(textual.sum())

        def taken(column: Column) -> Column:
            return column.take(~bad) if bad.any() else column

        both = []
        for side, ids in enumerate((first, last)):
            space, (own_names, own_types) = spaces[side], (names[side], types[side])
            end = End(ids[kept], space if isinstance(space, str) else taken(space), headings[side])
            end.types = own_types and taken(own_types)
            if own_names or own_types:
                end.own = self._node_batch(
                    end.ids, own_names and taken(own_names), end.types, "", end.heading
                )
                end.own.title = end.heading or self.title
            both.append(end)
        one_way_or_both = np.broadcast_to(np.asarray(undirected, dtype=np.bool_), count)[kept]
        batch = EdgeBatch(both[0], both[1], taken(named), one_way_or_both, numbers[kept])
        notation = self.notation.shown_by(column for _, column in others)
        reader = QualifierReader(self._nodes, self._ids, notation, self.name)
        for (heading, column), kind in zip(others, kinds, strict=True):
            batch.qualifiers += reader.read(kind, heading, taken(column))
        self.notes += reader.notes
        if not bad.all():
            self.edge_batches.append(batch)

    def skip(self, rows: Ints, wrong: Mask, bad: Mask, problem: str) -> None:
        """Count the `wrong` rows as skipped, unless they are `bad` already, as they are then."""
        self.skipped.add_many(rows[wrong & ~bad], problem)
        bad |= wrong

    def _numbered(self, ids: Column, part: str, rows: Ints, bad: Mask) -> Ints:
        """The number of each id. Rows without one become `bad`."""
        self.skip(rows, ~ids.filled, bad, f"the {part} is empty")
        numbers, problems = self._ids.number(ids.texts())
        numbers = ids.spread(numbers)
        if problems:
            self.skip(rows, numbers == EMPTY, bad, next(iter(problems.values())))
        return numbers

    def _take_texts(
        self, sources: Ints, relations: Column, targets: Column, rows: Ints, bad: Mask
    ) -> Mask:
        """The rows whose relation is one like rdfs:label, which gives a text and makes no link."""
        textual = np.zeros(len(sources), dtype=np.bool_)
        for code, text in enumerate(relations.texts()):
            try:
                iri = iris.of_term(text) if ":" in text else None
            except ValueError as error:
                self.skip(rows, relations.codes == code, bad, str(error))
                continue
            if iri in _TAKES_TEXT:
                own = (relations.codes == code) & targets.filled & ~bad
                batch = self._node_batch(sources[own], None, None, "", "")
                batch.said.append(self._texts(targets.take(own), str(iri)))
                textual |= own
        return textual

    def _node_batch(
        self, ids: Ints, names: Column | None, types: Column | None, space: str, heading: str
    ) -> NodeBatch:
        firsts = np.full(len(ids), EMPTY, dtype=np.int32)
        batch = NodeBatch(ids, space, self.title, heading, firsts, types, [], self.global_ids)
        if names is not None:
            rows, values, _, _ = said = self._texts(names, v.LABEL)
            firsts[rows[::-1]] = values[::-1]
            batch.said.append(said)
        self.node_batches.append(batch)
        return batch

    def _texts(self, column: Column, predicate: str) -> Said:
        rows, cells = column.items()
        texts = cells.texts()
        tidy = predicate != DESCRIPTION and texts is cells.values
        values = number_values(self._nodes, iris.tidied(texts) if tidy else cells.values)
        return Said(rows, values[cells.codes], predicate)


def title_of(document: str) -> str:
    """Such as "people" for "people.csv.gz", and for "all.zip (data/people.csv)"."""
    name = PurePosixPath(re.sub(r".*?\.zip \((.*)\)", r"\1", document)).name
    return re.sub(r"(?i)(\.[a-z]\w{1,7})?(\.(gz|bz2|xz|zip))*$", "", name, count=1) or name


def _relations(relations: Cells | str | None, count: int) -> Column:
    if relations is None or isinstance(relations, str):
        relations = Column.constant(relations or "", count)
    given = Column.of(relations)
    texts = list(iris.tidied(given.texts()))
    if given.filled.all():
        return Column.coded(texts, given.codes)
    return Column.coded([*texts, UNNAMED_RELATION], np.where(given.filled, given.codes, len(texts)))


def _row_numbers(rows: Ints | Sequence[int] | None, count: int) -> Ints:
    return np.arange(1, count + 1, dtype=np.int32) if rows is None else np.asarray(rows, np.int32)
