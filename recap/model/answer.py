"""What every answer carries: whether it is whole, and names for its IRIs."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import ClassVar

from recap.model.glossary import Glossary
from recap.model.text import readable


class Cause(StrEnum):
    """Why something is missing from an answer."""

    ROW_CAP = "row-cap"
    TIMEOUT = "timeout"
    PATH_LIMIT = "path-limit"
    BUDGET = "budget"
    CANCELLED = "cancelled"
    FAILURE = "failure"
    SKIPPED = "skipped"


@dataclass(frozen=True, order=True)
class Gap:
    """One reason why an answer is partial, as a sentence for the user."""

    cause: Cause
    message: str


@dataclass(frozen=True)
class Completeness:
    """`gaps` make an answer partial; `notes` are worth telling but leave it whole."""

    gaps: tuple[Gap, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def complete(self) -> bool:
        return not self.gaps

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(gap.message for gap in self.gaps) + self.notes


@dataclass(frozen=True, kw_only=True)
class Answer:
    """Base of every result."""

    kind: ClassVar[str]
    """The question it answers: the name of its command, and of its report module."""

    completeness: Completeness = Completeness()
    graphs: tuple[str, ...] = ()
    """The sources that were asked, as `open_graph` would take them again."""
    labels: dict[str, str] = field(default_factory=dict, repr=False)
    glossary: Glossary = field(default_factory=Glossary, repr=False, compare=False)
    """What its sentences need beside the labels."""

    @property
    def complete(self) -> bool:
        """False when anything was cut, failed or cancelled; `warnings` then says what."""
        return self.completeness.complete

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.completeness.warnings

    def label(self, iri: str) -> str:
        """Its name in this answer, where namesakes are told apart."""
        return self.glossary.names.get(iri) or self.labels.get(iri) or readable(iri)
