"""Work off the UI thread, whose late results are dropped."""

import gc
import logging
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from shiboken6 import isValid

from recap.errors import RecapError
from recap.gui.state.job import Job
from recap.run import Progress

T = TypeVar("T")


class _Post(QObject):
    """Carries calls to the UI thread, and collects garbage there while other threads run.

    Python collects on whichever thread allocates, and a widget freed off the UI thread crashes.
    """

    call = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.threads = 0
        self.call.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._sweeper = QTimer(self, interval=500)
        self._sweeper.timeout.connect(lambda: gc.collect(1))

    def count(self, change: int) -> None:
        self.threads += change
        if not self.threads:
            self._sweeper.stop()
            gc.enable()
        elif not self._sweeper.isActive():
            self._sweeper.start()
            gc.disable()

    def _deliver(self, call: Callable[[], None]) -> None:
        call()


_post = cache(_Post)


def all_idle() -> bool:
    """Whether every job has ended and been delivered, dropped ones included."""
    return not _post().threads


class Worker(QObject):
    """Runs one job at a time: starting another cancels the last, and drops its result.

    Every callback is called on the UI thread, and none after the worker's parent is gone.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(
        self,
        work: Callable[[Job], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object],
        progress: Callable[[Progress], object] | None = None,
        preview: Callable[[Any], object] | None = None,
    ) -> None:
        self.drop()
        post = _post()

        def wanted() -> bool:
            return self._job is job and isValid(self)

        def finish(callback: Callable[[Any], object], value: object) -> None:
            try:
                if wanted():
                    self._job = None
                    callback(value)
            finally:
                post.count(-1)

        def run() -> None:
            outcome: list[Any]
            try:
                outcome = [done, work(job)]
            except Exception as error:
                if not isinstance(error, RecapError):
                    logging.getLogger("recap").exception("A background job failed")
                outcome = [failed, error]
            post.call.emit(lambda: finish(*outcome))

        job = self._job = Job(_newest(progress, wanted), _newest(preview, wanted))
        post.count(1)
        threading.Thread(target=run, name="recap-window", daemon=True).start()

    def cancel(self) -> None:
        """Asks the job to stop. What it has by then is still delivered."""
        if self._job:
            self._job.cancel.set()

    def drop(self) -> None:
        self.cancel()
        self._job = None


def _newest(
    callback: Callable[[T], object] | None, wanted: Callable[[], bool]
) -> Callable[[T], None]:
    """Passes values to the UI thread, skipping those that a newer one has overtaken."""
    waiting: dict[None, T] = {}

    def deliver() -> None:
        if callback and waiting and wanted():
            callback(waiting.pop(None))

    def send(value: T) -> None:
        if callback:
            waiting[None] = value
            _post().call.emit(deliver)

    return send
