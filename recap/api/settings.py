"""Adding to the user's settings file, and leaving the rest of it as it is."""

import json
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from recap.config import Config, config_file, config_folder, load_config
from recap.errors import ConfigError, FileError
from recap.export.writing import write_atomically
from recap.sources.decoding import marked_encoding
from recap.sources.opening import profile_of, profiles

_Name = str | os.PathLike[str]

CONTACT_QUESTION = (
    "asks every program to name a contact, and turns away those that do not. RECAP sends it to "
    "the endpoints that you use, and keeps it in your settings."
)


def needing_contact(graphs: Iterable[str], config: Config) -> str:
    """The first of `graphs` that wants a contact while none is set, or ""."""
    if config.endpoints.contact:
        return ""
    endpoints = (g for g in graphs if g in profiles(config) or re.match("(?i)https?://", g))
    return next((graph for graph in endpoints if profile_of(graph, config).wants_contact), "")


def save_contact(contact: str, path: _Name | None) -> Path:
    return _save("endpoints", "contact", contact, path)


def save_settings(changes: Mapping[str, object], path: _Name | None) -> None:
    """By keys such as "lang" and "search.k". None takes a setting back to its default."""
    for dotted, value in changes.items():
        table, _, key = dotted.rpartition(".")
        _save(table, key, value, path)


def settings_file(path: _Name | None) -> Path:
    """The one that is written, which may not exist yet."""
    return config_file(path) or config_folder() / "config.toml"


def save_profile(name: str, settings: Mapping[str, object], path: _Name | None) -> Path:
    """Replaces a profile of this name only if that is for the same data."""
    file = config_file(path)
    known = profiles(load_config(file) if file and file.exists() else Config()).get(name)
    data = (settings.get("url", ""), settings.get("files", ()))
    if known and (known.url, known.files) != data:
        raise ConfigError(f"The profile '{name}' is another graph's. Choose another name.")
    return _save("profiles", name, dict(settings), path)


def profile_text(name: str, settings: Mapping[str, object]) -> str:
    import tomlkit

    return tomlkit.dumps({"profiles": {name: settings}})


def profile_name(graph: str, config: Config) -> str:
    """What to call a profile for `graph`: its name if it has one, else a free one."""
    known = profiles(config)
    if graph in known:
        return graph
    stem = urlsplit(graph).hostname or Path(graph).name.partition(".")[0]
    stem = re.sub(r"\W+", "-", stem).strip("-") or "graph"
    names = (stem if number == 1 else f"{stem}-{number}" for number in range(1, len(known) + 2))
    return next(name for name in names if name not in known or known[name].url == graph)


def _save(table: str, key: str, value: object, path: _Name | None) -> Path:
    file = settings_file(path)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        raw = file.read_bytes() if file.exists() else b""
    except OSError as error:
        raise FileError(f"Cannot change {file}: {error.strerror}. Edit it by hand.") from error
    if raw:
        load_config(file)  # A faulty file is named as such, and left alone.
    text = re.sub("\r\n?", "\n", raw.decode(marked_encoding(raw) or "utf-8"))
    wanted = tomllib.loads(text)
    _put(wanted.setdefault(table, {}) if table else wanted, key, json.loads(json.dumps(value)))
    # Under a dotted key, a new heading would take in the settings that follow it.
    for inline in (False, True):
        with suppress(ValueError):
            if tomllib.loads(changed := _with_entry(text, table, key, value, inline)) == wanted:
                write_atomically(file, [changed.encode()])
                return file
    name = f"{table}.{key}".lstrip(".")
    raise FileError(f"Cannot add '{name}' to {file} as it is laid out. Add it by hand.")


def _with_entry(text: str, table: str, key: str, value: object, inline: bool) -> str:
    import tomlkit

    document: Any = tomlkit.parse(text)
    if table and table not in document:
        document[table] = tomlkit.table(is_super_table=isinstance(value, dict))
    if inline and isinstance(value, dict):
        entries, value = value, tomlkit.inline_table()
        value.update(entries)
    _put(document[table] if table else document, key, value)
    return tomlkit.dumps(document)


def _put(table: dict[str, Any], key: str, value: object) -> None:
    if value is None:
        table.pop(key, None)
    else:
        table[key] = value
