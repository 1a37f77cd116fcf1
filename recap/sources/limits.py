"""Refusing files that would take the machine down."""

from collections.abc import Iterable, Iterator

from recap.config import FileSettings
from recap.errors import FileError

LONGEST_LINE = 1 << 26
LONGEST_VALUE = 1 << 24
_SMALL = 1 << 16
"""A smaller file may expand as far as one of this size."""


def check_size(name: str, size: int, limits: FileSettings) -> None:
    if size > limits.max_gb * 1e9:
        raise FileError(
            f"{name} holds more than {limits.max_gb:g} GB. "
            "Serve it from a SPARQL endpoint, or raise files.max_gb in the config."
        )


def check_expansion(name: str, packed: int, unpacked: int, limits: FileSettings) -> None:
    check_size(name, unpacked, limits)
    if unpacked > max(packed, limits.max_expansion * max(packed, _SMALL)):
        raise FileError(
            f"{name} expands to more than {limits.max_expansion:g} times its size. "
            "If you trust it, unpack it first, or raise files.max_expansion in the config."
        )


def check_nesting(name: str, depth: int, limits: FileSettings) -> None:
    if depth > limits.max_nesting:
        raise FileError(
            f"{name} is nested more than {limits.max_nesting} levels deep. "
            "If you trust it, raise files.max_nesting in the config."
        )


def whole_lines(chunks: Iterable[bytes], too_long: FileError) -> Iterator[bytes]:
    """The same text, in blocks that end with a line."""
    held = bytearray()
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1
        if end:
            yield b"".join([held, memoryview(chunk)[:end]])
            held.clear()
        held += chunk[end:]
        if len(held) > LONGEST_LINE:
            raise too_long
    if held:
        yield bytes(held) + b"\n"
