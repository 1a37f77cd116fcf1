"""From the user's name for a graph to a source."""

import difflib
import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import msgspec

from recap import vocabulary
from recap.config import Config, Profile
from recap.errors import ConfigError, FileError, UsageError
from recap.run import Run
from recap.sources.base import Source
from recap.sources.cache import Cache
from recap.sources.column_choices import TableOptions
from recap.sources.config_rules import Wishes, with_names, written_rule
from recap.sources.files import LocalSource, open_files
from recap.sources.files.joined import joined
from recap.sources.files.memory import RDFLIB, InMemory, was_in_memory
from recap.sources.names.predicates import with_declared_names
from recap.sources.prefixes import Prefixes

_NONE = TableOptions()
_WIKIDATA_SEARCH = "https://www.wikidata.org/w/api.php"

BUILT_IN = {
    "demo": Profile(files=(str(Path(__file__).parent.parent / "data" / "demo.ttl"),)),
    "dbpedia": Profile(
        url="https://dbpedia.org/sparql",
        default_graph="http://dbpedia.org",
        engine="virtuoso",
        shapes=("redirects",),  # Its owl:sameAs links lead to other graphs.
        search="dbpedia-lookup",
        search_url="https://lookup.dbpedia.org/api/search",
    ),
    "wikidata": Profile(
        url="https://query.wikidata.org/sparql",
        engine="blazegraph",
        shapes=("wikibase",),
        threads=2,  # It allows about five at once for each address, and asks for fewer.
        seconds_per_minute=60,
        pause_after_429=60,  # It bans clients that come back sooner.
        search="wikibase",
        search_url=_WIKIDATA_SEARCH,
        wants_contact=True,
        note="Wikidata's main graph lacks scholarly articles, so nothing here leads through one.",
    ),
    "wikidata-qlever": Profile(
        url="https://qlever.dev/api/wikidata",
        engine="qlever",
        shapes=("wikibase",),
        threads=2,
        seconds_per_minute=60,
        search="wikibase",
        search_url=_WIKIDATA_SEARCH,
        wants_contact=True,
        note="This profile is untried: it follows QLever's documentation and source code alone.",
    ),
}


def profiles(config: Config) -> dict[str, Profile]:
    """The built-in profiles and the user's. One that names no data adjusts the built-in one."""
    merged = dict(BUILT_IN)
    for name, profile in config.profiles.items():
        if not (profile.url or profile.files):
            if name not in BUILT_IN:
                raise ConfigError(f"Profile '{name}' names no data. Give it a 'url' or 'files'.")
            usual, own = (msgspec.structs.asdict(each) for each in (Profile(), profile))
            changes = {key: value for key, value in own.items() if value != usual[key]}
            profile = msgspec.structs.replace(BUILT_IN[name], **changes)
        merged[name] = profile
    return merged


def profile_of(graph: str, config: Config) -> Profile:
    """The profile that `graph` names, or one made for a bare URL or file."""
    if isinstance(graph, InMemory):
        return Profile(files=(graph,))
    known = profiles(config)
    if graph in known:
        return known[graph]
    if re.match(r"(?i)https?://", graph):
        check_url(graph)
        for profile in reversed(known.values()):
            if _without_scheme(profile.url) == _without_scheme(graph):
                return profile
        return Profile(url=graph)
    file = url2pathname(urlsplit(graph).path) if graph.startswith("file://") else graph
    file = os.path.expanduser(file)
    if not os.path.exists(file):
        if was_in_memory(graph):
            raise FileError(f"{graph} was an object in a Python program. Open it there, or a file.")
        close = difflib.get_close_matches(graph.lower(), known, n=1)
        hint = f"Did you mean the profile '{close[0]}'? " if close else ""
        raise FileError(
            f"There is no file or profile named '{graph}'. {hint}A graph is a file, a folder, "
            f"an http(s) endpoint URL, or one of: {', '.join(known)}."
        )
    return Profile(files=(file,))


def lasting_name(graph: str, config: Config) -> str:
    """`graph` in a form that still works from another folder."""
    if isinstance(graph, InMemory):
        return str(graph)
    files = () if graph in profiles(config) else profile_of(graph, config).files
    return os.path.abspath(files[0]) if files else graph


def open_sources(
    graphs: Sequence[str], config: Config, cache: Cache, run: Run, tables: TableOptions = _NONE
) -> Source:
    """One graph, or the union of several. Files of tables are one graph between them."""
    chosen = _with_tables_together({g: profile_of(g, config) for g in graphs}, config, run)
    if len(chosen) == 1:
        [(graph, profile)] = chosen.items()
        return _alone(graph, profile, config, cache, run, tables)
    from recap.sources.union import unite

    distinct: dict[str, tuple[str, Source]] = {}
    for graph, profile in chosen.items():
        # Among several graphs, a profile that says how to read its tables is not the one meant.
        source = _opened(graph, profile, config, cache, run, _NONE if profile.columns else tables)
        distinct.setdefault(source.identity, (graph, source))
    sources = dict(distinct.values())
    names = Counter(source.name for source in sources.values())
    prefixes: dict[str, str] = {}
    for source in reversed(sources.values()):
        prefixes |= source.prefixes
    for graph, source in sources.items():
        source.name = source.name if names[source.name] == 1 else str(graph)
        # A public graph keeps its noise even when the entities asked about are not its own.
        own = _wishes(graph, chosen[graph])
        rule = written_rule([Wishes.of(config), own], prefixes | source.prefixes, source.vocabulary)
        source.rule = rule.about([chosen[graph].url], source.vocabulary)
    _share_names(list(sources.values()), run)
    first, *others = (with_names(s, _wishes(g, chosen[g]), run) for g, s in sources.items())
    rule = written_rule([Wishes.of(config)], prefixes)
    whole = unite([first, *others], rule) if others else _joined(first, run)
    return with_names(whole, Wishes.of(config), run)


def open_source(graph: str, config: Config, cache: Cache, run: Run) -> Source:
    return _alone(graph, profile_of(graph, config), config, cache, run, _NONE)


def _alone(
    graph: str, profile: Profile, config: Config, cache: Cache, run: Run, tables: TableOptions
) -> Source:
    source = _opened(graph, profile, config, cache, run, tables)
    general, own = Wishes.of(config), _wishes(graph, profile)
    source.rule = written_rule([general, own], source.prefixes, source.vocabulary)
    _share_names([source], run)
    return with_names(with_names(_joined(source, run), general, run), own, run)


def _wishes(graph: str, profile: Profile) -> Wishes:
    return Wishes(f"profiles.{graph}", profile.ignore)


def _with_tables_together(
    chosen: dict[str, Profile], config: Config, run: Run
) -> dict[str, Profile]:
    """The names in one table belong to the ids in another, which no union could know."""
    files = {
        g: own.files[0] for g, own in chosen.items() if own.files and g not in profiles(config)
    }
    if len(files) < 2:
        return chosen
    from recap.sources.files.contents import holds_tables

    def has_own_ids(file: str) -> bool:
        if isinstance(file, InMemory):
            return file.kind != RDFLIB
        return holds_tables(Path(file), run, config.files)

    tables = {graph: file for graph, file in files.items() if has_own_ids(file)}
    if not tables:
        return chosen
    first, *others = tables
    once = {os.path.realpath(file): file for file in reversed(tables.values())}
    together = Profile(files=tuple(dict.fromkeys(f for f in tables.values() if f in once.values())))
    return {g: together if g == first else own for g, own in chosen.items() if g not in others}


def _share_names(sources: Sequence[Source], run: Run) -> None:
    """One file may declare the kinds of label that another uses."""
    files = [source for source in sources if isinstance(source, LocalSource)]
    for source in sources:
        source.vocabulary = with_declared_names(source.vocabulary, files, run)


def _joined(source: Source, run: Run) -> Source:
    return joined(source, run) if isinstance(source, LocalSource) else source


def _opened(
    graph: str, profile: Profile, config: Config, cache: Cache, run: Run, tables: TableOptions
) -> Source:
    meanings = vocabulary.BUILT_IN.plus([*config.vocabularies, *profile.vocabularies])
    if profile.url:
        source = _endpoint(graph, profile, config, cache)
    else:
        files = [file if isinstance(file, InMemory) else Path(file) for file in profile.files]
        own_names = (os.path.basename(os.path.abspath(file)) for file in files)
        name = graph if graph in profiles(config) else " + ".join(own_names)
        options = tables.otherwise(TableOptions.of(profile.columns, profile.encoding))
        source = open_files(
            files,
            run,
            name=name,
            lang=config.lang,
            config=config,
            vocabulary=meanings,
            options=options,
        )
        meanings = source.vocabulary
    source.prefixes = source.prefixes | config.prefixes | profile.prefixes
    source.ontology = profile.ontology
    source.as_stored = config.as_stored
    source.vocabulary = meanings.also_giving(
        "name", first=Prefixes(source.prefixes).predicates(profile.label_predicates)
    )
    return source


def _endpoint(name: str, profile: Profile, config: Config, cache: Cache) -> Source:
    from recap.sources.endpoint.source import open_endpoint

    check_url(profile.url)
    return open_endpoint(name, profile, config, cache)


def check_url(url: str) -> None:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if re.match(r"[^/]*//[^/]*@", url):
        raise UsageError(
            "The endpoint's URL holds a login, which would end up in messages and saved work. "
            "Use a profile with 'auth', 'user' and 'secret_env' instead."
        )
    if not usable:
        raise UsageError(f"'{url}' is not a usable URL. Write it like https://host/sparql.")


def _without_scheme(url: str) -> str:
    return url.partition("://")[2].rstrip("/")
