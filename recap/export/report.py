"""An answer as a neutral document, from which every format is written."""

import importlib
import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

import msgspec

from recap.export import reports
from recap.export.diagram.model import Diagram, diagram_of
from recap.export.diagram.page import Page
from recap.export.fact_forms import evidence_lines, link_text, narrowing_text, scope_text
from recap.model.answer import Answer
from recap.model.facts import Edge, Fact, Triple
from recap.model.text import counted
from recap.remedies import Part, Voice, keywords, worded
from recap.wording.words import Words

A = TypeVar("A", bound=Answer)
Cell: TypeAlias = str | int | float | bool | None
CHECK_WAS_CUT = "Links that are left out, such as ignored ones, were checked only in part."
_MOST_LINKS = 200


class Item(NamedTuple):
    """One finding, with a smaller line beneath it."""

    text: str
    detail: str = ""


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    edges: Iterable[Iterable[Edge]] | None = None
    """Those that each row tells of."""


@dataclass(frozen=True)
class Section:
    """Shown in the order of its fields. All text is plain: the writers escape it."""

    heading: str = ""
    text: str = ""
    items: Iterable[Item] = ()
    table: Table | None = None
    code: str = ""
    blocks: Iterable[Sequence[str]] = ()
    """Each is a line, and lines that stand indented beneath it."""


class Report(ABC, Generic[A]):
    """Each kind of answer has one, as `REPORT` in the module of `reports` named after the kind."""

    answer_type: ClassVar[type[Answer]]
    markers: Mapping[str, int] | None = None
    """The colours of types, where a window has chosen them."""

    def __init__(self, answer: A, voice: Voice = keywords, evidence: bool = False) -> None:
        """`voice` words the remedies, in the answer's warnings too. With `evidence`, every format
        that can tells where each fact is stored."""
        told, left_out = answer.completeness.worded(voice), answer.left_out.worded(voice)
        same = (told, left_out) == (answer.completeness, answer.left_out)
        self.answer = answer if same else replace(answer, completeness=told, left_out=left_out)
        self._voice = voice
        self.wants_evidence = evidence

    @cached_property
    def words(self) -> Words:
        return Words.of(self.answer)

    def advice(self, *parts: Part) -> Section:
        return Section(text=worded(parts, self._voice))

    def conditions(self) -> str:
        """What a reader must know about the facts and paths that counted; empty if all did."""
        answer = self.answer
        said = (scope_text(answer.scope), narrowing_text(answer.narrowing, answer.label))
        return " ".join(filter(None, (*said, self.filters())))

    def filters(self) -> str:
        """Which of the things found are hidden, as sentences."""
        return ""

    def left_out(self) -> Iterator[Section]:
        """Follows the words that there is no path."""
        left_out = self.answer.left_out
        if left_out.omissions:
            yield Section("Left out", items=[Item(each.message) for each in left_out.omissions])
        elif left_out.cut:
            yield Section(text=CHECK_WAS_CUT)

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def sections(self) -> Iterable[Section]:
        """For the terminal and the HTML report. A partial answer never says "there is none"."""

    @abstractmethod
    def data(self) -> dict[str, Any]:
        """The JSON keys of this question. A value that is an iterator is written as a list."""

    @abstractmethod
    def table(self) -> Table:
        """For CSV."""

    def other_tables(self) -> dict[str, Table]:
        """Further sheets of a workbook, by title."""
        return {}

    def facts(self) -> Iterable[Triple]:
        """The stored triples that back the answer, for Turtle and GraphML."""
        return ()

    def edges(self) -> Mapping[Edge, Edge]:
        """Those of `facts` that join two entities, each with its form in the answer's ledger."""
        found = (Edge(s, p, o) for s, p, o in self.facts() if isinstance(o, str))
        return {edge: edge for edge in found}

    def backing(self, *, plain: bool = False) -> Iterator[tuple[Edge, Sequence[Fact]]]:
        """The facts of `edges`. Those that are one bare triple only with `plain`."""
        ledger = self.answer.ledger
        edges = self.edges() if ledger or plain else {}
        ledger.read(edges.values())
        for stored, edge in edges.items():
            if plain or not ledger.is_plain(edge):
                yield stored, ledger.of(edge)

    def evidence(self) -> Iterator[Section]:
        """Where the facts are stored, link by link."""
        answer, name = self.answer, self.answer.label
        edges = list(dict.fromkeys(self.edges().values()))
        answer.ledger.read(edges[:_MOST_LINKS])
        links = ((edge, answer.ledger.of(edge)) for edge in islice(edges, _MOST_LINKS))
        blocks = (
            [link_text(edge, facts, name, answer.scope), *evidence_lines(facts, name)]
            for edge, facts in links
        )
        cut = f"The first {_MOST_LINKS} of {counted(len(edges), 'link')}; JSON has them all."
        if edges:
            yield Section("Evidence", cut if len(edges) > _MOST_LINKS else "", blocks=blocks)

    def diagram(self) -> Diagram:
        """For pictures and the window. Small enough to read."""
        return diagram_of((), ends=(), label=self.answer.label)

    def chart(self, caption: str = "") -> Page | None:
        """A picture that takes the place of `diagram` in files. It must show `caption`."""
        return None

    def omitted(self) -> str:
        """What `diagram` leaves out because it would be too large, as a sentence."""
        return ""

    def stored(self) -> Any:
        """The answer inside saved work. By default its fields by name, so these must not change."""
        return msgspec.to_builtins(self.answer, enc_hook=lambda ledger: None)

    @classmethod
    def restored(cls, stored: Any) -> Answer:
        return msgspec.convert(stored, cls.answer_type)


def report_type(kind: str) -> type[Report[Any]] | None:
    if kind not in {module.name for module in pkgutil.iter_modules(reports.__path__)}:
        return None
    found: type[Report[Any]] = importlib.import_module(f"{reports.__name__}.{kind}").REPORT
    return found


def report_of(answer: A, voice: Voice = keywords, evidence: bool = False) -> Report[A]:
    found = report_type(answer.kind)
    if found is None:
        raise TypeError(f"{type(answer).__name__} cannot be exported")
    return found(answer, voice, evidence)
