"""Making entities of the cells at the two ends of a table's links."""

import re
from collections import Counter
from operator import itemgetter

import numpy as np

from recap.model.arrays import Mask
from recap.model.text import listed, printable
from recap.remedies import Remedy
from recap.sources.column_choices import SEPARATORS
from recap.sources.files.tables.layout import Layout
from recap.sources.files.tables.sheets import Body
from recap.sources.property_graph import Column, Part, dates, numbers

_WHOLE = re.compile(r"\d+(\.0)?")
_IDENTIFIER = re.compile(r"\+?\d{5,}|0\d+")
_MOST_VALUED = 500
_SHOWN = 5


def with_plain_ids(body: Body, layout: Layout) -> Body:
    """pandas writes the id 7 as 7.0 once its column has an empty cell."""
    places = [at for at, use in layout.uses.items() if use in ("source", "target", "id")]
    cells = [cell for at in places for cell in layout.cells(at)]
    every = (text for at in places for text in body.columns[at].texts())
    if any("." in cell for cell in cells) and all(map(_WHOLE.fullmatch, every)):
        for at in places:
            body.columns[at] = body.columns[at].mapped(lambda text: text.removesuffix(".0"))
    for at, word in layout.prefixes.items():
        body.columns[at] = body.columns[at].mapped(f"{word} {{}}".format)
    return body


def with_lists_split(body: Body, layout: Layout, part: Part) -> Body:
    """A row for each entity of a cell that lists several, if the user has said that cells do."""
    mark = SEPARATORS.get(layout.constants.get("split", ""))
    for at in (layout.column(use) or 0 for use in ("source", "target")):
        column = body.columns[at]
        if mark is None:
            _note_lists(column, layout.called(at), part)
            continue
        owners, cells = column.split(mark).items()
        empty = np.setdiff1d(np.arange(len(column)), owners)
        order = np.argsort(rows := np.concatenate([owners, empty]), kind="stable")
        columns = {place: own.take(rows[order]) for place, own in body.columns.items()}
        columns[at] = Column(
            cells.values, np.append(cells.codes, np.full_like(empty, -1, np.int32))[order]
        )
        body = Body(body.rows[rows[order]], columns, body.too_long[rows[order]])
    return body


def without_values(body: Body, layout: Layout, part: Part) -> Body:
    """Rows such as `Ada,age,80` give attributes, or all who are 80 would be related."""
    source, at, target = (layout.column(use) for use in ("source", "relation", "target"))
    if source is None or at is None or target is None or not layout.may_hold_values:
        return body
    if any(map(str.isdecimal, layout.cells(source))):
        return body
    sources, relations, targets = (body.columns[place] for place in (source, at, target))
    if all(map(str.isalpha, set(map(itemgetter(0), targets.texts())))):  # Quick, and usual.
        return body
    if not (values := targets.where(_is_value) & relations.filled & sources.filled).any():
        return body
    subjects = set(sources.texts())
    linking = targets.filled & ~(values & ~targets.where(subjects.__contains__))
    valued = np.setdiff1d(relations.codes[values], relations.codes[linking])[:_MOST_VALUED]
    taken: Mask = np.isin(relations.codes, valued)
    if not taken.any() or taken.all():
        return body
    names = [relations.texts()[code] for code in valued.tolist()]
    for code, name in zip(valued.tolist(), names, strict=True):
        own = values & (relations.codes == code)
        part.add_nodes(sources.take(own), {name: targets.take(own)}, rows=body.rows[own])
    shown = listed(
        [f"'{printable(name)}'" for name in names[:_SHOWN]] + ["others"] * (len(names) > _SHOWN)
    )
    choice = f"source={layout.called(source)},target={layout.called(target)}"
    part.notes.append(
        (
            f"In {part.name}, the numbers and dates after {shown} are attributes, not entities.",
            Remedy(
                "if they are entities, use {}", "columns", f"{choice},relation={layout.called(at)}"
            ),
        )
    )
    return body.take(~taken)


def _is_value(text: str) -> bool:
    if text[0].isalpha() or _IDENTIFIER.fullmatch(text):
        return False
    return numbers.are_numbers([text]) or dates.are_dates([text])


def _note_lists(column: Column, heading: str, part: Part) -> None:
    """Only if a name in one such cell stands in another too: "Smith; Jones" may be one firm."""
    texts = column.texts()
    for name in ("semicolon", "bar"):
        mark = SEPARATORS[name]
        if not (lists := [text for text in texts if mark in text and "://" not in text]):
            continue
        members = Counter(each.strip() for text in lists for each in set(text.split(mark)))
        members.pop("", None)
        if max(members.values(), default=0) > 1 or not members.keys().isdisjoint(texts):
            part.notes.append(
                (
                    f"The column '{printable(heading)}' of {part.name} has cells such as "
                    f"'{printable(lists[0][:60])}', each of which was taken for one entity.",
                    Remedy("if they list several, add {}", "columns", f"split={name}"),
                )
            )
            return
