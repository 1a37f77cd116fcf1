"""What the banner says about an answer or an error."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

from recap.errors import RecapError
from recap.model.answer import Answer, Cause

_FLAG = re.compile(r"(?<!\S)(--[a-z]|-k\b)")
_MOST_REASONS = 3


@dataclass(frozen=True)
class Notice:
    """`actions` are buttons, by their text."""

    text: str
    actions: dict[str, Callable[[], object]] = field(default_factory=dict)
    tone: Literal["info", "partial", "failure"] = "info"


def without_flags(message: str) -> str:
    """Drops the remedies that are for the command line, where the cause stands apart from them."""
    first, *rest = re.split(r"(?<=[.?]) +", message)
    return " ".join([first, *(sentence for sentence in rest if not _FLAG.search(sentence))])


def told(messages: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(map(without_flags, messages)))
    more = len(distinct) - _MOST_REASONS
    return " ".join(distinct[:_MOST_REASONS]) + (f" And {more} more." if more > 0 else "")


def error_text(error: BaseException) -> str:
    if isinstance(error, RecapError):
        return without_flags(str(error))
    if isinstance(error, MemoryError):
        return "Out of memory. Ask for less, such as a shorter distance."
    return f"RECAP has a fault ({type(error).__name__}: {error}). Please report it."


def causes(answer: Answer) -> set[Cause]:
    return {gap.cause for gap in answer.completeness.gaps}
