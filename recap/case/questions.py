"""The record of a question that was asked, and of what changed when it was asked again."""

from typing import Any

import msgspec
from msgspec import Struct

from recap.case.board import Board, Statement
from recap.case.clipping import clip, opening_of
from recap.explanation.explanation import Explanation
from recap.explanation.view import View
from recap.export.report import report_of
from recap.export.reports.explain import why_stopped
from recap.export.saved import Work, decode_work, encode_work
from recap.model.answer import Answer, Completeness
from recap.model.asked import Asked
from recap.model.paths import Paths
from recap.model.scope import Scope
from recap.screening.answer import Screening

_MOST_PATHS = 3000
_MOST_BYTES = 500_000
"""A larger answer is not kept whole, since the case is written at every change."""

_NOTHING = msgspec.Raw()
_TOLD_BY_ANSWER = ("k", "top", "weight", "mix", "diversity", "among", "unlike", "depth", "avoid")
_TOLD_BY_WINDOW = ("avoid", "via", "ignore", "follow", "max_degree")


class Question(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The case file stores the fields by name.

    Attributes:
        number: Its place in the case, from 1.
        kind: That of its answer.
        title: Such as "How Ann and Bob are related".
        summary: What its answer said first.
        conditions: Which facts and paths counted, as sentences. Empty if all did.
        asked: The `method`, `arguments`, `settings`, `date` and `lang` of the call.
        view: For an explanation, its strategy and the filters of `refine`.
        graphs: The sources that answered.
        scope: Which facts counted.
        completeness: Whether the answer was whole, and if not, why.
        unread: Why a search that was whole may still have left paths unread, as a sentence.
        labels: Names for the IRIs in `asked` and `view`.
        repeats: The number of the question that this one asked again.
        work: The answer as saved work, unless it was too large.
        shown: For an answer that was too large, the start of it.
    """

    number: int = 0
    kind: str
    title: str
    summary: str = ""
    conditions: str = ""
    asked: Asked
    view: View | None = None
    graphs: tuple[str, ...] = ()
    scope: Scope = Scope()
    completeness: Completeness = Completeness()
    unread: str = ""
    labels: dict[str, str] = {}
    repeats: int = 0
    work: msgspec.Raw = _NOTHING
    shown: Board | None = None

    @property
    def complete(self) -> bool:
        return self.completeness.complete

    @property
    def date(self) -> str:
        return self.asked.date

    @property
    def call(self) -> bytes:
        """Equal for questions that ask the same of the same graphs, whenever they were asked."""
        asked = msgspec.structs.replace(self.asked, date="")
        return msgspec.json.encode(
            (asked, self.view, self.graphs, self.scope.as_stored), order="sorted"
        )

    def is_same(self, other: "Question") -> bool:
        """Whether both record one answer."""
        told = [(each.date, each.completeness, each.summary) for each in (self, other)]
        return told[0] == told[1] and self.call == other.call

    def saved(self) -> Work | None:
        """Its whole answer with the window's state, if that was kept."""
        return decode_work(bytes(self.work), f"Question {self.number}") if self.work else None


class Change(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What asking one question again showed. Number 0 is the check of the board's own facts.

    Attributes:
        question: The number of the earlier question.
        title: Its title.
        date: When it was asked again.
        summary: What the new answer says first, if the earlier one said something else.
        came: Facts that are in the answer and were not.
        went: Facts that the graph has ceased to state.
        left: Facts that are missing from the answer, but that the graph still states or could not
            be asked about.
        doubts: Why the lists may mislead, as sentences. Empty if they cannot.
        failure: Why it could not be asked. The lists are then empty, and prove nothing.
    """

    question: int
    title: str
    date: str
    summary: str = ""
    came: tuple[Statement, ...] = ()
    went: tuple[Statement, ...] = ()
    left: tuple[Statement, ...] = ()
    doubts: tuple[str, ...] = ()
    failure: str = ""


def question_of(work: Work, *, whole: bool = False) -> Question:
    """It has no number yet. With `whole`, the answer is kept however large it is."""
    answer, report = work.answer, report_of(work.answer)
    asked = _pinned(answer.asked or _guessed(work), answer)
    view = answer.view if isinstance(answer, Explanation) else None
    saved = encode_work(work).strip() if whole or _paths_in(answer) <= _MOST_PATHS else b""
    kept = whole or 0 < len(saved) <= _MOST_BYTES
    named = _texts_in(msgspec.to_builtins((asked, view)))
    return Question(
        kind=answer.kind,
        title=f"Neighbours of {report.title()}" if asked.method == "expand" else report.title(),
        conditions=report.conditions().removesuffix(_unread(answer)).strip(),
        summary=opening_of(answer),
        asked=asked,
        view=view,
        graphs=answer.graphs,
        scope=answer.scope,
        completeness=answer.completeness,
        unread=_unread(answer),
        labels={iri: answer.label(iri) for iri in sorted(named & answer.labels.keys())},
        work=msgspec.Raw(saved) if kept else _NOTHING,
        shown=None if kept else clip(answer),
    )


def _unread(answer: Answer) -> str:
    if not isinstance(answer, Explanation):
        return ""
    guided = "Only the kinds of path that the schema suggests were tried."
    return guided if answer.algorithm == "e4s" else why_stopped(answer)


def _paths_in(answer: Answer) -> int:
    if isinstance(answer, Explanation):
        return answer.found
    return len(answer.matrix) if isinstance(answer, Paths | Screening) else 0


def _texts_in(value: Any) -> set[str]:
    if isinstance(value, dict | list | tuple):
        parts = value.values() if isinstance(value, dict) else value
        return {text for part in parts for text in _texts_in(part)}
    return {value} if isinstance(value, str) else set()


def _pinned(asked: Asked, answer: Answer) -> Asked:
    """With the defaults that came from the config, which may be another next time."""
    if isinstance(answer, Explanation) and asked.method == "explain":
        used = {"k": answer.evidence.k, "reference": answer.evidence.reference}
    elif isinstance(answer, Paths | Screening):
        used = {"k": answer.k}
    else:
        return asked
    return msgspec.structs.replace(asked, settings=used | asked.settings)


def _guessed(work: Work) -> Asked:
    """For saved work that does not say how it was asked: what its answer and its window tell."""
    answer, typed = work.answer, work.window.get("question")
    settings = {name: getattr(answer, name, None) for name in _TOLD_BY_ANSWER}
    settings |= {"during": answer.scope.during, "dated_only": answer.scope.dated_only}
    settings["concurrent"] = answer.scope.concurrent
    if isinstance(answer, Explanation) and answer.algorithm == "e4s":
        settings |= {"algorithm": "e4s", "predicates": answer.seeds}
    if isinstance(typed, dict):
        settings |= {name: typed[name] for name in _TOLD_BY_WINDOW if name in typed}
    about = getattr(answer, "about", answer)
    single = (getattr(about, name, "") for name in ("entity", "predicate", "text"))
    named = getattr(answer, "entities", None)
    return Asked(
        method=answer.kind,
        arguments=list(named if isinstance(named, tuple) else filter(None, single)),
        settings=msgspec.json.decode(msgspec.json.encode({n: v for n, v in settings.items() if v})),
        exact=False,
    )
