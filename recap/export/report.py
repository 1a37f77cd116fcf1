"""An answer as a neutral document, from which every format is written."""

import importlib
import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

import msgspec

from recap.export import reports
from recap.export.diagram.model import Diagram, diagram_of
from recap.export.diagram.page import Page
from recap.model.answer import Answer
from recap.model.facts import Triple
from recap.remedies import Part, Voice, keywords, worded

A = TypeVar("A", bound=Answer)
Cell: TypeAlias = str | int | float | bool | None


class Item(NamedTuple):
    """One finding, with a smaller line beneath it."""

    text: str
    detail: str = ""


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Iterable[Sequence[Cell]]


@dataclass(frozen=True)
class Section:
    """Shown in the order of its fields. All text is plain: the writers escape it."""

    heading: str = ""
    text: str = ""
    items: Iterable[Item] = ()
    table: Table | None = None
    code: str = ""


class Report(ABC, Generic[A]):
    """Each kind of answer has one, as `REPORT` in the module of `reports` named after the kind."""

    answer_type: ClassVar[type[Answer]]

    def __init__(self, answer: A, voice: Voice = keywords) -> None:
        """`voice` words the remedies, in the answer's warnings too."""
        told = answer.completeness.worded(voice)
        self.answer = answer if told == answer.completeness else replace(answer, completeness=told)
        self._voice = voice

    def advice(self, *parts: Part) -> Section:
        return Section(text=worded(parts, self._voice))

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

    def facts(self) -> Iterable[Triple]:
        """The stored triples that back the answer, for Turtle and GraphML."""
        return ()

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
        return msgspec.to_builtins(self.answer)

    @classmethod
    def restored(cls, stored: Any) -> Answer:
        return msgspec.convert(stored, cls.answer_type)


def report_type(kind: str) -> type[Report[Any]] | None:
    if kind not in {module.name for module in pkgutil.iter_modules(reports.__path__)}:
        return None
    found: type[Report[Any]] = importlib.import_module(f"{reports.__name__}.{kind}").REPORT
    return found


def report_of(answer: A, voice: Voice = keywords) -> Report[A]:
    found = report_type(answer.kind)
    if found is None:
        raise TypeError(f"{type(answer).__name__} cannot be exported")
    return found(answer, voice)
