"""What the banner says about an answer or an error."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from recap.errors import RecapError
from recap.model.answer import Answer, Cause
from recap.remedies import Remedy, Voice, worded

_MOST_REASONS = 3
_TABS = {"near": "Nearest", "paths": "Explain"}
"""For the questions that have no tab of their own name."""


@dataclass(frozen=True)
class Notice:
    """`actions` are buttons, by their text."""

    text: str
    actions: dict[str, Callable[[], object]] = field(default_factory=dict)
    tone: Literal["info", "partial", "failure"] = "info"


@dataclass(frozen=True)
class Controls:
    """The voice of the window. A remedy with no control is left out: "Go on" raises budgets."""

    captions: Mapping[str, str] = field(default_factory=dict)
    """By setting."""
    choices: Mapping[tuple[str, object], str] = field(default_factory=dict)
    """By setting and value."""

    def __call__(self, remedy: Remedy) -> str | None:
        if remedy.question == "index":
            return "File > Index the names"
        if remedy.question:
            return f"the {_TABS.get(remedy.question, remedy.question.capitalize())} tab"
        if remedy.setting in ("columns", "encoding"):
            return "Graph > Table columns"
        if not (caption := self.captions.get(remedy.setting)):
            return None
        if remedy.value is None:
            return f"“{caption}”"
        return f"“{caption}: {self.choices.get((remedy.setting, remedy.value), remedy.value)}”"


NO_CONTROLS = Controls()


def told(answer: Answer, voice: Voice = NO_CONTROLS) -> str:
    """Its warnings, or the first few."""
    distinct = list(dict.fromkeys(answer.completeness.worded(voice).warnings))
    more = len(distinct) - _MOST_REASONS
    return " ".join(distinct[:_MOST_REASONS]) + (f" And {more} more." if more > 0 else "")


def error_text(error: BaseException, voice: Voice = NO_CONTROLS) -> str:
    if isinstance(error, RecapError):
        return worded(error.parts, voice)
    if isinstance(error, MemoryError):
        return "Out of memory. Ask for less, such as a shorter distance."
    return f"RECAP has a fault ({type(error).__name__}: {error}). Please report it."


def causes(answer: Answer) -> set[Cause]:
    return {gap.cause for gap in answer.completeness.gaps}
