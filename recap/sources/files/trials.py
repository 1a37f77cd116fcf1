"""The first rows of some tables as a source, to show what a reading of them would say."""

from recap.config import Config
from recap.sources.base import Source
from recap.sources.column_choices import TableOptions
from recap.sources.files.index import Index
from recap.sources.files.source import LocalSource
from recap.sources.files.storage import Bundle
from recap.vocabulary import Vocabulary


def trial_source(
    graph: Bundle, config: Config, meanings: Vocabulary, options: TableOptions
) -> Source:
    source = LocalSource(Index([], config, meanings, options), graph, "", config.lang)
    source.vocabulary = meanings.also_meaning(source.meant)
    return source
