"""Saving a case after every change, and finding it again after the program has died.

A case that has a file is written there. One that has none is written to a draft. Each running
program holds a lock, which the system frees when it dies: a draft with a free lock is an orphan.
"""

import os
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from recap.case import file
from recap.case.case import Case, opened, require_no_graph
from recap.case.file import Contents
from recap.config import config_folder
from recap.errors import FileError
from recap.export.writing import write_atomically

_QUIET_SECONDS = 0.25
"""Changes that come within this time are written together."""


def drafts_folder() -> Path:
    return config_folder() / "drafts"


class Autosaver:
    """Writes on a thread of its own, from which it calls `written` with an error or None."""

    def __init__(
        self, case: Case, written: Callable[[FileError | None], object], name: str = ""
    ) -> None:
        self.case = case
        self._written = written
        self.draft = drafts_folder() / f"{name or secrets.token_hex(6)}.recap"
        self._pointer = self.draft.with_suffix(".open")
        self._lock = FileLock(self.draft.with_suffix(".lock"), timeout=0, thread_local=False)
        self._saved: Contents = case.state.contents
        self._stamp = file.stamp_of(case.file) if case.file else None
        self._writing = threading.Lock()
        self._timer: threading.Timer | None = None
        self._closed = False
        case.state.listeners.append(self._changed)

    @classmethod
    def recover(cls, written: Callable[[FileError | None], object]) -> "Autosaver | None":
        """For the newest case that no running program has. A damaged draft is left where it is."""
        for name in _names():
            saver = cls(Case(), written, name)
            try:
                saver._lock.acquire()
            except (Timeout, OSError):
                continue
            try:
                case = saver._orphan()
            except FileError:
                saver._lock.release()
                continue
            saver.case, saver._saved = case, case.state.contents
            saver._stamp = file.stamp_of(case.file) if case.file else None
            case.state.listeners.append(saver._changed)
            return saver
        return None

    @property
    def unsaved(self) -> bool:
        """Whether the case has changed since it was last written anywhere."""
        return self._saved is not self.case.state.contents

    def save_as(self, path: str) -> None:
        """From now on the case is written there."""
        with self._writing:
            contents = self.case.state.contents
            require_no_graph(contents, path)
            self._write_file(contents, path)
            self.case.file, self._saved = os.path.abspath(path), contents

    def flush(self) -> None:
        """Writes now. If the case's own file cannot be written, the draft is, and this raises."""
        with self._writing:
            contents = self.case.state.contents
            if self._closed or contents is self._saved:
                return
            try:
                if self.case.file:
                    self._require_untouched()
                    self._write_file(contents, self.case.file)
                    self._saved = contents
            finally:
                if contents is not self._saved:
                    self._write_own(self.draft, file.encode(contents))
                    self._saved = contents

    def close(self, discard: bool = False) -> None:
        """A draft stays for the next start, unless all it holds is a list of questions."""
        with suppress(FileError):  # `flush` is for hearing of that.
            if not discard:
                self.flush()
        with self._writing:
            self._closed, contents = True, self.case.state.contents
            with suppress(OSError):
                if discard or not (contents.board or contents.summary or self.case.file):
                    self.draft.unlink(missing_ok=True)
                self._pointer.unlink(missing_ok=True)
                if self._lock.is_locked:
                    self._lock.release()
                    os.unlink(self._lock.lock_file)

    def _orphan(self) -> Case:
        if self.draft.exists():
            case = opened(self.draft)
            case.file = ""
            return case
        try:
            return opened(os.fsdecode(self._pointer.read_bytes()))
        except OSError as error:
            raise FileError(f"Cannot read {self._pointer}: {error.strerror}.") from error

    def _changed(self) -> None:
        if self._timer is None:
            self._timer = threading.Timer(_QUIET_SECONDS, self._write_soon)
            self._timer.daemon = True
            self._timer.start()

    def _write_soon(self) -> None:
        self._timer = None  # First, so that a change during the write starts another.
        try:
            self.flush()
        except FileError as error:
            self._written(error)
        else:
            self._written(None)

    def _require_untouched(self) -> None:
        if file.stamp_of(self.case.file) not in (self._stamp, None):
            raise FileError(
                f"Another program has changed {self.case.file}, so it is left as it is. "
                "Save this case under another name."
            )

    def _write_file(self, contents: Contents, path: str) -> None:
        write_atomically(path, [file.encode(contents)])
        self._stamp = file.stamp_of(path)
        with suppress(OSError, FileError):  # The case is safe, even if it will not reopen itself.
            self._write_own(self._pointer, os.fsencode(os.path.abspath(path)))
            self.draft.unlink(missing_ok=True)

    def _write_own(self, path: Path, data: bytes) -> None:
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._lock.is_locked:
                self._lock.acquire()
        except OSError as error:
            raise FileError(
                f"Cannot keep a draft in {path.parent}: {error.strerror}. Save the case elsewhere."
            ) from error
        write_atomically(path, [data])


def _names() -> Iterator[str]:
    """Of the drafts and the pointers to open cases, newest first."""
    found = [path for kind in ("*.recap", "*.open") for path in drafts_folder().glob(kind)]
    found.sort(key=lambda path: file.stamp_of(path) or (0, 0), reverse=True)
    return iter(dict.fromkeys(path.stem for path in found))
