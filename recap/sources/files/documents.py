"""The documents in a file, as streams of bytes: unpacked, within limits, and stoppable."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

from recap.config import FileSettings
from recap.errors import FileError
from recap.model.text import printable
from recap.run import Run
from recap.sources.files.folders import MOST_FILES
from recap.sources.limits import LONGEST_LINE, check_expansion, check_size, whole_lines

_CHUNK = 1 << 18
_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_MOST_LAYERS = 3
_PACKED = re.compile(r"(\.(gz|gzip|bz2|xz|zip))+$")
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, OSError)


@dataclass(frozen=True)
class Document:
    """A file, or one `member` of a zip archive. It can be read more than once."""

    path: Path
    run: Run
    limits: FileSettings
    member: str = ""
    folder: Path | None = None
    """The one that the user named, if the file was found in it."""
    archive: zipfile.ZipFile | None = field(default=None, compare=False, repr=False)
    """The directory of its archive, which would take long to read again for each member."""

    @property
    def name(self) -> str:
        return f"{self.path} ({printable(self.member)})" if self.member else str(self.path)

    @property
    def short_name(self) -> str:
        """Without its folder, which saved work and reports must not give away."""
        own = self.path.relative_to(self.folder or self.path.parent).as_posix()
        return own + self.name.removeprefix(str(self.path))

    @property
    def extension(self) -> str:
        """In lower case, and under any `.gz` or the like."""
        return self.unpacked_name.suffix[1:]

    @property
    def unpacked_name(self) -> PurePosixPath:
        """Likewise."""
        return PurePosixPath(_PACKED.sub("", (self.member or self.path.name).lower()))

    def error(self, problem: str, remedy: str, line: int | None = None) -> FileError:
        place = f"{self.name}, line {line}" if line else self.name
        return FileError(f"{place}: {printable(problem)}. {remedy}")

    def members(self) -> list["Document"]:
        """The files in it if it is a zip archive, but not a workbook; else itself."""
        with self._reading(), self.path.open("rb") as file:
            size = self.path.stat().st_size
            check_size(self.name, size, self.limits)
            if file.read(4) not in (b"PK\x03\x04", b"PK\x05\x06"):
                return [self]
            entries = (archive := zipfile.ZipFile(file)).infolist()
        if len(entries) > MOST_FILES:
            problem = f"it holds more than {MOST_FILES:,} files"
            raise self.error(problem, "Pack only those of the graph.")
        check_expansion(self.name, size, sum(entry.file_size for entry in entries), self.limits)
        names = sorted({entry.filename for entry in entries if not entry.is_dir()})
        if {"[Content_Types].xml", "META-INF/manifest.xml"}.intersection(names):
            return [self]
        hidden = re.compile(r"(^|/)(\.[^./]|__MACOSX/)")
        return [replace(self, member=n, archive=archive) for n in names if not hidden.search(n)]

    def chunks(self) -> Iterator[bytes]:
        with self._reading(), ExitStack() as stack:
            file = stack.enter_context(self.path.open("rb"))
            size, unpacked = self.path.stat().st_size, 0
            stream = self._unpacked(file, stack)
            while chunk := stream.read(_CHUNK):
                unpacked += len(chunk)
                check_expansion(self.name, file.tell(), unpacked, self.limits)
                self.run.report(f"Reading {self.path.name}", file.tell(), size)
                self.run.check()
                yield chunk

    def whole_lines(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """The same text, in blocks that end with a line."""
        problem = f"a line is longer than {LONGEST_LINE >> 20} MB"
        return whole_lines(chunks, self.error(problem, "Put each statement on a line."))

    def _unpacked(self, file: io.BufferedReader, stack: ExitStack) -> io.BufferedIOBase:
        """By its first bytes, since names are often wrong."""
        stream: Any = file
        if self.archive:
            archive = copy(self.archive)
            archive.fp = file
            try:
                stream = stack.enter_context(archive.open(self.member))
            except RuntimeError as error:
                problem = "it is encrypted, or packed in an unusual way"
                raise self.error(problem, "Unpack it first.") from error
        for _ in range(_MOST_LAYERS + 1):
            start = stream.peek(10)
            unpack = next((f for magic, f in _UNPACKERS.items() if re.match(magic, start)), None)
            if unpack is None:
                return stream  # type: ignore[no-any-return]
            stream = stack.enter_context(unpack(stream))
        raise self.error(
            f"it is compressed more than {_MOST_LAYERS} times over", "Unpack it first."
        )

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE as error:
            if isinstance(error, OSError) and error.strerror:
                raise self.error(error.strerror, "Check the file and its disk.") from error
            raise self.error(
                "the archive is damaged or cut short", "Download or pack it again."
            ) from error
