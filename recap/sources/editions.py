"""Telling whether two runs asked the same graph."""

import hashlib

from recap.sources.base import Source
from recap.sources.files import LocalSource


def edition(source: Source) -> str:
    """A short code. Unlike `identity`, it stays the same when a file is only moved or touched."""
    settings = source.lang, sorted(source.rule.ignored.entries)
    digest = hashlib.sha256(ascii(settings).encode())
    if members := getattr(source, "members", ()):
        digest.update(" ".join(sorted(edition(member.source) for member in members)).encode())
    elif isinstance(source, LocalSource):
        for name in sorted(source.arrays):
            digest.update(source.arrays[name].ravel().data)
    else:
        digest.update(source.identity.encode())
    return digest.hexdigest()[:12]
