"""What RECAP may ask of one server: queries at once, seconds a minute, and pauses."""

import threading
import time
from weakref import WeakValueDictionary

_BURST = 2.0
"""Minutes of allowance that may be spent in one go, as Wikidata's throttle has it."""
_READING_TIME = 0.25
"""Seconds for reading the pause that a refusal names, before another query takes its turn."""


class Load:
    """A query counts from `try_start` until the server is done, even if nobody waits for it."""

    def __init__(self, threads: int, seconds_per_minute: float) -> None:
        self.threads = threads
        self.seconds_per_minute = seconds_per_minute
        self._changed = threading.Condition()
        self._running = 0
        self._credit = _BURST * seconds_per_minute
        self._counted_until = time.monotonic()
        self._round_trip = 1.0
        self._quiet_until = 0.0

    @property
    def pause(self) -> float:
        """Seconds left of a pause that the server asked for."""
        return max(0.0, self._quiet_until - time.monotonic())

    @property
    def overdrawn(self) -> bool:
        with self._changed:
            self._settle()
            return self._credit <= 0

    def keep_quiet(self, seconds: float) -> None:
        with self._changed:
            self._quiet_until = max(self._quiet_until, time.monotonic() + seconds)

    @property
    def has_spare(self) -> bool:
        """Whether one more query would still leave a turn for others."""
        return self._running < max(1, self.threads - 1)

    def try_start(self, wait: float, *, not_the_last: bool = False) -> bool:
        """Take a turn if there is one within `wait` seconds. It must be ended with `finish`."""

        def is_free() -> bool:
            room = self.has_spare if not_the_last else self._running < self.threads
            return room and not self.overdrawn and not self.pause

        with self._changed:
            if free := self._changed.wait_for(is_free, wait):
                self._running += 1
            return free

    def finish(self, seconds: float, status: int = 200) -> None:
        """End a turn. The quickest so far is taken as the network's share, and given back."""
        with self._changed:
            self._settle()
            self._running -= 1
            if status == 429:
                self.keep_quiet(_READING_TIME)
            self._round_trip = min(self._round_trip, seconds)
            self._credit += self._round_trip
            self._changed.notify_all()

    def _settle(self) -> None:
        now = time.monotonic()
        earned = (self.seconds_per_minute / 60 - self._running) * (now - self._counted_until)
        self._credit = min(self._credit + earned, _BURST * self.seconds_per_minute)
        self._counted_until = now


_LOADS: WeakValueDictionary[tuple[str, int, float], Load] = WeakValueDictionary()
_LOCK = threading.Lock()


def load_on(url: str, threads: int, seconds_per_minute: float) -> Load:
    """Shared, so that opening the same endpoint again does not double what it is asked."""
    with _LOCK:
        key = (url, threads, seconds_per_minute)
        return _LOADS.setdefault(key, Load(threads, seconds_per_minute))
