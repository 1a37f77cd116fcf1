"""Writing the report of a case."""

import datetime
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from recap.case.case import Case, opened
from recap.case.file import Contents, encode
from recap.config import user_path
from recap.errors import FileError, RecapError, UsageError
from recap.model.text import printable
from recap.remedies import Remedy

EXTENSIONS = {".html": "html", ".htm": "html", ".pdf": "pdf", ".txt": "text"}
FORMATS = tuple(dict.fromkeys(EXTENSIONS.values()))
NOTE = "note: "
"""Starts a line that the program which makes a PDF has for the user."""


class Written(NamedTuple):
    content: bytes
    notes: tuple[str, ...] = ()


def report(
    case: Case | str | os.PathLike[str], path: str | os.PathLike[str], format: str | None = None
) -> tuple[str, ...]:
    """Write a case as a report: its picture, findings, notes, sources, and what was partial.

    No graph is contacted. If writing fails, a file of the same name stays as it was. Gives any
    notes on the result, such as that no font has some of its letters.

    Args:
        case: A case, or its file. Saved work of one answer gives a report of that answer.
        path: Its extension picks the format.
        format: In place of the extension: html, pdf or text. A PDF is drawn by Qt in a process of
            its own, and needs no display.

    Raises:
        UsageError: The format is unknown.
        FileError: The case cannot be read, or the report cannot be written.

    Example:
        >>> case = recap.Case("Lang's circle")
        >>> finding = case.add(graph.explain("Fritz Lang", "Thea von Harbou", top=2))
        >>> recap.report(case, "lang.html")
        ()
    """
    if isinstance(case, Case):
        return write_report(case.state.contents, path, case.file, format)
    return write_report(contents_in(case), path, case, format)


def write_report(
    contents: Contents,
    path: str | os.PathLike[str],
    case_file: str | os.PathLike[str],
    format: str | None = None,
) -> tuple[str, ...]:
    """It changes no case, so any thread may call it."""
    from recap.export.writing import write_atomically

    graphs = [(graph, "one of its graphs") for each in contents.questions for graph in each.graphs]
    for file, what in [(os.fspath(case_file), "the case itself"), *graphs]:
        with suppress(OSError):
            if file and user_path(file).samefile(user_path(path)):
                raise FileError(f"{path} is {what}. Choose another name for the report.")
    written = rendered(contents, format or format_of(path))
    write_atomically(path, [written.content])
    return written.notes


def contents_in(file: str | os.PathLike[str]) -> Contents:
    """Saved work of one answer has no board, so the answer is put on one."""
    from recap.case.clipping import clip

    case = opened(file)
    if not case.file and (work := case.questions[0].saved()):
        case.state.keep(clip(work.answer), case.questions[0])
        case.title = case.questions[0].title
    return case.state.contents


def format_of(path: str | os.PathLike[str]) -> str:
    if (extension := Path(path).suffix.lower()) not in EXTENSIONS:
        raise UsageError(
            f"Cannot tell the format of a report from the name '{path}'.",
            Remedy("end it in .html, .pdf or .txt"),
            Remedy("give {}", "format"),
        )
    return EXTENSIONS[extension]


def rendered(contents: Contents, form: str) -> Written:
    from recap.case.report import html, text
    from recap.case.report.compose import compose

    if form not in FORMATS:
        raise UsageError(f"A report cannot be written as '{form}'. Use html, pdf or text.")
    if form == "pdf":
        return _pdf(contents)
    pieces = html.pieces if form == "html" else text.pieces
    return Written("".join(pieces(compose(contents, datetime.date.today()))).encode())


def _pdf(contents: Contents) -> Written:
    """In another process, since Qt wants a program's main thread, and aborts it if it fails."""
    done = subprocess.run(
        [sys.executable, "-P", "-m", "recap.gui.pdf"],
        input=encode(contents),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    said = done.stderr.decode(errors="replace").splitlines()
    if done.returncode or not done.stdout.startswith(b"%PDF"):
        why = printable(said[-1]) if said else f"status {done.returncode}"
        raise RecapError(
            f"The PDF could not be made ({why}). It needs Qt's libraries and a font, as the window "
            "does. Install those, or write an .html report and print it from a browser."
        )
    notes = (line.removeprefix(NOTE) for line in said if line.startswith(NOTE))
    return Written(done.stdout, tuple(notes))
