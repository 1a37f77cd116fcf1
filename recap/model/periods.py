"""When a fact held. A date is only as exact as its source: 1994 is any day of that year."""

import datetime
import re
from dataclasses import dataclass
from functools import lru_cache

from recap.errors import UsageError

FIRST_DAY, LAST_DAY = -(2**31), 2**31 - 1
"""The open ends. Days are numbered as if each month had 31, which keeps their order."""

_MONTH, _YEAR = 31, 12 * 31
_DATE = re.compile(
    r"""(?P<year>[+-]\d{1,12}|\d{1,4})
    (?:-(?P<month>\d\d)(?:-(?P<day>\d\d)
        (?:[T ](?P<time>\d\d:\d\d(?::\d\d)?)(?:\.\d+)?(?:[+-]\d\d(?:\d\d)?)?)?
    )?)?
    (?:Z|[+-]\d\d:\d\d)?""",
    re.VERBOSE | re.ASCII,
)
_COMPACT = re.compile(r"([12]\d{3})(\d\d)(\d\d)", re.ASCII)
_ERA = re.compile(r"(\d{1,12}) ?(?:(BCE?)|CE|AD)", re.IGNORECASE | re.ASCII)
_ROUGH = re.compile(r"(\d{1,3})(X{1,3})", re.ASCII)


@dataclass(frozen=True, slots=True)
class Moment:
    """A date. Parts that are not known are 0 or empty. Year 0 is 1 BCE, as in ISO 8601."""

    year: int
    month: int = 0
    day: int = 0
    time: str = ""
    """As the source's clock showed it. Periods are compared by whole days."""
    years: int = 1
    """10, 100 or 1,000 if only the decade, century or millennium from `year` on is known."""

    def __post_init__(self) -> None:
        if not (0 <= self.month <= 12 and 0 <= self.day <= _MONTH):
            raise ValueError("a date has no such month or day")

    @classmethod
    def read(cls, text: str) -> "Moment | None":
        """From ISO 8601 or XSD text, `44 BCE` or `199X`. None for anything else."""
        try:
            return cls._read(text.strip())
        except ValueError:
            return None

    @classmethod
    def _read(cls, text: str) -> "Moment | None":
        if found := _DATE.fullmatch(text):
            year, month, day = (int(found[part] or 0) for part in ("year", "month", "day"))
            time = found["time"] or ""
            return cls(year, month, day if month else 0, time if time.strip("0:") else "")
        if found := _COMPACT.fullmatch(text):
            return cls(int(found[1]), int(found[2]), int(found[3]))
        if found := _ERA.fullmatch(text):
            return cls(1 - int(found[1]) if found[2] else int(found[1]))
        if (found := _ROUGH.fullmatch(text)) and len(text) == 4:
            return cls(int(text.replace("X", "0")), years=10 ** len(found[2]))
        return None

    @property
    def first_day(self) -> int:
        return _day(self.year, self.month or 1, self.day or 1)

    @property
    def last_day(self) -> int:
        return _day(self.year + self.years - 1, self.month or 12, self.day or _MONTH)

    def __str__(self) -> str:
        """Text that `read` takes back."""
        year = f"{self.year:+05}" if not 0 <= self.year <= 9999 else f"{self.year:04}"
        if self.years > 1:
            unknown = len(str(self.years)) - 1
            return year[:-unknown] + "X" * unknown
        date = "-".join([year, *(f"{part:02}" for part in (self.month, self.day) if part)])
        return f"{date}T{self.time}" if self.time else date


@dataclass(frozen=True, slots=True)
class Period:
    """From `start` to `end`, both included. A missing one is open, and `Period()` is undated."""

    start: Moment | None = None
    end: Moment | None = None
    once: bool = False
    """It happened at some time in the period, and need not have held throughout."""
    ended: bool = False
    """It has an end whose date is not known."""

    @classmethod
    def parse(cls, text: str) -> "Period":
        """From `2010..2015`, `2010-05..`, `..44 BCE` or `1994`."""
        first, dots, last = text.partition("..")
        sides = [side.strip() for side in (first, last if dots else first)]
        start, end = map(Moment.read, sides)
        if not (start or end) or [bool(start), bool(end)] != list(map(bool, sides)):
            raise UsageError(
                f"{text[:60]!r} is not a period. Write it like 2010..2015, 2010-05.., ..1999 "
                "or 1994-06-30."
            )
        if start and end and start.first_day > end.last_day:
            raise UsageError(f"The period {text} ends before it starts. Put the start first.")
        return cls(start, end)

    @property
    def dated(self) -> bool:
        return bool(self.start or self.end)

    @property
    def first_day(self) -> int:
        """The earliest day on which it may have held."""
        return self.start.first_day if self.start else FIRST_DAY

    @property
    def last_day(self) -> int:
        return self.end.last_day if self.end else LAST_DAY

    @property
    def is_over(self) -> bool:
        """Whether it has ended by today. What happened once is over unless it is still to come."""
        if self.once:
            return self.first_day <= _today()
        return self.ended or self.last_day < _today()

    @property
    def goes_on(self) -> bool:
        """Whether it began on a known date, and has no end."""
        open_ended = not (self.end or self.ended or self.once)
        return bool(self.start) and open_ended and self.first_day <= _today()

    def may_overlap(self, other: "Period") -> bool:
        """False only if the dates prove that the two never held on the same day."""
        return self.first_day <= other.last_day and other.first_day <= self.last_day

    def __str__(self) -> str:
        """Text that `parse` takes back; empty if undated."""
        if self.start == self.end:
            return str(self.start or "")
        return f"{self.start or ''}..{self.end or ''}"


def _today() -> int:
    today = datetime.date.today()
    return _day(today.year, today.month, today.day)


@lru_cache(maxsize=50_000)
def _day(year: int, month: int, day: int) -> int:
    number = year * _YEAR + (month - 1) * _MONTH + day - 1
    return min(max(number, FIRST_DAY + 1), LAST_DAY - 1)
