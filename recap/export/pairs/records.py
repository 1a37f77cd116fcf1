"""One pair's result as text, JSON or CSV."""

from collections.abc import Iterable, Iterator, Sequence

from recap.errors import UsageError
from recap.explanation.pairs import PairQuestion, PairResult
from recap.export.formats import csv, json, text
from recap.export.report import Cell, report_of
from recap.export.reports import score
from recap.export.reports.explain import why_stopped
from recap.model.text import printable
from recap.remedies import Voice, keywords, worded

FORMATS = ("text", "json", "csv")
_PATH_COLUMNS = ("rank", "score", "length", "sentence", "reason", "path", "entities")
_OWN_COLUMNS = {"explain": ("found", "shown", *_PATH_COLUMNS), "score": score.COLUMNS}


def columns(question: PairQuestion) -> tuple[str, ...]:
    ending = ("complete", "warnings", "error", "options")
    return ("row", "source", "target", "status", *_OWN_COLUMNS[question], *ending)


def check_format(form: str) -> None:
    if form not in FORMATS:
        raise UsageError(f"A pair list cannot be written as {form}. Use text, JSON or CSV.")


def opening(form: str, question: PairQuestion = "explain") -> bytes:
    """What stands before the first record."""
    return (csv.BYTE_ORDER_MARK + csv.line(columns(question))).encode() if form == "csv" else b""


def record(
    result: PairResult,
    form: str,
    options: str,
    voice: Voice = keywords,
    evidence: bool = False,
    question: PairQuestion = "explain",
) -> bytes:
    """`options` says what was asked, so that a resumed run can tell whether it asks the same."""
    if form == "text":
        return "".join(_text(result, voice, evidence)).encode()
    if form == "csv":
        return "".join(_csv(result, options, voice, question)).encode()
    return "".join(_json(result, options, voice, evidence)).encode()


def rendered(
    results: Iterable[PairResult], form: str, options: str, voice: Voice = keywords
) -> Iterator[bytes]:
    check_format(form)
    yield opening(form)
    for result in results:
        yield record(result, form, options, voice)


def error_of(result: PairResult, voice: Voice) -> str:
    return worded(result.error.parts, voice) if result.error else ""


def _json(result: PairResult, options: str, voice: Voice, evidence: bool) -> Iterator[str]:
    fields = {**result.pair._asdict(), "status": result.status, "options": options}
    if result.answer:
        yield from json.pieces(report_of(result.answer, voice, evidence), fields)
        return
    message = error_of(result, voice)
    fields |= {"complete": False, "warnings": [message], "labels": {}}
    yield json.encoded(fields | {"error": message, "candidates": result.candidates}) + "\n"


def _csv(result: PairResult, options: str, voice: Voice, question: PairQuestion) -> Iterator[str]:
    answer = result.answer
    said = report_of(answer, voice).answer.warnings if answer else ()
    stopped = why_stopped(result.explanation) if result.explanation else ""
    warnings = " ".join(filter(None, (*said, stopped)))
    ending = (result.status == "complete", warnings, error_of(result, voice), options)
    for cells in _own_cells(result) or [[None] * len(_OWN_COLUMNS[question])]:
        yield csv.line([*result.pair, result.status, *cells, *ending])


def _own_cells(result: PairResult) -> list[Sequence[Cell]]:
    """One line for a score. An explanation has one for each path shown, and at least one."""
    if result.score:
        return [score.ScoreReport(result.score).cells()]
    if not result.explanation:
        return []
    table = report_of(result.explanation).table()
    places = [table.columns.index(column) for column in _PATH_COLUMNS]
    paths = [[row[place] for place in places] for row in table.rows]
    counts = (result.explanation.found, len(paths))
    return [[*counts, *path] for path in paths or [[None] * len(places)]]


def _text(result: PairResult, voice: Voice, evidence: bool) -> Iterator[str]:
    row, source, target = result.pair
    yield f"Row {row}: "
    if result.answer:
        yield from text.pieces(report_of(result.answer, voice, evidence))
    else:
        lines = [
            f"No answer for '{source}' and '{target}'",
            "",
            *error_of(result, voice).split("\n"),
        ]
        yield from (printable(line) + "\n" for line in lines)
    yield "\n"
