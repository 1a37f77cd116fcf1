"""Settings, and reading them from TOML. `config.example.toml` documents each one."""

import difflib
import os
import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias, get_args

import msgspec
import platformdirs
from msgspec import Meta, Struct, field

from recap.errors import ConfigError
from recap.remedies import Remedy

Strategy: TypeAlias = Literal[
    "best",
    "all",
    "top-paths",
    "top-patterns",
    "diverse",
    "paths-diverse",
    "patterns-diverse",
    "list",
    "top-diverse",
]
Reference: TypeAlias = Literal["paths", "graph"]
STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)
REFERENCES: tuple[Reference, ...] = get_args(Reference)
LONGEST_PATH = 6

_Count: TypeAlias = Annotated[int, Meta(ge=1)]
_Amount: TypeAlias = Annotated[float, Meta(gt=0, le=1e9)]
_Threads: TypeAlias = Annotated[int, Meta(ge=1, le=32)]
_Columns: TypeAlias = str | dict[str, str | int | bool | list[str]]
_Search: TypeAlias = Literal["", "dbpedia-lookup", "wikibase"]
_Auth: TypeAlias = Literal["", "basic", "digest", "bearer", "oauth2", "sigv4"]
Shape: TypeAlias = Literal[
    "blank-nodes",
    "dated-nodes",
    "editorial",
    "held-names",
    "lists",
    "rdf-star",
    "redirects",
    "relations",
    "restrictions",
    "same-as",
    "statements",
    "wikibase",
]
_Engine: TypeAlias = Literal[
    "", "blazegraph", "jena", "neptune", "oxigraph", "qlever", "rdf4j", "virtuoso"
]


class _Section(Struct, frozen=True, kw_only=True):
    pass


class SearchSettings(_Section, frozen=True):
    k: Annotated[int, Meta(ge=1, le=LONGEST_PATH)] = 3
    max_paths: _Count = 500_000
    max_degree: _Count | None = None
    ignore: tuple[str, ...] = ()
    allow: tuple[str, ...] = ()
    follow: tuple[str, ...] = ()


class ExplainSettings(_Section, frozen=True):
    top: _Count = 5
    strategy: Strategy = "best"
    reference: Reference = "paths"
    diversity: Annotated[float, Meta(ge=0, le=1)] = 0.25


class EndpointSettings(_Section, frozen=True):
    threads: _Threads = 4
    request_timeout: _Amount = 60.0
    contact: str = ""
    seconds_per_minute: _Amount = 60.0


class CacheSettings(_Section, frozen=True):
    enabled: bool = True
    expiry_hours: _Amount = 168.0
    max_mb: _Amount = 500.0
    max_index_mb: _Amount = 10_000.0


class FileSettings(_Section, frozen=True):
    max_gb: _Amount = 50.0
    max_expansion: _Amount = 200.0
    max_nesting: _Count = 200


class Profile(_Section, frozen=True):
    """A named graph: an endpoint, or one or more files."""

    url: str = ""
    files: tuple[str, ...] = ()
    columns: _Columns | tuple[_Columns, ...] = ()
    encoding: str = ""
    default_graph: str | tuple[str, ...] = ""
    ontology: str = ""
    vocabularies: tuple[str, ...] = ()
    label_predicates: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    prefixes: dict[str, str] = field(default_factory=dict)
    threads: _Threads | None = None
    search: _Search = ""
    search_url: str = ""
    auth: _Auth = ""
    user: str = ""
    secret_env: str = ""
    token_url: str = ""
    scope: str = ""
    aws_region: str = ""
    aws_service: str = ""
    headers: dict[str, str] = field(default_factory=dict)
    ca_bundle: str = ""
    client_cert: str = ""
    client_key: str = ""
    engine: _Engine = ""
    shapes: tuple[Shape, ...] | None = None
    seconds_per_minute: _Amount | None = None
    pause_after_429: _Amount | None = None
    wants_contact: bool = False
    note: str = ""

    @property
    def default_graphs(self) -> tuple[str, ...]:
        named = self.default_graph
        return tuple(filter(None, [named] if isinstance(named, str) else named))


class Config(_Section, frozen=True):
    graph: str | tuple[str, ...] = "demo"
    lang: str = "en"
    timeout: _Amount | None = None
    as_stored: bool = False
    vocabularies: tuple[str, ...] = ()
    search: SearchSettings = SearchSettings()
    explain: ExplainSettings = ExplainSettings()
    endpoints: EndpointSettings = EndpointSettings()
    cache: CacheSettings = CacheSettings()
    files: FileSettings = FileSettings()
    prefixes: dict[str, str] = field(default_factory=dict)
    profiles: dict[str, Profile] = field(default_factory=dict)

    @property
    def graphs(self) -> tuple[str, ...]:
        """What to open when none is named."""
        return ((self.graph,) if isinstance(self.graph, str) else self.graph) or ("demo",)


def config_folder() -> Path:
    return platformdirs.user_config_path("recap", appauthor=False)


def cache_folder() -> Path:
    moved = os.environ.get("RECAP_CACHE_DIR")
    return Path(moved) if moved else platformdirs.user_cache_path("recap", appauthor=False)


def user_path(name: str | os.PathLike[str]) -> Path:
    """A file name as typed. A `~` that is nobody's home, as in `~$list.xlsx`, is part of it."""
    path = Path(os.path.expanduser(name))
    return path.absolute() if str(path).startswith("~") else path


def config_file(path: str | os.PathLike[str] | None = None) -> Path | None:
    """`path`, else $RECAP_CONFIG, else the file in the user's config folder if there is one."""
    if chosen := path or os.environ.get("RECAP_CONFIG"):
        return user_path(chosen)
    usual = config_folder() / "config.toml"
    return usual if os.path.exists(usual) else None


def load_config(path: str | os.PathLike[str] | None = None) -> Config:
    """The settings in `config_file(path)`, or the defaults."""
    if (file := config_file(path)) is None:
        return Config()
    settings = read_toml(file, Remedy("check {}", "config"), "config.example.toml")
    try:
        _check_keys(settings, Config, "")
        return _anchored(msgspec.convert(settings, Config), file.parent)
    except msgspec.ValidationError as error:
        raise ConfigError(f"{file}: {_in_plain_words(str(error))}") from error
    except ConfigError as error:
        raise ConfigError(f"{file}: {error}") from None


def read_toml(file: Path, if_missing: Remedy, example: str) -> dict[str, Any]:
    """If it is not TOML, the error points to the `example`."""
    try:
        raw = file.read_bytes()
        utf16 = raw[:2] in (b"\xff\xfe", b"\xfe\xff")
        text = re.sub("\r\n?", "\n", raw.decode("utf-16" if utf16 else "utf-8-sig"))
        return tomllib.loads(text)
    except OSError as error:
        raise ConfigError(f"Cannot read {file}: {error.strerror}.", if_missing) from error
    except UnicodeError as error:
        raise ConfigError(f"{file} is not UTF-8 text. Save it again as UTF-8.") from error
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = _syntax_remedy(text, str(error)) or f"Compare it with {example}."
        raise ConfigError(f"{file} is not valid TOML: {error}. {remedy}") from error


def _syntax_remedy(text: str, problem: str) -> str:
    """For the slips that are hard to see in an editor."""
    place = re.search(r"at line (\d+)", problem)
    line = text.split("\n")[int(place[1]) - 1 if place else -1]
    remedies = {
        "[“”‘’]": "Replace the curly quotes with straight ones.",
        "\xa0": "Replace the no-break space with a plain one.",
        r'".*\\': "Put a Windows path in single quotes: 'C:\\data\\graph.ttl'.",
    }
    fitting = (remedy for slip, remedy in remedies.items() if re.search(slip, line))
    return next(fitting, "")


def _sections(kind: type[Struct]) -> dict[str, type[Struct]]:
    fields = msgspec.structs.fields(kind)
    return {f.name: type(f.default) for f in fields if isinstance(f.default, Struct)}


def _check_keys(table: object, kind: type[Struct], where: str) -> None:
    if not isinstance(table, dict):
        return
    sections = _sections(kind)
    for key, value in table.items():
        if key not in kind.__struct_fields__:
            raise ConfigError(f"unknown setting '{where}{key}'. {_nearest_key(key, kind, where)}")
        if key in sections:
            _check_keys(value, sections[key], f"{key}.")
        elif key == "profiles" and isinstance(value, dict):
            for name, profile in value.items():
                _check_keys(profile, Profile, f"profiles.{name}.")
        elif key == "prefixes" and isinstance(value, dict):
            _check_prefixes(value, where)


def _check_prefixes(prefixes: dict[str, object], where: str) -> None:
    for name, namespace in prefixes.items():
        if ":" in name or not re.fullmatch(r"[A-Za-z][\w+.-]*:[^\s<>]*", str(namespace)):
            raise ConfigError(
                f"wrong entry '{name}' in '{where}prefixes'. "
                'Write it like ex = "http://example.org/".'
            )


def _nearest_key(key: str, kind: type[Struct], where: str) -> str:
    if kind is Profile and key in ("password", "token"):
        return "Keep the secret in an environment variable, and name that in 'secret_env'."
    # A right key under the wrong heading is as likely as a typo, so look everywhere.
    places = {name: name for name in Config.__struct_fields__}
    for section, inner in _sections(Config).items():
        places |= {name: f"{section}.{name}" for name in inner.__struct_fields__}
    places |= {name: where + name for name in kind.__struct_fields__}
    if kind is Profile:
        places["endpoint"] = where + "url"
    if close := difflib.get_close_matches(key.lower(), places, n=1):
        return f"Did you mean '{places[close[0]]}'?"
    return f"The settings here are: {', '.join(kind.__struct_fields__)}."


def _in_plain_words(message: str) -> str:
    problem, _, place = message.partition(" - at `$.")
    key = place.rstrip("`").replace("[...]", ".*")
    choices = {
        "explain.strategy": STRATEGIES,
        "explain.reference": REFERENCES,
        "profiles.*.auth": get_args(_Auth)[1:],
        "profiles.*.engine": get_args(_Engine)[1:],
        "profiles.*.search": get_args(_Search)[1:],
    }.get(key)
    words = {"int": "a whole number", "float": "a number", "str": "text", "bool": "true or false"}
    words |= {"array": "a list", "object": "a table"}
    problem = re.sub(r"`(\w+)[^`]*`", lambda kind: words.get(kind[1], kind[1]), problem)
    problem = problem.replace("Invalid enum value", "There is no choice")
    remedy = f"Use one of: {', '.join(choices)}." if choices else "See config.example.toml."
    if problem == "Expected a list, got text":
        remedy = 'Put it in square brackets, even if it is only one: ["…"].'
    return f"wrong value for '{key}'. {problem}. {remedy}"


def _check_login(name: str, profile: Profile) -> None:
    if profile.auth in ("basic", "digest") and not (profile.user or profile.secret_env):
        raise ConfigError(
            f"profile '{name}' has 'auth' but no 'user'. Add that, and keep the password in the "
            "keyring or in the environment variable that 'secret_env' names."
        )
    if profile.auth == "oauth2" and not (profile.user and profile.token_url):
        raise ConfigError(
            f"profile '{name}' has auth = \"oauth2\", which needs 'token_url', and the client's "
            "id in 'user'. Add them."
        )
    for header, value in profile.headers.items():
        if re.search("(?i)authorization|cookie|token|secret|key", header) and "${" not in value:
            raise ConfigError(
                f"the header '{header}' of profile '{name}' seems to hold a secret. Keep that in "
                'an environment variable, and write its name here, like "${MY_KEY}".'
            )


def _is_local(graph: str, path: str) -> bool:
    """A folder needs a slash, so that one called demo does not take that profile's place."""
    return os.path.isfile(path) or (os.path.isdir(path) and bool(re.search(r"[/\\]", graph)))


def _anchored(config: Config, folder: Path) -> Config:
    """Check the profiles, and read relative file names from the config's own folder."""

    def beside(name: str) -> str:
        return str(folder / os.path.expanduser(name))

    profiles = {}
    for name, profile in config.profiles.items():
        if profile.url and profile.files:
            raise ConfigError(f"profile '{name}' has both 'url' and 'files'. Keep one.")
        _check_login(name, profile)
        files = ("ontology", "ca_bundle", "client_cert", "client_key")
        profiles[name] = msgspec.structs.replace(
            profile,
            files=tuple(map(beside, profile.files)),
            vocabularies=tuple(map(beside, profile.vocabularies)),
            **{key: beside(file) for key in files if (file := getattr(profile, key))},
        )
    graphs = tuple(
        beside(graph) if graph not in profiles and _is_local(graph, beside(graph)) else graph
        for graph in config.graphs
    )
    added = tuple(map(beside, config.vocabularies))
    return msgspec.structs.replace(config, graph=graphs, profiles=profiles, vocabularies=added)
