"""Answers as files. The writers load on first use, to keep `import recap` quick."""

import os

from recap.model.answer import Answer


def save(
    answer: Answer,
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    evidence: bool = False,
) -> None:
    """Write an answer to a file. If that fails, a file of the same name stays as it was.

    Args:
        answer: That of any question but `describe`.
        path: Its extension picks the format. Only `.recap` can be loaded again.
        format: In place of the extension: text, json, csv, xlsx, html, turtle, graphml, svg
            or recap.
        evidence: Tell where every fact is stored. HTML and saved work always do, and JSON does for
            each fact that is more than its own triple.

    Raises:
        UsageError: The format is unknown, or is a picture and the answer has none.
        FileError: The file cannot be written.

    Example:
        >>> recap.save(graph.explain("Fritz Lang", "Thea von Harbou"), "lang.html")
        >>> import os
        >>> os.path.exists("lang.html")
        True
    """
    from recap.export.writing import format_of, rendered, write_atomically

    write_atomically(path, rendered(answer, format or format_of(path), evidence=evidence))


def load(path: str | os.PathLike[str]) -> Answer:
    """The answer in saved work. Its graph is not contacted.

    Args:
        path: A `.recap` file, saved by `save`, the command line or the window.

    Raises:
        FileError: It cannot be read, is damaged, or needs a newer RECAP.

    Example:
        >>> answer = graph.explain("Fritz Lang", "Thea von Harbou")
        >>> recap.save(answer, "lang.recap")
        >>> recap.load("lang.recap").sentences == answer.sentences
        True
    """
    from recap.export.saved import load_work

    return load_work(path).answer
