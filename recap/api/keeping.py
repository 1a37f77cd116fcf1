"""Answers as files."""

import os

from recap.export.saved import load_work
from recap.export.writing import format_of, rendered, write_atomically
from recap.model.answer import Answer


def save(answer: Answer, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write an answer in the format that the extension names. Only `.recap` can be loaded."""
    write_atomically(path, rendered(answer, format or format_of(path)))


def load(path: str | os.PathLike[str]) -> Answer:
    """The answer in a `.recap` file. Its graph is not contacted."""
    return load_work(path).answer
