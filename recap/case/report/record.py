"""The parts of a report that tell what was asked, what was partial, and what has changed."""

import datetime
from collections.abc import Iterator, Sequence
from pathlib import PureWindowsPath
from typing import Any

from recap.case.file import Contents
from recap.case.questions import Change, Question
from recap.case.report.document import (
    Aside,
    Block,
    Bullets,
    Grid,
    Heading,
    Line,
    Row,
    Span,
    body,
    small,
)
from recap.model.periods import Moment
from recap.model.text import counted, listed
from recap.remedies import Part, worded
from recap.wording.qualifiers import date

_MOST_CHANGES = 50
_SETTINGS = {
    "k": "paths of at most {} links",
    "top": "the best {}",
    "strategy": "chosen by “{}”",
    "weight": "links priced by “{}”",
    "algorithm": "searched by {}",
}
"""Those that shape an answer and are not among its conditions."""
_USUAL = ("best", "degree", "e4d")


def day_of(stamp: str) -> str:
    """Of a date in ISO 8601, such as "3 May 2026"."""
    try:
        day = datetime.datetime.fromisoformat(stamp)
    except ValueError:
        return "an unknown date"
    return date(Moment(day.year, day.month, day.day))


def graphs_text(graphs: Sequence[str]) -> str:
    """A reader has no use for the folders of the analyst's machine."""
    return listed([g if "://" in g else PureWindowsPath(g).name or g for g in graphs])


def reference(question: Question) -> Span:
    return Span(f"Question {question.number}", link=f"question-{question.number}")


def why_partial(question: Question) -> str:
    """Empty if it searched everything that it was about."""
    gaps = (_without_advice(gap.parts) for gap in question.completeness.gaps)
    return " ".join(filter(None, [*gaps, question.unread]))


def cautions(contents: Contents, gone: int) -> Iterator[Block]:
    """What a reader must know before relying on the findings. `gone` counts such facts."""
    alike: dict[tuple[str, str], list[Span | str]] = {}
    for question in contents.questions:
        if why := why_partial(question):
            spans = alike.setdefault((question.title, why), [])
            spans += [", " * bool(spans), reference(question)]
    lines = [body(*spans, f": {title}. {why}") for (title, why), spans in alike.items()]
    if lines:
        whole = "A partial answer may lack connections, so it does not show that there are none."
        yield Aside("caution", [body(Span("What was partial", "strong")), *lines, small(whole)])
    elif contents.questions:
        yield small("Every question of this case was answered in full.")
    if gone:
        told = f"When the graph was asked again, it had ceased to state {gone:,} of the facts here."
        yield Aside("caution", [body(told, " Each is marked.")])


def changes(all_changes: Sequence[Change]) -> Iterator[Block]:
    if not all_changes:
        return
    yield Heading(2, body("What has changed"))
    yield body(f"The questions were asked again on {day_of(all_changes[-1].date)}.")
    told = [each for each in all_changes if _has_news(each)]
    if not told:
        yield body("No fact came or went.")
    for change in told:
        yield Heading(3, body(change.title))
        if change.failure:
            yield body(Span(f"It could not be asked again. {change.failure}", "warning"))
        if change.summary:
            yield body(Span("The new answer: ", "strong"), change.summary)
        elif not (change.failure or change.came or change.went or change.left):
            yield body("No change was seen.")
        parts = {"Came": change.came, "Went": change.went, "Left the answer": change.left}
        lines = []
        for word, statements in parts.items():
            lead = Span(f"{word}: ", "strong")
            lines += [body(lead, each.sentence) for each in statements[:_MOST_CHANGES]]
            if (more := len(statements) - _MOST_CHANGES) > 0:
                lines.append(body(lead, f"{counted(more, 'more fact')}."))
        yield from [Bullets(lines)] * bool(lines)
        yield from map(small, change.doubts)
    if 0 < len(told) < len(all_changes):
        yield body("No fact came or went in the other checks.")


def questions(asked: Sequence[Question]) -> Iterator[Block]:
    if asked:
        yield Heading(2, body("Questions asked"))
        columns = {"No.": 0.06, "Question": 0.58, "Asked": 0.24, "Answer": 0.12}
        yield Grid(columns, list(map(_question_row, asked)))


def _has_news(change: Change) -> bool:
    return any(
        (change.came, change.went, change.left, change.summary, change.doubts, change.failure)
    )


def _question_row(question: Question) -> Row:
    completeness = question.completeness
    notes = (_without_advice(completeness.parts_of(note)) for note in completeness.notes)
    again = f"Question {question.repeats}, asked again." if question.repeats else ""
    about = (again, question.summary, _settings(question.asked.settings), question.conditions)
    told: list[Line] = [body(question.title), *map(small, filter(None, about))]
    told += [small(Span(why_partial(question), "warning"))] * bool(why_partial(question))
    told += map(small, filter(None, [" ".join(notes)]))
    when = day_of(question.date) if question.date else "Date unknown"
    status = Span("Partial", "warning")
    if question.complete:
        status = Span("Selective" if question.unread else "Whole")
    cells = [[body(str(question.number))], told, [body(when), small(graphs_text(question.graphs))]]
    return Row([*cells, [body(status)]], f"question-{question.number}")


def _settings(settings: dict[str, Any]) -> str:
    given = ((text, settings.get(name)) for name, text in _SETTINGS.items())
    told = [text.format(value) for text, value in given if value and value not in _USUAL]
    return f"Settings: {', '.join(told).replace('most 1 links', 'most 1 link')}." if told else ""


def _without_advice(parts: Sequence[Part]) -> str:
    """The reader of a report cannot change a setting."""
    return worded(part for part in parts if isinstance(part, str))
