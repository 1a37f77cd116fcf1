"""The progress bar of a question, with its clock."""

import time
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar

from recap.model.text import counted
from recap.run import Progress

_PATIENCE = 0.4
"""Seconds. A quicker answer is shown without previews, which would only flicker."""


class Waiting(QProgressBar):
    """Passes on news ten times a second, however fast it comes."""

    ticked = Signal()
    previewed = Signal(object)

    def __init__(self) -> None:
        super().__init__(textVisible=False)
        self.setAccessibleName("Progress")
        self.setFixedHeight(3)
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self._progress, self._began = Progress(""), 0.0
        self._previews: list[Any] = []
        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self._tick)

    def begin(self) -> None:
        self._progress, self._began, self._previews = Progress("Asking"), time.monotonic(), []
        self.setRange(0, 0)
        self.show()
        self._clock.start()

    def end(self) -> None:
        self._previews = []
        self.hide()
        self._clock.stop()

    def advance(self, progress: Progress) -> None:
        self._progress = progress

    def preview(self, preview: Any) -> None:
        self._previews = [preview]

    def seconds(self) -> float:
        return time.monotonic() - self._began

    def cost(self) -> str:
        requests, seconds = self._progress.requests, f"{self.seconds():.2f} s"
        return f"{counted(requests, 'request')} · {seconds}" if requests else seconds

    def status(self) -> str:
        stage, paths = self._progress.stage, self._progress.paths
        found = f"{counted(paths, 'path')} so far · " if paths else ""
        return f"{stage}… · {found}{self.cost()}"

    def _tick(self) -> None:
        if self._previews and self.seconds() > _PATIENCE:
            self.previewed.emit(self._previews.pop())
        progress = self._progress
        self.setRange(0, 1000 if progress.total else 0)
        self.setValue(1000 * progress.done // max(progress.total, 1))
        self.ticked.emit()
