"""rdf:List, rdf:Seq and rdf:Bag: what points at one is linked to each of its members."""

import numpy as np

from recap.model.answer import Cause
from recap.model.arrays import Ints, Mask, distinct, matches, run_starts
from recap.model.facts import Literal
from recap.model.text import counted
from recap.sources.fact_table.records import Flag, Kind
from recap.sources.nodes import IRI
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import RDF, XSD, Vocabulary

_FIRST, _REST, _NIL, _NTH = RDF + "first", RDF + "rest", RDF + "nil", RDF + "_"
_LONG = 10_000
_MOST_STEPS = 1_000_000
"""Beyond four for each cell. Only lists that share long tails can need more."""
_DEEPEST = 4


def shape(vocabulary: Vocabulary) -> Shape:
    cells = (_FIRST, _REST, _NTH + "*")
    return Shape("lists", read, marks=(*cells, _NIL), inner=cells)


def read(reading: Reading) -> None:
    stored = reading.stored
    reading.put(stored.pointing_at(reading.nodes.find([_NIL])), State.HIDDEN)
    links = stored.rows([_FIRST, _REST])
    cells = distinct(stored.subject[links])
    reading.put(links, State.HIDDEN)
    pointers = stored.pointing_at(cells)
    inside = np.isin(pointers, links)
    first_cells = np.setdiff1d(cells, stored.object[pointers[inside]])
    heads = np.union1d(first_cells, stored.object[pointers[~inside]])
    reading.folded.add(np.setdiff1d(cells, heads))
    _link(reading, heads, *members(reading, heads), stored_as_members=False)

    rows = stored.rows([_NTH + "*"])
    used, which = np.unique(stored.predicate[rows], return_inverse=True)
    numbers = [iri.removeprefix(_NTH) for iri in reading.nodes.texts(used)]
    places = np.array([int(n) if n.isdecimal() and len(n) < 10 else 0 for n in numbers], np.int32)
    heads, owner = np.unique(stored.subject[rows], return_inverse=True)
    _link(reading, heads, owner, rows, places[which], stored_as_members=True)


def is_list(reading: Reading, nodes: Ints) -> Mask:
    return reading.nodes.marks(reading.stored.having([_FIRST, _REST]))[nodes]


def members(reading: Reading, heads: Ints) -> tuple[Ints, Ints, Ints]:
    """(which list, the row that holds a member, its position). Inner lists are flattened."""
    stored = reading.stored
    found = [np.zeros((3, 0), dtype=np.int64)]
    lists, places = np.arange(len(heads)), None
    walk = _Walk(reading) if len(heads) else None
    for _ in range(_DEEPEST):
        if walk is None or not len(heads):
            break
        owner, cells, place = walk.cells(heads)
        cell, rows = stored.values(cells, [_FIRST])
        owner = owner[cell]
        level = np.stack([lists[owner], rows, place[cell] if places is None else places[owner]])
        values = stored.object[rows]
        nested = is_list(reading, values)
        found.append(level[:, ~nested & ~np.isin(values, reading.nodes.find([_NIL]))])
        heads = values[nested]
        lists, _, places = level[:, nested]
    if len(heads):
        reading.run.gap(Cause.SKIPPED, f"Lists within lists were read only {_DEEPEST} deep.")
    owner, rows, place = np.concatenate(found, axis=1)
    order = np.argsort(owner, kind="stable")
    return owner[order], rows[order], place[order]


class _Walk:
    """Follows rdf:rest. A chain cannot be walked in bulk, but a step here costs very little."""

    def __init__(self, reading: Reading) -> None:
        stored, self._run = reading.stored, reading.run
        self._cells = stored.having([_FIRST, _REST])
        rests = stored.rows([_REST])
        if not run_starts(stored.subject[rests]).all():
            self._run.gap(
                Cause.SKIPPED,
                "An rdf:List forks, and only one branch was read. Give each cell one rdf:rest.",
            )
        following = np.full(len(self._cells), -1)
        rest, cell = matches(self._cells, stored.object[rests])
        following[np.searchsorted(self._cells, stored.subject[rests[rest]])] = cell
        self._following: list[int] = following.tolist()
        self._steps_left = _MOST_STEPS + 4 * len(self._cells)

    def cells(self, heads: Ints) -> tuple[Ints, Ints, Ints]:
        """(which list, cell, its position from 1)."""
        following, seen_in = self._following, [-1] * len(self._following)
        walked: list[int] = []
        starts = np.zeros(len(heads) + 1, dtype=np.int64)
        for number, cell in enumerate(np.searchsorted(self._cells, heads).tolist()):
            if len(walked) > self._steps_left:
                self._run.gap(
                    Cause.SKIPPED,
                    "Many rdf:Lists share one long tail, and not all of them were read. "
                    "Give each list its own cells.",
                )
                starts[number + 1 :] = len(walked)
                break
            while cell >= 0 and seen_in[cell] != number:
                seen_in[cell] = number
                walked.append(cell)
                cell = following[cell]
            if cell >= 0:
                self._run.note(
                    "An rdf:List runs in a circle. Each of its members was read once. "
                    "End the list with rdf:nil."
                )
            starts[number + 1] = len(walked)
        self._steps_left -= len(walked)
        lengths = np.diff(starts)
        if lengths.max() > _LONG:
            longest = counted(int(lengths.max()), "member")
            self._run.note(f"An rdf:List is very long: {longest}, each of which is a link.")
        owner = np.repeat(np.arange(len(heads)), lengths)
        return owner, self._cells[walked], np.arange(len(walked)) - starts[owner] + 1


def _link(
    reading: Reading, heads: Ints, owner: Ints, rows: Ints, places: Ints, *, stored_as_members: bool
) -> None:
    """`rows` hold the members of `heads[owner]`. A list with a name, or no owner, is an entity."""
    stored, nodes = reading.stored, reading.nodes
    pointers = stored.pointing_at(heads)
    owned = nodes.marks(stored.object[pointers])[heads] & ~reading.is_named(heads)
    reading.folded.add(heads[owned])
    if stored_as_members:
        reading.put(rows[owned[owner]], State.FOLDED)
    else:
        own = ~owned[owner] | (nodes.kinds[heads[owner]] == IRI)
        used, which = np.unique(places[own], return_inverse=True)
        nth = nodes.add(f"{_NTH}{place}" for place in used.tolist())[which]
        triples = np.stack([heads[owner[own]], nth, stored.object[rows[own]]])
        entity = ~owned[owner[own]]
        reading.derive(triples[0, ~entity], triples[1, ~entity], triples[2, ~entity], State.FOLDED)
        records = reading.records.new(int(entity.sum()), Flag.PLAIN)
        reading.records.state(records, *triples[:, entity])
        reading.records.cite(records, rows[own][entity])

    pointers = pointers[
        reading.is_link(pointers) & nodes.marks(heads[owned])[stored.object[pointers]]
    ]
    sizes = np.bincount(owner, minlength=len(heads))[
        np.searchsorted(heads, stored.object[pointers])
    ]
    affordable = np.cumsum(sizes) <= _MOST_STEPS + 4 * len(rows)
    if not affordable.all():
        reading.run.gap(
            Cause.SKIPPED, "Many triples share one long list, and not all of them were read."
        )
    pointer, member = matches(heads[owner], stored.object[pointers[affordable]])
    pointer_rows, member_rows = pointers[pointer], rows[member]
    records = reading.records.new(len(member), Flag.PLAIN)
    reading.records.state(
        records,
        stored.subject[pointer_rows],
        stored.predicate[pointer_rows],
        stored.object[member_rows],
    )
    reading.records.cite(records, pointer_rows)
    reading.records.cite(records, member_rows)
    if len(member):
        used, which = np.unique(places[member], return_inverse=True)
        numbers = nodes.add(Literal(str(place), "", XSD + "integer") for place in used.tolist())
        reading.records.qualify(records, Kind.POSITION, nodes.iri(RDF + "li"), numbers[which])
    # A list that has links of its own stays within reach of its owner.
    _, own_rows = stored.about(heads[owned])
    linked = nodes.marks(stored.subject[own_rows[reading.is_link(own_rows)]])
    reading.put(pointers[~linked[stored.object[pointers]]], State.FOLDED)
