"""Opening a graph."""

import os
import threading
from collections.abc import Callable, Sequence

import msgspec

from recap.api.compare import CompareQuestions
from recap.api.entities import EntityQuestions
from recap.api.explain import ExplainQuestions
from recap.api.notable import NotableQuestions
from recap.api.pair_lists import PairListQuestions
from recap.api.schema import SchemaQuestions
from recap.api.session import given
from recap.api.similar import SimilarQuestions
from recap.api.weighted import WeightedQuestions
from recap.config import Config, load_config
from recap.errors import UsageError
from recap.run import Progress, Run
from recap.sources.cache import Cache
from recap.sources.opening import lasting_name, open_sources
from recap.sources.sparql import is_language

_Name = str | os.PathLike[str]


class Graph(
    EntityQuestions,
    PairListQuestions,
    ExplainQuestions,
    SchemaQuestions,
    SimilarQuestions,
    WeightedQuestions,
    CompareQuestions,
    NotableQuestions,
):
    """An open graph, made by `open_graph`. Several threads may ask it questions at once."""


def open_graph(
    *graphs: _Name | Sequence[_Name],
    config: _Name | Config | None = None,
    lang: str | None = None,
    cache: bool = True,
    as_stored: bool | None = None,
    timeout: float | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Graph:
    """Open a profile, an endpoint URL or a file; several make a union. None: the default graph.

    `timeout` bounds the opening and is the default budget of each question. `as_stored` takes
    every triple as it is: no shape is read as a fact, and one graph's owl:sameAs joins nothing.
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
    source = open_sources(names, settings, answers, Run(timeout, cancel, on_progress))
    return Graph(source, [lasting_name(name, settings) for name in names], settings, answers)


def _flattened(graphs: Sequence[_Name | Sequence[_Name]]) -> list[str]:
    groups = ([graph] if isinstance(graph, str | os.PathLike) else graph for graph in graphs)
    return list(dict.fromkeys(os.fspath(name) for group in groups for name in group))
