"""Layouts in which a row holds any number of links or names."""

from collections.abc import Sequence

from recap.sources.files.tables import relation_codes
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.property_graph import Column, Part, numbers
from recap.sources.tables import TableRow

_NO_LINK = ("", "-", "NA")


def as_matrix(head: Sequence[TableRow]) -> Layout | None:
    """If the same names head its columns and its rows, and all between them is numbers."""
    header, rows = head[0], list(head[1:])
    names = header.cells[1:]
    down = [row.cell(0) for row in rows]
    if len(rows) < 2 or len(set(names)) < len(names) or sorted(down) != sorted(names[: len(rows)]):
        return None
    cells = {cell for row in rows for cell in row.cells[1:]}.difference(_NO_LINK)
    if (header.cells[0] and names[0].isdecimal()) or not numbers.are_numbers(list(cells)):
        return None
    layout = Layout([], header, rows, list(header.cells), "adjacency matrix", Dialect.MATRIX)
    layout.uses = dict.fromkeys(range(len(header.cells)), "target") | {0: "source"}
    return layout


def read_matrix(rows: Sequence[TableRow], part: Part, relation: str | None) -> None:
    """A symmetric one has each link once, undirected."""
    names = rows[0].cells[1:]
    cells = {
        (row.cell(0), name): (row.number, cell)
        for row in rows[1:]
        for name, cell in zip(names, row.cells[1:], strict=False)
        if cell not in _NO_LINK and cell.strip("0.,") and name != row.cell(0)
    }
    symmetric = all(cells.get(ends[::-1], ("", ""))[1] == own[1] for ends, own in cells.items())
    once = (each for each in cells.items() if not symmetric or each[1] <= cells[each[0][::-1]])
    part.add_nodes([row.cell(0) for row in rows[1:]], rows=[row.number for row in rows[1:]])
    if links := [(*ends, *own) for ends, own in once]:
        sources, targets, places, weights = zip(*links, strict=True)
        weighed = {"weight": weights}
        part.add_edges(sources, targets, relation, weighed, undirected=symmetric, rows=places)


def read_sif(rows: Sequence[TableRow], part: Part, layout: Layout) -> None:
    """`A pp B C` is two links, and `A` alone a node."""
    lone = [row for row in rows if len(row.cells) == 1]
    links = [
        (row.number, row.cell(0), row.cell(1), target)
        for row in rows
        for target in (filter(None, row.cells[2:]) if len(row.cells) != 2 else [""])
    ]
    if lone:
        part.add_nodes([row.cell(0) for row in lone], rows=[row.number for row in lone])
    if links:
        places, sources, relations, targets = zip(*links, strict=True)
        named = Column.of(relations)
        undirected = relation_codes.apply(layout, named, part)
        part.add_edges(sources, targets, named, undirected=undirected, rows=places)


def read_aliases(rows: Sequence[TableRow], part: Part, space: str) -> None:
    """An id, its name, and any number of other names."""
    part.add_nodes(
        [row.cell(0) for row in rows],
        names=[row.cell(1) for row in rows],
        aliases=[row.cells[2:] for row in rows],
        space=space,
        rows=[row.number for row in rows],
        only_names=True,
    )
