"""Answers as files. The writers load on first use, to keep `import recap` quick."""

import os

from recap.model.answer import Answer


def save(answer: Answer, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write an answer in the format that the extension names. Only `.recap` can be loaded."""
    from recap.export.writing import format_of, rendered, write_atomically

    write_atomically(path, rendered(answer, format or format_of(path)))


def load(path: str | os.PathLike[str]) -> Answer:
    """The answer in a `.recap` file. Its graph is not contacted."""
    from recap.export.saved import load_work

    return load_work(path).answer
