"""What a user can do about a gap, a note or an error, as data that each front end words."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias


@dataclass(frozen=True)
class Remedy:
    """One thing to try, such as `Remedy("lower {}", "k")`.

    Attributes:
        phrase: A clause. `{}` stands for the setting or the question, if it has one. One that
            starts with a line break is a line to copy, and gets no full stop.
        setting: A keyword of the Python API.
        value: What to set it to, if only one value helps.
        question: A method of `Graph` to ask instead.
    """

    phrase: str
    setting: str = ""
    value: str | int | None = None
    question: str = ""


Part: TypeAlias = str | Remedy
"""A message is sentences and remedies. Remedies in a row are alternatives in one sentence."""
Voice: TypeAlias = Callable[[Remedy], str | None]
"""What a front end calls a remedy's setting or question. None leaves the remedy out."""

MORE_TIME = Remedy("allow more with {}", "timeout")


def keywords(remedy: Remedy) -> str:
    """The voice of the Python API."""
    if remedy.question:
        return f"`Graph.{remedy.question}`"
    return f"`{remedy.setting}`" if remedy.value is None else f"`{remedy.setting}={remedy.value!r}`"


def worded(parts: Iterable[Part], voice: Voice = keywords) -> str:
    """The message as text. A part that starts with a line break needs no space before it."""
    pieces: list[str] = []
    for _, group in groupby(parts, type):
        alike = list(group)
        remedies = remedies_in(alike)
        pieces += [_sentence(remedies, voice)] if remedies else map(str, alike)
    spaced = (piece if piece[0] == "\n" else f" {piece}" for piece in pieces if piece)
    return "".join(spaced).removeprefix(" ")


def remedies_in(parts: Iterable[Part]) -> tuple[Remedy, ...]:
    return tuple(part for part in parts if isinstance(part, Remedy))


def _sentence(remedies: Iterable[Remedy], voice: Voice) -> str:
    clauses = []
    for remedy in remedies:
        name = voice(remedy) if remedy.setting or remedy.question else ""
        if name is not None:
            clauses.append(remedy.phrase.replace("{}", name))
    if not clauses:
        return ""
    *others, last = clauses
    conjunction = ", or " if len(others) > 1 or any(", " in each for each in clauses) else " or "
    text = ", ".join(others) + conjunction + last if others else last
    return text if text[0] == "\n" else f"{text[:1].upper()}{text[1:]}."
