"""One question in flight: its deadline, its cancel switch, and what it could not get."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar, cast

from recap.errors import EndpointError, StoppedError
from recap.model.answer import Cause, Completeness, Gap
from recap.remedies import MORE_TIME, Part, remedies_in, worded

T = TypeVar("T")

_OVERTIME = 2.0


@dataclass(frozen=True)
class Progress:
    """Where a question stands.

    Attributes:
        stage: What is going on, in a few words.
        done, total: The work of this stage. `total` is 0 when that is not known.
        paths: How many have been found so far.
        requests: How many have been sent so far.
        seconds: Since the question began.

    Example:
        >>> seen = []
        >>> paths = graph.paths("Fritz Lang", "Thea von Harbou", on_progress=seen.append)
        >>> seen[-1].paths == len(paths)
        True
    """

    stage: str
    done: int = 0
    total: int = 0
    paths: int = 0
    requests: int = 0
    seconds: float = 0.0


@dataclass
class Traffic:
    """What a question has cost on the network. `answers` counts cached ones too."""

    requests: int = 0
    answers: int = 0
    rows: int = 0
    bytes: int = 0


@dataclass
class _Shared:
    timeout: float | None
    cancel: threading.Event
    on_progress: Callable[[Progress], None] | None
    started: float = field(default_factory=time.monotonic)
    lock: threading.Lock = field(default_factory=threading.Lock)
    traffic: Traffic = field(default_factory=Traffic)
    paths: int = 0
    memos: dict[object, object] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)


class Run:
    """Goes along with every read, so that no cut answer can pass for a whole one.

    A read that cannot get everything returns what it has and records a gap here. Threads may
    share a run.
    """

    def __init__(
        self,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self._shared = _Shared(timeout, cancel or threading.Event(), on_progress)
        self._deadline = self._shared.started + timeout if timeout else math.inf
        self._parent: Run | None = None
        self._gaps: set[Gap] = set()
        self._notes: dict[str, tuple[Part, ...]] = {}

    def part(self, share: float = 1.0, *, optional: bool = False, most: float = math.inf) -> "Run":
        """A run with its own `complete`, for this share of the time left or `most` seconds.

        Its gaps count for the whole question too, unless it is `optional`.
        """
        part = Run()
        part._shared = self._shared
        part._deadline = time.monotonic() + min(self.seconds_left * share, most)
        part._parent = None if optional else self
        return part

    def abandon(self) -> None:
        """End an optional part, so that nothing waits for the queries that it has sent."""
        self._deadline = -math.inf

    @contextmanager
    def overtime(self) -> Iterator["Run"]:
        """A run for joining what has arrived, which is worth doing after a timeout or a cancel."""
        extra = Run(timeout=max(_OVERTIME, min(self.seconds_left, 3600)))
        yield extra
        self.absorb(extra.completeness)

    @property
    def timeout(self) -> float | None:
        """The whole question's budget in seconds."""
        return self._shared.timeout

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._shared.started

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @property
    def traffic(self) -> Traffic:
        return self._shared.traffic

    @property
    def cancelled(self) -> bool:
        return self._shared.cancel.is_set()

    def should_stop(self) -> bool:
        """Ask before work that is still to do: a yes records that the answer is partial."""
        if self.cancelled:
            self.gap(Cause.CANCELLED, "The question was cancelled before it was finished.")
            return True
        if time.monotonic() >= self._deadline:
            self.gap(Cause.TIMEOUT, "The time budget ran out.", MORE_TIME)
            return True
        return False

    def check(self) -> None:
        """Like `should_stop`, for work that is useless unless finished."""
        if self.should_stop():
            self.require_complete()

    def gap(self, cause: Cause, *parts: Part) -> None:
        """Record that the answer is partial: why, then any remedies."""
        with self._shared.lock:
            self._gaps.add(Gap(cause, worded(parts), parts))
        if self._parent:
            self._parent.gap(cause, *parts)

    def note(self, *parts: Part) -> None:
        with self._shared.lock:
            self._notes[worded(parts)] = parts
        if self._parent:
            self._parent.note(*parts)

    def remark(self, entity: str, message: str) -> None:
        """A note that matters only if the answer shows `entity`, whose name it continues."""
        self._shared.remarks[entity] = message

    def note_remarks(self, shown: Mapping[str, str]) -> None:
        """`shown` gives the names of what the answer shows."""
        for entity, message in sorted(self._shared.remarks.items()):
            if entity in shown:
                self.note(f"{shown[entity]} {message}")

    def absorb(self, earlier: Completeness) -> None:
        """Take over the gaps and notes of data that was read before this run."""
        for gap in earlier.gaps:
            self.gap(gap.cause, *gap.parts)
        for note in earlier.notes:
            self.note(*earlier.parts_of(note))

    @property
    def complete(self) -> bool:
        return not self._gaps

    @property
    def completeness(self) -> Completeness:
        with self._shared.lock:
            advised = {note: parts for note, parts in self._notes.items() if remedies_in(parts)}
            return Completeness(tuple(sorted(self._gaps)), tuple(self._notes), advised)

    def require_complete(self) -> None:
        """Raise if a read was cut: for callers that would otherwise conclude "there is none"."""
        gaps = [gap for gap in self.completeness.gaps if gap.cause is not Cause.SKIPPED]
        if gaps:
            stopped = all(gap.cause in (Cause.CANCELLED, Cause.TIMEOUT) for gap in gaps)
            parts = (part for gap in gaps for part in gap.parts)
            raise (StoppedError if stopped else EndpointError)(*parts)

    def memo(self, key: object, make: Callable[[], T]) -> T:
        """State that lasts for this question only, shared by its parts and threads."""
        with self._shared.lock:
            if key not in self._shared.memos:
                self._shared.memos[key] = make()
            return cast(T, self._shared.memos[key])

    def count(self, *, requests: int = 0, answers: int = 0, rows: int = 0, size: int = 0) -> None:
        with self._shared.lock:
            self.traffic.requests += requests
            self.traffic.answers += answers
            self.traffic.rows += rows
            self.traffic.bytes += size

    def report(self, stage: str, done: int = 0, total: int = 0, paths: int | None = None) -> None:
        """Tell the caller where the question stands. May be called from any thread."""
        shared = self._shared
        if paths is not None:
            shared.paths = paths
        if shared.on_progress:
            shared.on_progress(
                Progress(stage, done, total, shared.paths, self.traffic.requests, self.seconds)
            )
