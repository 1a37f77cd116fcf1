"""Opening a graph."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress

import msgspec

from recap.api.compare import CompareQuestions
from recap.api.entities import EntityQuestions
from recap.api.explain import ExplainQuestions
from recap.api.info import InfoQuestions
from recap.api.notable import NotableQuestions
from recap.api.pair_lists import PairListQuestions
from recap.api.schema import SchemaQuestions
from recap.api.score import ScoreQuestions
from recap.api.screen import ScreenQuestions
from recap.api.session import given
from recap.api.similar import SimilarQuestions
from recap.api.weighted import WeightedQuestions
from recap.config import Config, load_config
from recap.errors import UsageError
from recap.remedies import Remedy
from recap.run import Progress, Run
from recap.sources.base import Source
from recap.sources.cache import Cache
from recap.sources.column_choices import Columns, TableOptions, UnclearLayoutError, written
from recap.sources.files.memory import in_memory, kind_of
from recap.sources.opening import lasting_name, open_sources
from recap.sources.remembered import remembered
from recap.sources.sparql import is_language

_Name = str | os.PathLike[str]


class Graph(
    InfoQuestions,
    EntityQuestions,
    PairListQuestions,
    ScreenQuestions,
    ExplainQuestions,
    SchemaQuestions,
    ScoreQuestions,
    SimilarQuestions,
    WeightedQuestions,
    CompareQuestions,
    NotableQuestions,
):
    """An open graph, made by `open_graph`. Several threads may ask it questions at once.

    An entity or a predicate is named by its IRI, a prefixed name or a label. A name that fits none
    or several raises `EntityError`, and a bad argument `UsageError`. A question that is cut short
    returns what it has, with `complete` false; only if it has nothing does it raise `EndpointError`
    or `StoppedError`.

    Every question takes these `options`:

    Args:
        timeout: Seconds for the whole question. By default the graph's, or else 120 on an endpoint
            and no limit on files.
        cancel: A `threading.Event`. Set it from any thread to get what has been found so far.
        on_progress: Called with a `Progress`, from any thread.
        ignore: Predicates or namespaces that make no edges.
        allow: If given, the only ones that do.
        follow: Ones that do, although they are ignored by default, such as rdf:type.
        during: Only facts that held at some time in this period count, and those with no date:
            "2010..2015", "2010-05..", "..1999", a year, a date, or a pair of them with None for an
            open end.
        dated_only: Facts with no date do not count.

    Example:
        >>> len(graph.paths("Fritz Lang", "Thea von Harbou", k=1, ignore=["spouse"]))
        0
    """


def open_graph(
    *graphs: object,
    config: _Name | Config | None = None,
    lang: str | None = None,
    cache: bool = True,
    as_stored: bool | None = None,
    columns: Columns | None = None,
    encoding: str | None = None,
    timeout: float | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Graph:
    """Open a graph, or the union of several, in which owl:sameAs joins entities.

    Files are read and indexed now. An endpoint is not contacted until the first question.

    Args:
        *graphs: Profiles, endpoint URLs, files, folders, rdflib graphs or datasets, networkx
            graphs, and pandas or polars frames. Objects are copied as they are now. Tables of
            nodes and edges are one graph between them. With none, the config's default, or else
            "demo".
        config: The settings file. By default the user's own, if there is one.
        lang: The language of names, as a tag such as "de".
        cache: False neither reads nor writes the cache.
        as_stored: Take every triple as it is: no shape is read as a fact, and one graph's
            owl:sameAs joins nothing.
        columns: How to read a table, as in `'source=Donor,target=Party,relation="gave to"'`; or
            a mapping with those keys; or a list of either, for several tables. By default, what
            the profile says, or else what was chosen for the file in the window.
        encoding: That of files which are not Unicode, such as "cp1250".
        timeout: Seconds for the opening, and the default budget of each question.
        cancel: Set it from any thread to stop the opening.
        on_progress: Called with a `Progress` while files are read.

    Raises:
        FileError: A name is no profile, URL or readable graph file.
        ConfigError: The settings are wrong.
        StoppedError: The opening was cancelled, or ran out of time.

    Example:
        >>> with recap.open_graph("demo", timeout=30) as demo:
        ...     demo.name
        'demo'
    """
    settings = config if isinstance(config, Config) else load_config(config)
    settings = msgspec.structs.replace(
        settings,
        lang=given(lang, settings.lang).replace("_", "-"),
        timeout=given(timeout, settings.timeout),
        as_stored=given(as_stored, settings.as_stored),
        cache=msgspec.structs.replace(settings.cache, enabled=cache and settings.cache.enabled),
    )
    # "German" is well formed, but would quietly match nothing.
    if not is_language(settings.lang) or len(settings.lang.partition("-")[0]) > 3:
        raise UsageError(f"'{settings.lang}' is not a language tag. Use one such as en or pt-BR.")
    names = _flattened(graphs) or _flattened([settings.graph]) or ["demo"]
    answers = Cache(settings.cache)
    run, tables = Run(timeout, cancel, on_progress), TableOptions.of(columns, encoding)
    lasting = [lasting_name(name, settings) for name in names]
    if columns is None and (earlier := remembered(lasting)):
        with suppress(UnclearLayoutError):  # Its headings have changed since.
            source = open_sources(names, settings, answers, run, tables.otherwise(earlier))
            _note_remembered(source, earlier)
            return Graph(source, lasting, settings, answers, tables.otherwise(earlier))
    source = open_sources(names, settings, answers, run, tables)
    return Graph(source, lasting, settings, answers, tables)


def _note_remembered(source: Source, earlier: TableOptions) -> None:
    said = filter(None, [*map(written, earlier.choices), earlier.encoding])
    telling = Run()
    telling.absorb(source.loading)
    telling.note(
        f"{source.name} was read as you chose in the window: {'; '.join(said)}.",
        Remedy("to read it another way, use {}", "columns"),
    )
    source.loading = telling.completeness


def _flattened(graphs: Sequence[object]) -> list[str]:
    """Each name once. An object's name carries it."""
    every = [each for graph in graphs for each in _members(graph)]
    objects = in_memory(each for each in every if not isinstance(each, str | os.PathLike))
    names = (os.fspath(g) if isinstance(g, str | os.PathLike) else objects[id(g)] for g in every)
    return list(dict.fromkeys(names))


def _members(graph: object) -> Iterable[object]:
    alone = isinstance(graph, str | bytes | os.PathLike | Mapping) or kind_of(graph)
    return graph if isinstance(graph, Iterable) and not alone else [graph]
