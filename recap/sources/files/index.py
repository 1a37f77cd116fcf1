"""Where the arrays made from some files are kept, and for how long."""

import hashlib
import os
import secrets
import stat
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from recap.config import Config, cache_folder
from recap.errors import FileError
from recap.sources.column_choices import TableOptions
from recap.sources.files.folders import files_in
from recap.sources.files.memory import InMemory
from recap.sources.files.storage import Bundle, restore, save
from recap.vocabulary import Vocabulary

_LAYOUT = 8
"""Raise this when the same file would give other arrays."""
_SAMPLE = 1 << 16
_ABANDONED_SECONDS = 3600


class Index:
    """The cached parts of one graph. Trouble with the cache is never an error."""

    def __init__(
        self,
        paths: Sequence[Path | InMemory],
        config: Config,
        vocabulary: Vocabulary,
        options: TableOptions,
    ) -> None:
        files = [path for path in paths if isinstance(path, Path)]
        states = [_state(file) for path in files for file in files_in(path)]
        # Nothing shows whether an object has changed, so what is read from one is never kept.
        lasting = len(files) == len(paths)
        states += [] if lasting else [(secrets.token_hex(),)]
        # The head of a user's file is all of it, so the twins that it names count too.
        heads = [file.head for file in vocabulary.files]
        self.stamp = _digest(_LAYOUT, heads, config.files, config.as_stored, options, states)
        """Changes with the files, and with the way they are read."""
        # Named after the paths alone, so that a changed file's index replaces the old one.
        self._name = _digest([str(path.resolve()) for path in files], config.as_stored, options)
        self._folder = cache_folder() / "indexes" if config.cache.enabled and lasting else None
        self._room = config.cache.max_index_mb * 1e6

    @classmethod
    def of_download(
        cls, identity: str, edition: str, config: Config, vocabulary: Vocabulary
    ) -> "Index":
        """For the triples of an endpoint. Another `edition` replaces what was kept."""
        index = cls((), config, vocabulary, TableOptions())
        naming = vocabulary.giving("name")
        index.stamp, index._name = (
            _digest(index.stamp, identity, edition, naming),
            _digest(identity),
        )
        return index

    def part(self, kind: str, build: Callable[[], Bundle], *settings: object) -> Bundle:
        """This part, made with these `settings`, from the cache; or else built and stored."""
        if self._folder is None:
            return build()
        file, stamp = self._folder / f"{self._name}.{kind}", _digest(self.stamp, settings)
        if found := restore(file, stamp):
            with suppress(OSError):
                os.utime(file)
            return found
        built = build()
        if sum(array.nbytes for array in built.arrays.values()) <= self._room:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
                save(built, file, stamp)
                _evict(self._folder, self._room)
        # Mapped pages are shared between processes, and the system can take them back.
        return restore(file, stamp) or built


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


def _state(path: Path) -> tuple[object, ...]:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise FileError(f"{path} is a pipe or a device. Give the name of a graph file.")
        # Clocks are coarse on some file systems, so both ends of the content count too.
        with path.open("rb") as file:
            sample = hashlib.sha256(file.read(_SAMPLE))
            file.seek(max(0, status.st_size - _SAMPLE))
            sample.update(file.read(_SAMPLE))
    except OSError as error:
        raise FileError(
            f"Cannot read {path}: {error.strerror}. Check the name and its permissions."
        ) from error
    times = status.st_mtime_ns, status.st_ctime_ns
    return str(path.resolve()), status.st_size, times, sample.hexdigest()


def _evict(folder: Path, room: float) -> None:
    """Remove the least recently used files until the rest fit."""
    kept = []
    for file in folder.iterdir():
        with suppress(OSError):  # Another process may be doing the same.
            status = file.stat()
            if file.suffix != ".draft":
                kept.append((status.st_mtime_ns, status.st_size, file))
            elif time.time() - status.st_mtime > _ABANDONED_SECONDS:
                file.unlink()
    for _, size, file in sorted(kept, reverse=True):
        if size <= room:
            room -= size
        else:
            with suppress(OSError):
                file.unlink()
