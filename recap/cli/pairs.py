"""`--pairs`, for `recap explain` and `recap score`."""

import sys
import time
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import msgspec

from recap.api.graph import Graph
from recap.api.pair_lists import asked
from recap.cli.call import PARTIAL, Call, print_bytes
from recap.cli.terminal import flags, say
from recap.config import load_config
from recap.errors import EndpointError, UsageError
from recap.explanation.pairs import PairQuestion, PairResult, Status, tally
from recap.export.pairs import records
from recap.model.text import counted

_LOG_SECONDS = 10


class _Commentary:
    """What goes to standard error while the rows are answered."""

    def __init__(self) -> None:
        self.rows = 0
        self.source_gave_out = False
        self._said: set[str] = set()
        self._logged = time.monotonic()

    def note(self, note: str) -> None:
        self._once(f"Note: {note}")

    def result(self, result: PairResult) -> None:
        row, answer = result.pair.row, result.answer
        if result.status == "skipped":
            self.source_gave_out = isinstance(result.error, EndpointError)
            self._once(f"Stopped: {records.error_of(result, flags)}")
            return
        self.rows += 1
        if answer is None:
            say(f"Row {row}: {records.error_of(result, flags)}")
        else:
            told = answer.completeness.worded(flags)
            for gap in told.gaps:
                self._once(f"Row {row}: partial answer. {gap.message}", gap.message)
            for note in told.notes:
                self.note(note)
        # A terminal has the progress line; a log needs a sign of life too.
        if not sys.stderr.isatty() and time.monotonic() - self._logged > _LOG_SECONDS:
            self._logged = time.monotonic()
            say(f"{counted(self.rows, 'pair')} done, up to row {row}.")

    def _once(self, message: str, key: str = "") -> None:
        if (key or message) not in self._said:
            self._said.add(key or message)
            say(message)


def ask_pairs(
    question: PairQuestion, call: Call, file: str, resume: bool, choices: Mapping[str, Any]
) -> int:
    records.check_format(call.format)
    if resume and not call.output:
        raise UsageError("--resume goes on with a file of results. Name it with -o.")
    commentary = _Commentary()
    statuses: Iterable[Status]
    with call.opened() as graph:
        if call.output:
            statuses = graph.export_pairs(
                file,
                call.output,
                format=call.format,
                resume=resume,
                on_result=commentary.result,
                on_note=commentary.note,
                voice=flags,
                evidence=call.evidence,
                question=question,
                **choices,
                **call.options,
            ).values()
        else:
            statuses = _print(question, graph, call, file, choices, commentary)
    counts = Counter(statuses)
    unfinished = counts["partial"] or counts["failed"] or counts["skipped"]
    resumable = call.output and call.format != "text" and unfinished
    say(f"{tally(statuses)}." + (" Run it again with --resume to go on." if resumable else ""))
    return 1 if commentary.source_gave_out else _exit_status(counts)


def _print(
    question: PairQuestion,
    graph: Graph,
    call: Call,
    file: str,
    choices: Mapping[str, Any],
    commentary: _Commentary,
) -> list[Status]:
    listed = graph.read_pairs(file, **call.options)
    for note in listed.notes:
        commentary.note(note)
    config = load_config(call.config)
    config = msgspec.structs.replace(config, as_stored=call.as_stored or config.as_stored)
    options = asked({**choices, **call.options}, config, question)
    statuses: list[Status] = []
    ask = graph.score_pairs if question == "score" else graph.explain_pairs
    for result in ask(listed, **choices, **call.options):
        opening = b"" if statuses else records.opening(call.format, question)
        statuses.append(result.status)
        commentary.result(result)
        if result.error and call.format == "text" and sys.stdout.isatty():
            continue  # It stands on the screen already.
        record = records.record(result, call.format, options, flags, call.evidence, question)
        if not _show(opening + record):
            break
    return statuses


def _show(data: bytes) -> bool:
    """False when nobody reads on, as after `| head`."""
    try:
        if sys.stdout.isatty():
            print(data.decode(), end="")  # Through the progress line, which then moves down.
        else:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
    except OSError:
        print_bytes([data])  # It tells a closed pipe from a full disk.
        return False
    return True


def _exit_status(counts: Counter[Status]) -> int:
    if counts["complete"] == counts.total():
        return 0
    if counts["invalid"] == counts.total():
        return UsageError.exit_status
    return PARTIAL if counts["complete"] or counts["partial"] else 1
