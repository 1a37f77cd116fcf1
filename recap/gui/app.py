"""Starting the window."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Callable, Sequence
from types import TracebackType
from typing import NoReturn

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from recap.gui.state.connection import Setup
from recap.gui.state.notices import Notice, error_text
from recap.gui.window import Window

_TURN_SECONDS = 0.0005


def application(give_up: Callable[[str], NoReturn]) -> QApplication:
    """Qt aborts the process when it cannot open a display. `give_up` is called before that."""
    heard: list[str] = []

    def listen(kind: QtMsgType, _: QMessageLogContext, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            give_up(" ".join(heard) or message)
        heard.append(message)

    qInstallMessageHandler(listen)
    made = QApplication(["recap"])
    qInstallMessageHandler(None)
    made.setApplicationName("RECAP")
    return made


def favour_the_window() -> None:
    """Keeps background Python from making the window stutter."""
    # After each call into Qt, the UI thread waits this long for a busy thread to give way.
    sys.setswitchinterval(_TURN_SECONDS)
    gc.freeze()


def run(
    graphs: Sequence[str],
    setup: Setup,
    entities: Sequence[str],
    saved: str,
    give_up: Callable[[str], NoReturn],
) -> NoReturn:
    app = application(give_up)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would keep Ctrl+C from Python.
    window = Window(graphs, setup)

    def report(kind: type[BaseException], error: BaseException, _: TracebackType | None) -> None:
        logging.getLogger("recap").error("A fault in the window", exc_info=error)
        window.tab.banner.say(Notice(error_text(error), tone="failure"))

    sys.excepthook = report
    window.show()
    favour_the_window()
    recovered = not saved and window.case.tab.files.recover()
    if saved:
        window.keeper.open([saved])
    elif entities:
        window.shell.ask("explain", entities)
    else:
        if recovered:
            window.case.show_case()
        if not recovered or list(graphs) != list(setup.config.graphs):
            window.use(graphs)
    status = app.exec()
    os._exit(status)  # All is written by now, and a request in flight must not hold up the exit.
