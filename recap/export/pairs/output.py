"""A results file that grows row by row, can be resumed, and never loses what it held."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

from recap.config import user_path
from recap.errors import FileError, UsageError
from recap.explanation.pairs import PairQuestion, PairResult, Status
from recap.export.pairs import records
from recap.export.pairs.earlier import Heading, Stored, as_stored, renumbered, stored_records
from recap.export.writing import write_atomically
from recap.model.pairs import Pair
from recap.remedies import Voice, keywords

GRAPH = " graph="
"""Ends the options of a record, before the edition of its graph."""
_WORTH: dict[Status, int] = {"skipped": 0, "failed": 1, "invalid": 1, "partial": 2, "complete": 3}


class ResultsFile:
    """New records are appended. `close` then leaves the best one for each row, in order.

    The file is not touched until there is a first result.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        form: str,
        options: str,
        voice: Voice = keywords,
        evidence: bool = False,
        question: PairQuestion = "explain",
    ) -> None:
        records.check_format(form)
        self._path, self._form, self._options = user_path(path), form, options
        self._voice, self._evidence, self._question = voice, evidence, question
        self._stream: BinaryIO | None = None
        self._best: dict[int, Stored] = {}
        self._end = 0
        self._resuming = self._untidy = False
        self.moved_to: Path | None = None
        """Where the file went that had this name before."""

    @property
    def statuses(self) -> dict[int, Status]:
        return {row: self._best[row].heading.status for row in sorted(self._best)}

    def resume(self, pairs: Sequence[Pair]) -> list[Pair]:
        """Takes over what the file holds, and gives the pairs that it has no whole answer for."""
        if self._form == "text":
            raise UsageError("Text cannot be resumed. Write the results as .jsonl or .csv.")
        with self._as_file_error():
            earlier = (
                stored_records(self._path, self._form, self._question)
                if self._path.is_file()
                else []
            )
        # By names, not by row: rows move when one is added or taken out.
        rows = defaultdict(list)
        for pair in pairs:
            rows[as_stored(pair, self._form)].append(pair.row)
        for stored in earlier:
            heading, self._end = stored.heading, stored.end
            fitting = rows.get((heading.source, heading.target), [])
            if heading.status in ("complete", "partial"):
                self._require_same(heading, bool(fitting))
            for row in fitting:
                self._keep(row, stored)
        self._resuming, self._untidy = True, bool(earlier)
        done = {row for row, status in self.statuses.items() if status == "complete"}
        return [pair for pair in pairs if pair.row not in done]

    def add(self, result: PairResult) -> None:
        data = records.record(
            result, self._form, self._options, self._voice, self._evidence, self._question
        )
        with self._as_file_error():
            stream = self._stream = self._stream or self._open()
            stream.write(data)
            stream.flush()
        start, self._end = self._end, self._end + len(data)
        heading = Heading(*result.pair, result.status, self._options)
        self._keep(heading.row, Stored(heading, start, self._end))

    def close(self) -> None:
        with self._as_file_error():
            if self._stream:
                self._stream.close()
            if self._untidy:
                write_atomically(self._path, self._tidied())

    def _require_same(self, heading: Heading, in_list: bool) -> None:
        (asked, _, graph), (wanted, _, present) = (
            options.partition(GRAPH) for options in (heading.options, self._options)
        )
        if not in_list:
            why = f"'{heading.source}' and '{heading.target}' are not a pair of this list"
        elif asked != wanted:
            why = f"they were asked with {asked}, not {wanted}"
        elif graph and graph != present:  # Results of the first release do not say.
            why = "they are from another graph or language, or the graph has changed since"
        else:
            return
        raise UsageError(
            f"Cannot resume the results in {self._path}: {why}. "
            "Ask as before, or choose another output file."
        )

    def _keep(self, row: int, stored: Stored) -> None:
        before = self._best.get(row)
        if before is None or _WORTH[stored.heading.status] >= _WORTH[before.heading.status]:
            self._best[row] = stored

    def _open(self) -> BinaryIO:
        if self._end:
            os.truncate(self._path, self._end)  # Drops a half-written record.
            return self._path.open("ab")
        if not self._resuming and self._path.is_file() and self._path.stat().st_size:
            target = self._path.resolve()
            names = (target.with_suffix(f".{n}{target.suffix}") for n in count(1))
            self.moved_to = target.rename(next(name for name in names if not name.exists()))
        stream = self._path.open("wb")
        self._end = stream.write(records.opening(self._form, self._question))
        return stream

    def _tidied(self) -> Iterable[bytes]:
        yield records.opening(self._form, self._question)
        with self._path.open("rb") as stream:
            for row, (_, start, end) in sorted(self._best.items()):
                stream.seek(start)
                yield renumbered(stream.read(end - start), row)

    @contextmanager
    def _as_file_error(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise FileError(
                f"Cannot use {self._path}: {error.strerror}. "
                "Close it in other programs, free some space, or choose another place."
            ) from error
