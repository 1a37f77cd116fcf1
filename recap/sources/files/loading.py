"""From files to the arrays of one graph."""

import gzip
from collections.abc import Sequence
from itertools import islice
from operator import attrgetter
from pathlib import Path

import pyoxigraph as ox

from recap.config import FileSettings
from recap.errors import FileError
from recap.run import Run
from recap.sources.files.collector import Collector
from recap.sources.files.edges import Adjacencies
from recap.sources.files.storage import Bundle
from recap.sources.files.table import TripleTable


def load(paths: Sequence[Path], run: Run, limits: FileSettings) -> Bundle:
    collector = Collector()
    prefixes: dict[str, str] = {}
    for path in paths:
        collector.start_document()
        extension = path.name.lower().removesuffix(".gz").rpartition(".")[2]
        syntax = ox.RdfFormat.from_extension(extension) or ox.RdfFormat.TURTLE
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as stream:
            parser = ox.parse(stream, syntax)  # type: ignore[arg-type]
            try:
                while collector.add(map(attrgetter("triple"), islice(parser, 20_000))):
                    run.check()
            except SyntaxError as error:
                raise FileError(f"{path}, line {error.lineno}: {error.msg}. Mend it.") from error
            prefixes = parser.prefixes | prefixes
    arrays = collector.finish(run)
    arrays |= Adjacencies.pack(TripleTable(arrays))
    return Bundle(arrays, {"prefixes": prefixes, "skipped": [], "notes": []})
