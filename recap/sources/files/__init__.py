"""Graphs in local files: read once, then served from a memory-mapped index."""

from collections.abc import Sequence
from pathlib import Path

from recap.config import Config
from recap.run import Run
from recap.sources.column_choices import TableOptions
from recap.sources.files.index import Index
from recap.sources.files.memory import InMemory
from recap.sources.files.source import LocalSource
from recap.sources.files.storage import Bundle
from recap.vocabulary import BUILT_IN, Vocabulary

__all__ = ["LocalSource", "open_files"]


def open_files(
    paths: Sequence[Path | InMemory],
    run: Run,
    *,
    name: str,
    lang: str,
    config: Config,
    vocabulary: Vocabulary = BUILT_IN,
    options: TableOptions = TableOptions(),  # noqa: B008
) -> LocalSource:
    """These files and folders as one graph. What had to be skipped is in the source's `loading`."""
    index = Index(paths, config, vocabulary, options)

    def read() -> Bundle:
        # The parsers are not even imported when the index is there.
        from recap.sources.files.loading import load

        return load(paths, run, config, vocabulary, options)

    source = LocalSource(index, index.part("graph", read), name, lang)
    source.vocabulary, source.as_stored = vocabulary.also_meaning(source.meant), config.as_stored
    return source
