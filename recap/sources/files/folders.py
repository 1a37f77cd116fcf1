"""The files of a graph that is given as a folder."""

import os
from pathlib import Path

from recap.errors import FileError

MOST_FILES = 10_000


def files_in(path: Path) -> list[Path]:
    """Those in it and below it that are not hidden, in order; or itself, if it is no folder."""
    if not os.path.isdir(path):
        return [path]

    def refuse(error: OSError) -> None:
        raise FileError(f"Cannot read {error.filename}: {error.strerror}. Check its permissions.")

    found: list[Path] = []
    entries = 0
    for folder, folders, names in os.walk(path, onerror=refuse):
        folders[:] = sorted(name for name in folders if not _is_hidden(name))
        files = (Path(folder, name) for name in sorted(names) if not _is_hidden(name))
        found += filter(os.path.isfile, files)
        if (entries := entries + len(folders) + len(names)) > MOST_FILES:
            raise FileError(
                f"{path} holds more than {MOST_FILES:,} files. Give the folder of the graph alone."
            )
    if not found:
        raise FileError(f"{path} is a folder without files. Give one that holds a graph.")
    return found


def _is_hidden(name: str) -> bool:
    """Excel keeps a `~$` file beside a workbook that is open."""
    return name.startswith((".", "~$", "__MACOSX", "__pycache__"))
