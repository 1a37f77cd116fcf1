"""Refusing files that would take the machine down."""

from recap.config import FileSettings
from recap.errors import FileError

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
