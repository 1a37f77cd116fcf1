"""Choosing a format, and writing a file so that a failure leaves the old one as it was."""

import importlib
import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from recap.config import user_path
from recap.errors import FileError, UsageError
from recap.export.diagram import Diagram, Positions, to_svg
from recap.export.diagram.page import Page
from recap.export.on_screen import OnScreen, ScreenReport
from recap.export.report import Report, report_of
from recap.export.saved import Work, encode_work
from recap.model.answer import Answer
from recap.remedies import Remedy, Voice, keywords

EXTENSIONS = {
    ".txt": "text",
    ".json": "json",
    ".jsonl": "json",
    ".csv": "csv",
    ".xlsx": "xlsx",
    ".html": "html",
    ".htm": "html",
    ".ttl": "turtle",
    ".jsonld": "jsonld",
    ".graphml": "graphml",
    ".svg": "svg",
    ".png": "png",
    ".recap": "recap",
}
FORMATS = tuple(dict.fromkeys(EXTENSIONS.values()))
DETAILED_FORMATS = ("html", "svg", "png", "recap")
"""Those that show types, or that can be filtered later."""

Painter = Callable[[Diagram | Page, Positions | None], bytes]
"""Makes a PNG. That takes Qt, so the caller brings it."""


def format_of(path: str | os.PathLike[str]) -> str:
    extension = Path(path).suffix.lower()
    if extension not in EXTENSIONS:
        raise UsageError(
            f"Cannot tell a format from the name '{path}'.",
            Remedy(f"end it in one of {', '.join(EXTENSIONS)}"),
            Remedy("give {}", "format"),
        )
    return EXTENSIONS[extension]


def rendered(
    answer: Answer,
    form: str,
    positions: Positions | None = None,
    painter: Painter | None = None,
    voice: Voice = keywords,
    evidence: bool = False,
    screen: OnScreen | None = None,
) -> Iterator[bytes]:
    """The answer in one of `FORMATS`, piece by piece."""
    report = report_of(answer, voice, evidence)
    if screen:
        report = ScreenReport(report, screen, voice)
    if form == "recap":
        yield encode_work(Work(answer))
    elif form == "png":
        if painter is None:
            raise UsageError("A PNG is made by the window or the command line. Use SVG here.")
        yield painter(_drawable(report), positions)
    elif form == "svg":
        yield to_svg(_drawable(report), positions).encode()
    elif form == "xlsx":
        from recap.export.formats.xlsx import workbook

        yield workbook(report)
    elif form in FORMATS:
        pieces = importlib.import_module(f"recap.export.formats.{form}").pieces
        for piece in pieces(report, positions) if form == "html" else pieces(report):
            yield piece.encode()
    else:
        raise UsageError(f"There is no format '{form}'. Use one of: {', '.join(FORMATS)}.")


def caption_of(report: Report[Any]) -> str:
    """What a picture must say about itself, since it travels without the rest of the answer."""
    partial = "" if report.answer.complete else "This answer is partial."
    return " ".join(filter(None, (partial, report.conditions(), report.omitted())))


def save_work(work: Work, path: str | os.PathLike[str]) -> None:
    write_atomically(path, [encode_work(work)])


def write_atomically(path: str | os.PathLike[str], pieces: Iterable[bytes]) -> None:
    given = user_path(path)
    target = Path(os.path.realpath(given))
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if given.exists() and not given.is_file():  # A pipe or device cannot be replaced.
            with given.open("wb") as stream:
                stream.writelines(pieces)
            return
        try:
            with draft.open("xb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(
            f"Cannot write {path}: {error.strerror}. Choose another place, or free some space."
        ) from error


def _drawable(report: Report[Any]) -> Diagram | Page:
    if chart := report.chart(caption_of(report)):
        return chart
    diagram = report.diagram()
    if not diagram.nodes:
        raise UsageError("This answer has no picture. Use HTML, CSV or JSON instead.")
    return replace(diagram, caption=caption_of(report))
