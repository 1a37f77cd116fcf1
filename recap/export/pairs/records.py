"""One pair's result as text, JSON or CSV."""

from collections.abc import Iterable, Iterator

from recap.errors import UsageError
from recap.explanation.pairs import PairResult
from recap.export.formats import csv, json, text
from recap.export.report import Cell, report_of
from recap.model.text import printable
from recap.remedies import Voice, keywords, worded

FORMATS = ("text", "json", "csv")
_PATH_COLUMNS = ("rank", "score", "length", "sentence", "reason", "path", "entities")
COLUMNS = (
    *("row", "source", "target", "status", "found", "shown"),
    *_PATH_COLUMNS,
    *("complete", "warnings", "error", "options"),
)


def check_format(form: str) -> None:
    if form not in FORMATS:
        raise UsageError(f"A pair list cannot be written as {form}. Use text, JSON or CSV.")


def opening(form: str) -> bytes:
    """What stands before the first record."""
    return (csv.BYTE_ORDER_MARK + csv.line(COLUMNS)).encode() if form == "csv" else b""


def record(
    result: PairResult, form: str, options: str, voice: Voice = keywords, evidence: bool = False
) -> bytes:
    """`options` says what was asked, so that a resumed run can tell whether it asks the same."""
    if form == "text":
        return "".join(_text(result, voice, evidence)).encode()
    if form == "csv":
        return "".join(_csv(result, options, voice)).encode()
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
    if result.explanation:
        yield from json.pieces(report_of(result.explanation, voice, evidence), fields)
        return
    message = error_of(result, voice)
    fields |= {"complete": False, "warnings": [message], "labels": {}}
    yield json.encoded(fields | {"error": message, "candidates": result.candidates}) + "\n"


def _csv(result: PairResult, options: str, voice: Voice) -> Iterator[str]:
    """A line for each path shown, and one for a pair that has none."""
    answer = result.explanation
    paths: list[list[Cell]] = []
    if answer:
        table = report_of(answer).table()
        places = [table.columns.index(column) for column in _PATH_COLUMNS]
        paths = [[row[place] for place in places] for row in table.rows]
    counts = (answer.found, len(paths)) if answer else (None, None)
    warnings = " ".join(report_of(answer, voice).answer.warnings) if answer else ""
    ending = (result.status == "complete", warnings, error_of(result, voice), options)
    for path in paths or [[None] * len(_PATH_COLUMNS)]:
        yield csv.line([*result.pair, result.status, *counts, *path, *ending])


def _text(result: PairResult, voice: Voice, evidence: bool) -> Iterator[str]:
    row, source, target = result.pair
    yield f"Row {row}: "
    if result.explanation:
        yield from text.pieces(report_of(result.explanation, voice, evidence))
    else:
        lines = [
            f"No answer for '{source}' and '{target}'",
            "",
            *error_of(result, voice).split("\n"),
        ]
        yield from (printable(line) + "\n" for line in lines)
    yield "\n"
