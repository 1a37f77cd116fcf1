"""Reads a case from standard input, and writes its report to standard output."""

import datetime
import sys

import msgspec
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from recap.api.reports import NOTE
from recap.case.file import Contents
from recap.case.report.compose import compose
from recap.gui.painting import measure
from recap.gui.pdf.pages import pdf_of

_MOST_QUOTED = 8


def main() -> None:
    contents = msgspec.json.decode(sys.stdin.buffer.read(), type=Contents)
    # Elsewhere there is always a display, and the offscreen platform finds no fonts.
    native = sys.platform in ("win32", "darwin")
    QApplication(["recap"] if native else ["recap", "-platform", "offscreen"])
    if not QFontDatabase.families():
        raise SystemExit("no font is installed")
    content, missing = pdf_of(compose(contents, datetime.date.today(), measure))
    if missing:
        note = (
            f"{NOTE}No font here has some of its letters, such as {missing[:_MOST_QUOTED]}, so the "
            "PDF shows boxes for them. Install fonts such as Noto, or write the report as HTML.\n"
        )
        sys.stderr.buffer.write(b"\n" + note.encode())
    sys.stdout.buffer.write(content)


if __name__ == "__main__":
    main()
