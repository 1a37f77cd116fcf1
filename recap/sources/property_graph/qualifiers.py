"""The further columns of edges, as qualifiers of their facts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from recap.model.arrays import Ints, Mask
from recap.model.text import counted, printable
from recap.remedies import Part, Remedy
from recap.sources.fact_table.records import FIRST_DATE, Kind
from recap.sources.fact_table.values import TRUTH
from recap.sources.nodes import Nodes
from recap.sources.property_graph import dates, numbers
from recap.sources.property_graph.columns import EMPTY, Column, Ref
from recap.sources.property_graph.headings import key
from recap.sources.property_graph.ids import Ids
from recap.sources.property_graph.literals import number_texts, number_values
from recap.sources.property_graph.values import (
    NOT_GIVEN,
    Notation,
    number_cells,
    number_quantities,
)
from recap.vocabulary import Vocabulary

USES = {kind: kind.name.lower() for kind in Kind}
"""What a choice of columns calls each kind."""
USES |= {Kind.TIME: "date", Kind.SOURCE: "reference", Kind.NEGATION: "negated"}

_CODES = "USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|RUB|ZAR|MXN|KRW"
_MONEY = re.compile(f"{numbers.CURRENCY}|{_CODES}")
_WITH_UNIT = re.compile(
    rf"(?P<words>.+?)[\s_]*(?:[(\[](?:in )?(?P<inside>[^()\[\]]+)[)\]]"
    rf"|(?:in )?(?P<bare>{numbers.CURRENCY}|%|(?<![A-Za-z])(?i:{_CODES}|pct|percent)))"
)
_STILL_GOING = NOT_GIVEN | {"present", "current", "now", "ongoing", "today", "infinity"}
_ONE_COLUMN = (Kind.AMOUNT, Kind.WEIGHT, Kind.START, Kind.END, Kind.TIME)
"""A price and a quantity do not add up, so only one column gives each of these."""
_SAMPLE = 200


class Qualifying(NamedTuple):
    """A node for some of the rows. A `Ref` is -2 less the number of its id."""

    kind: Kind
    heading: str
    rows: Ints
    values: Ints


def kinds_of(
    columns: Sequence[tuple[str, Column]], meanings: Mapping[str, Kind], vocabulary: Vocabulary
) -> list[Kind]:
    """What each column gives: as `meanings` says, or else by its heading, if its cells fit."""
    kinds = [meanings.get(heading, Kind.OTHER) for heading, _ in columns]
    guessed = [at for at, (heading, _) in enumerate(columns) if heading not in meanings]
    for at in sorted(guessed, key=lambda at: key(columns[at][0]) not in ("amount", "date")):
        heading, column = columns[at]
        word = vocabulary.given_by_word(heading) or vocabulary.given_by_word(_split(heading)[0])
        kind = Kind.giving(word)
        if not (kind in _ONE_COLUMN and kind in kinds) and _fits(kind, heading, column):
            kinds[at] = kind
    for at in guessed:
        if kinds[at] is Kind.OTHER and Kind.AMOUNT not in kinds and _is_money(*columns[at]):
            kinds[at] = Kind.AMOUNT
    return kinds


def neither_true_nor_false(column: Column) -> Mask:
    return column.where(lambda text: text.lower() not in TRUTH and text not in NOT_GIVEN)


class QualifierReader:
    """`notes` tell of the values that could not be read as their heading says."""

    def __init__(self, nodes: Nodes, ids: Ids, notation: Notation, document: str) -> None:
        self.notes: list[Sequence[Part]] = []
        self._nodes, self._ids, self._notation, self._document = nodes, ids, notation, document

    def read(self, kind: Kind, heading: str, column: Column) -> Iterator[Qualifying]:
        rows, cells = column.items()
        if kind >= FIRST_DATE:
            found = self._dates(kind, heading, cells.texts())
        elif kind in (Kind.AMOUNT, Kind.WEIGHT):
            found = self._amounts(kind, heading, cells.texts())
        else:
            found = [(kind, self._others(kind, cells))]
        for each, of_values in found:
            title = "unit" if each is Kind.UNIT is not kind else heading
            if (given := of_values != EMPTY).all():
                yield Qualifying(each, title, rows, of_values[cells.codes])
            elif (kept := given[cells.codes]).any():
                yield Qualifying(each, title, rows[kept], of_values[cells.codes[kept]])

    def _others(self, kind: Kind, cells: Column) -> Ints:
        if kind is Kind.OTHER:
            found = number_cells(self._nodes, cells, self._notation)
        else:
            found = number_values(self._nodes, cells.values)
        if refs := [at for at, value in enumerate(cells.values) if isinstance(value, Ref)]:
            named, _ = self._ids.number([cells.texts()[at] for at in refs])
            found[refs] = np.where(named == EMPTY, found[refs], -2 - named)
        return found

    def _dates(self, kind: Kind, heading: str, texts: list[str]) -> list[tuple[Kind, Ints]]:
        read = self._notation.dates(texts)
        unread = [
            "" if (date.iso and not date.doubtful) or text.lower() in _STILL_GOING else text
            for text, date in zip(texts, read, strict=True)
        ]
        unread = ["" if text in NOT_GIVEN else text for text in unread]
        found = [(kind, self._texts([date.iso for date in read]))]
        if kind is Kind.TIME and any(map(dates.read_span, filter(None, unread))):
            found += self._spans(unread)
        if doubtful := [text for text, date in zip(texts, read, strict=True) if date.doubtful]:
            self._note(
                heading,
                f"does not show whether the day or the month comes first in {_quoted(doubtful)}, "
                "so only the year of such dates counts.",
                Remedy("for day first, use {}", "columns", f"dates={dates.DAY_FIRST}"),
                Remedy("for month first, {}", "columns", f"dates={dates.MONTH_FIRST}"),
            )
        if others := [text for text, d in zip(unread, read, strict=True) if text and not d.iso]:
            self._note(
                heading,
                f"has {counted(len(others), 'value')} that RECAP cannot read as a date, such as "
                f"{_quoted(others)}. Write dates like 2010-04-30.",
            )
        return [*found, (Kind.OTHER, self._texts(unread))]

    def _spans(self, unread: list[str]) -> list[tuple[Kind, Ints]]:
        """Those that are read here are struck from `unread`."""
        sides = [side for text in unread for side in dates.read_span(text) or ("", "")]
        read = [date.iso for date in self._notation.dates(sides)]
        starts, ends = read[::2], read[1::2]
        for at, last in enumerate(sides[1::2]):
            if starts[at] and (ends[at] or not last or last.lower() in _STILL_GOING):
                unread[at] = ""
            else:
                starts[at] = ends[at] = ""
        return [(Kind.START, self._texts(starts)), (Kind.END, self._texts(ends))]

    def _amounts(self, kind: Kind, heading: str, texts: list[str]) -> list[tuple[Kind, Ints]]:
        usual = _split(heading)[1] if kind is Kind.AMOUNT else ""
        if (plain := self._notation.plain_numbers(texts)) is not None:
            units = np.repeat(self._texts([usual]), len(texts))
            return [(kind, number_quantities(self._nodes, plain)), (Kind.UNIT, units)]
        read = self._notation.numbers(texts)
        pairs = list(zip(texts, read, strict=True))
        if doubtful := [text for text, number in pairs if number.doubtful]:
            self._note(
                heading,
                f"does not show its decimal mark, so {_quoted(doubtful)} was kept as text.",
                Remedy("use {}", "columns", f"decimal={numbers.COMMA}"),
                Remedy("{}", "columns", f"decimal={numbers.POINT}"),
            )
        unread = ["" if number.text or text in NOT_GIVEN else text for text, number in pairs]
        if others := [t for t, n in zip(unread, read, strict=True) if t and not n.doubtful]:
            self._note(
                heading,
                f"has {counted(len(others), 'value')} that RECAP cannot read as a number, such "
                f"as {_quoted(others)}. No total includes them.",
            )
        return [
            (kind, number_quantities(self._nodes, list(map(_with_cents, read)))),
            (Kind.UNIT, self._texts([n.text and (n.unit or usual) for n in read])),
            (Kind.OTHER, self._texts(unread)),
        ]

    def _texts(self, texts: list[str]) -> Ints:
        column = Column(texts, np.arange(len(texts))).mapped(lambda text: text)
        return column.spread(number_texts(self._nodes, column.texts()))

    def _note(self, heading: str, problem: str, *remedies: Remedy) -> None:
        cause = f"The column '{printable(heading)}' of {self._document} {problem}"
        self.notes.append((cause, *remedies))


def _split(heading: str) -> tuple[str, str]:
    """(words, unit) of a heading such as "Amount (EUR)" or "Stake %"."""
    if len(heading) > _SAMPLE or not (found := _WITH_UNIT.fullmatch(heading)):
        return heading, "%" if key(heading) in ("percentage", "percent") else ""
    unit = found["inside"] or found["bare"].upper()
    return found["words"], "%" if unit.lower() in ("pct", "percent") else unit


def _fits(kind: Kind, heading: str, column: Column) -> bool:
    """A column headed From may hold banks, and one headed Share a kind of share."""
    texts = [text for text in column.texts()[:_SAMPLE] if text not in NOT_GIVEN]
    if kind is Kind.NEGATION:
        return "negat" in key(heading) or any(text.lower() in TRUTH for text in texts)
    if kind is Kind.WEIGHT and set(column.texts()) <= {"1", "1.0"}:
        return False  # Gephi writes it for a graph without weights.
    if kind in (Kind.AMOUNT, Kind.WEIGHT):
        return any(numbers.are_numbers([text]) for text in texts)
    if kind >= FIRST_DATE:
        firsts = ((dates.read_span(text) or (text,))[0] for text in texts)
        # A spreadsheet may have turned its dates into counts of days, which a note must tell.
        serial = bool(texts) and all(len(text) == 5 and text.isdecimal() for text in texts)
        return serial or "date" in key(heading) or any(dates.read_date(text).iso for text in firsts)
    return True


def _is_money(heading: str, column: Column) -> bool:
    texts = [text for text in column.texts()[:_SAMPLE] if text not in NOT_GIVEN]
    units = (_split(heading)[1] or numbers.read_number(text, numbers.POINT).unit for text in texts)
    return numbers.are_numbers(texts) and all(map(_MONEY.fullmatch, units))


def _with_cents(number: numbers.Number) -> str:
    tenths = number.text[-2:-1] == "." and _MONEY.fullmatch(number.unit)
    return number.text + "0" * bool(tenths)


def _quoted(texts: Sequence[str]) -> str:
    return f"'{printable(texts[0][:40])}'"
