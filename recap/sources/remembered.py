"""The columns that were chosen for a table in the window, which hold wherever it is opened."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from recap.config import config_folder
from recap.errors import UsageError
from recap.sources.column_choices import TableOptions, as_mapping


def remembered_file() -> Path:
    return config_folder() / "tables.json"


def remembered(graphs: Iterable[str]) -> TableOptions:
    """For these files and folders together. An entry that makes no sense is passed over."""
    entries, together = _entries(), TableOptions()
    for entry in (entries.get(os.path.realpath(graph)) for graph in graphs if os.path.isabs(graph)):
        try:
            own = TableOptions.of(entry["columns"], entry["encoding"]) if entry else TableOptions()
        except (UsageError, LookupError, TypeError):
            continue
        together = together.plus(own)
    return together


def is_remembered(graph: str) -> bool:
    return os.path.realpath(graph) in _entries()


def with_entry(graph: str, options: TableOptions) -> bytes:
    """The content of `remembered_file` with this choice. An empty one accepts the headings."""
    entry = {"columns": list(map(as_mapping, options.choices)), "encoding": options.encoding}
    return json.dumps(_entries() | {os.path.realpath(graph): entry}, indent=1).encode()


def _entries() -> dict[str, Any]:
    try:
        entries = json.loads(remembered_file().read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return entries if isinstance(entries, dict) else {}
