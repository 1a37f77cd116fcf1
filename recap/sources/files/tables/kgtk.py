"""KGTK files, in which names, attributes and qualifiers are all rows, told apart by their value."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from recap.model.arrays import Ints, Mask, distinct
from recap.model.facts import Literal
from recap.model.periods import Moment
from recap.model.text import counted
from recap.sources.fact_table.records import Kind
from recap.sources.files.tables.layout import Layout
from recap.sources.property_graph import Column, Part, Ref, columns_of
from recap.sources.property_graph.columns import Single, text_of
from recap.sources.shapes.qualifiers import declared
from recap.vocabulary import Vocabulary, public

_TAGGED = re.compile(r"'(.*)'@([A-Za-z]{2,3}(?:-[\w-]+)?)", re.DOTALL)
_DATE = re.compile(r"\^([+-]?\d+)(?:-(\d\d)(?:-(\d\d))?)?(?:T[^/]*)?(?:/(\d+))?")
_NUMBER = re.compile(r"\+?(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:\[[^\[\]]*\])?(Q\d+)?")
_PLACE = re.compile(r"@-?[\d.]+/-?[\d.]+")
_ESCAPE = re.compile(r"\\(.)")
_LIST = re.compile(r"(?<!\\)\|")
_NAMING = dict.fromkeys(["label", "name", "rdfs:label"], "names")
_NAMING |= {"alias": "aliases", "description": "descriptions"}
_YEAR, _MONTH = 9, 10
_BATCH = 20_000


class Rows(NamedTuple):
    """Of one file."""

    part: Part
    numbers: Ints
    node1: Column
    label: Column
    node2: Column
    ids: Column
    others: list[tuple[str, Column]]
    names: tuple[Column | None, Column | None]


def has_strings(layout: Layout) -> bool:
    """Whether some cell is one like `'Ada'@en`."""
    return any(_TAGGED.fullmatch(cell) for row in layout.sample for cell in row.cells)


def is_headed_so(layout: Layout) -> bool:
    return {"node1", "label", "node2"} <= set(layout.headings)


def decoded(column: Column) -> Column:
    def values(text: str) -> list[Single]:
        return [_literal(each) or each for each in _LIST.split(text)]

    return Column.coded(map(values, column.texts()), column.codes)


def read(files: Sequence[Rows], vocabulary: Vocabulary) -> None:
    """Together, since one file may qualify the edges of another."""
    subjects = {text for rows in files for text in rows.node1.texts()}
    numbered = any(map(str.isdecimal, subjects))
    qualified = {text for rows in files for text in rows.ids.texts() if text in subjects}
    qualified = set() if numbered else qualified
    said: dict[str, dict[str, list[Single]]] = defaultdict(lambda: defaultdict(list))
    for rows in files:
        own = rows.node1.where(qualified.__contains__)
        cells = (column.take(own).cells(len(own)) for column in rows[2:5])
        for edge, label, value in zip(*cells, strict=True):
            said[edge][label] += [_literal(value) or Ref(value)] * bool(label and value)
        rows.part.kept += int(own.sum())
    kinds = declared(vocabulary)
    labels = {label for own in said.values() for label in own}
    meanings = {p: kinds[claim] for p in labels if (claim := public.claim_of(p) or "") in kinds}

    def is_value(text: str) -> bool:
        if text in subjects or (numbered and text.isdecimal()):
            return False
        return _literal(text) is not None

    for rows in files:
        rows.part.global_ids = True
        left = ~rows.node1.where(qualified.__contains__)
        left &= ~_deprecated(rows)
        values = rows.node2.where(is_value) | rows.label.where(_NAMING.__contains__)
        _add_values(rows, left & values)
        links = left & ~values
        with_qualifiers = links & rows.ids.where(qualified.__contains__)
        _add_links(rows, np.flatnonzero(links & ~with_qualifiers), {}, {})
        # Edges of one relation have few kinds of qualifier, so their columns stay few.
        order = np.flatnonzero(with_qualifiers)
        order = order[np.argsort(rows.label.codes[order], kind="stable")]
        for start in range(0, len(order), _BATCH):
            some = np.sort(order[start : start + _BATCH])
            more = columns_of([said[edge] for edge in rows.ids.take(some).cells(_BATCH)])
            _add_links(rows, some, more, meanings)
        if lost := int((left & values & rows.ids.where(qualified.__contains__)).sum()):
            rows.part.leave_unread(f"the qualifiers of {counted(lost, 'attribute')}")


def _deprecated(rows: Rows) -> Mask:
    marks = np.zeros(len(rows.numbers), dtype=np.bool_)
    for heading, column in rows.others:
        if heading == "rank":
            marks |= column.where("deprecated".__eq__)
    if marks.any():
        rows.part.leave_unread(counted(int(marks.sum()), "deprecated statement"))
    return marks


def _add_values(rows: Rows, chosen: Mask) -> None:
    places, labels = np.flatnonzero(chosen), [*rows.label.texts(), "value"]
    for code in distinct(rows.label.codes[places]).tolist():
        own = places[rows.label.codes[places] == code]
        ids, values = _symbols(rows.node1.take(own)), decoded(rows.node2.take(own))
        given = {"names": Column.constant("", len(own))}
        use = _NAMING.get(labels[code])
        given |= {use: values} if use else {}
        rows.part.add_nodes(
            ids,
            {} if use else {labels[code]: values},
            names=given["names"],
            aliases=given.get("aliases"),
            descriptions=given.get("descriptions"),
            rows=rows.numbers[own],
            only_names=bool(use),
        )


def _add_links(rows: Rows, own: Ints, more: dict[str, Column], meanings: dict[str, Kind]) -> None:
    if not len(own):
        return
    labels = rows.label.take(own)
    first, last = (names and decoded(names.take(own)) for names in rows.names)
    others = [(heading, decoded(column.take(own))) for heading, column in rows.others]
    rows.part.add_edges(
        _symbols(rows.node1.take(own)),
        _symbols(rows.node2.take(own)),
        labels,
        [*others, *more.items()],
        undirected=labels.where(lambda text: text.startswith("_")),
        rows=rows.numbers[own],
        meanings=meanings,
        names=(first, last),
    )


def _symbols(column: Column) -> Column:
    """A string may serve as an id."""
    if not any(text.startswith('"') for text in column.texts()):
        return column
    return column.mapped(lambda text: text_of(_literal(text) or text) if text[0] == '"' else text)


def _literal(text: str) -> Single | None:
    """None for a symbol."""
    if len(text) > 1 and text[0] == text[-1] == '"':
        return Literal(_unescaped(text[1:-1]))
    if tagged := _TAGGED.fullmatch(text):
        return Literal(_unescaped(tagged[1]), tagged[2].lower())
    if number := _NUMBER.fullmatch(text):
        return number[1]
    if len(text) < 60 and (date := _DATE.fullmatch(text)):
        return _moment(*(int(part or 0) for part in date.groups()))
    return text[1:] if _PLACE.fullmatch(text) else None


def _moment(year: int, month: int, day: int, precision: int) -> str:
    if 0 < precision < _YEAR:
        years = 10 ** min(3, _YEAR - precision)
        return str(Moment(year - year % years, years=years) if year > 0 else Moment(year))
    month = month if precision != _YEAR else 0
    return str(Moment(year, month, day if month and precision != _MONTH else 0))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: " " if found[1] in "nrt" else found[1], text)
