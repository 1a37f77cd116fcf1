"""What every answer carries: whether it is whole, and names for its IRIs."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import ClassVar

from recap.model.glossary import Glossary
from recap.model.text import readable
from recap.remedies import Part, Remedy, Voice, remedies_in, worded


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
    parts: tuple[Part, ...] = field(default=(), compare=False, repr=False)
    """The message before it was worded."""

    def __post_init__(self) -> None:
        if not self.parts:
            object.__setattr__(self, "parts", (self.message,))

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """The settings and questions that the message suggests."""
        return remedies_in(self.parts)


@dataclass(frozen=True)
class Completeness:
    """`gaps` make an answer partial; `notes` are worth telling but leave it whole."""

    gaps: tuple[Gap, ...] = ()
    notes: tuple[str, ...] = ()
    note_parts: dict[str, tuple[Part, ...]] = field(default_factory=dict, compare=False, repr=False)
    """Each note that has a remedy, as it was before it was worded."""

    @property
    def complete(self) -> bool:
        return not self.gaps

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(gap.message for gap in self.gaps) + self.notes

    def parts_of(self, note: str) -> tuple[Part, ...]:
        """One of `notes` as it was before it was worded."""
        return self.note_parts.get(note, (note,))

    def worded(self, voice: Voice) -> "Completeness":
        """With every remedy in the words of a front end."""
        notes = {worded(parts, voice): parts for parts in map(self.parts_of, self.notes)}
        return Completeness(
            tuple(replace(gap, message=worded(gap.parts, voice)) for gap in self.gaps),
            tuple(notes),
            {note: parts for note, parts in notes.items() if remedies_in(parts)},
        )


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
