"""Dates as people and programs write them, in ISO 8601. Day and month are never guessed."""

import calendar
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from recap.model.periods import Moment

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"

_MONTHS = {
    name: number
    for number, month in enumerate(
        [
            *("january", "february", "march", "april", "may", "june", "july", "august"),
            *("september", "october", "november", "december"),
        ],
        start=1,
    )
    for name in (month, month[:3], month[:4])
}
_TIME = (
    r"(?:(?:T|,? +)(?P<hour>\d\d?)(?P<rest>:\d\d(?::\d\d)?)(?:\.\d+)? ?(?P<half>[AP]M)?"
    r" ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?(?:\[[\w/+-]+\])?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_NAME, _YEAR, _DAY = r"(?P<name>[a-z]{3,9})\.?", r"(?P<year>\d{4})", r"(?P<day>\d\d?)(?:[a-z]{2})?"
_FORMS = [
    re.compile(form + _TIME, re.IGNORECASE | re.ASCII)
    for form in (
        _YEAR + r"[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<one>\d\d?)(?P<mark>[-/.]) ?(?P<other>\d\d?)(?P=mark) ?" + _YEAR,
        rf"{_WEEKDAY}{_DAY}\.?[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
        rf"{_WEEKDAY}{_NAME} {_DAY},? {_YEAR}",
        rf"{_YEAR}[-/ ]{_NAME}[-/ ]{_DAY}",
        rf"{_NAME},?[-/ ]{_YEAR}",
        r"(?P<month>\d\d?)[-/]" + _YEAR,
        _YEAR + r"/(?P<month>\d\d?)",
        _YEAR + r"\.0",
    )
]
_PLAIN = re.compile(r"\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])", re.ASCII)
_SPAN = re.compile(
    r"<?\[ ?([^,\[\]]+?) ?, ?([^,\[\]]+?) ?\]>?|(.+?)(?:\.\.| ?[–—] ?| - | to )(.*)"
    r"|(\d{4})[-/](\d{4})|(\d{4}-\d\d-\d\d)/(\d{4}-\d\d-\d\d)"
)
_LONGEST = 80


class Date(NamedTuple):
    """`iso` is empty if it is no date, and only the year if day and month may be swapped."""

    iso: str
    doubtful: bool = False


def read_date(text: str, order: str = "") -> Date:
    if _PLAIN.fullmatch(text):
        return Date(text)
    if len(text) > _LONGEST:
        return Date("")
    if not (parts := _parts(text)):
        if not _is_other_date(text):
            return Date("")
        return Date(str(Moment.read(text)) if text.isdigit() else text)
    year = int(parts["year"])
    if "one" in parts:
        one, other = int(parts["one"]), int(parts["other"])
        order = _order_shown(parts) or order or (DAY_FIRST if parts["mark"] == "." else "")
        if not order and one != other:
            return Date(parts["year"], doubtful=True)
        day, month = (other, one) if order == MONTH_FIRST else (one, other)
    else:
        day = int(parts.get("day", 0))
        month = _MONTHS.get(parts["name"].lower(), 13) if "name" in parts else 0
        month = month or int(parts.get("month", 0))
    if month > 12 or (month and year and day > calendar.monthrange(year, month)[1]) or not year:
        return Date("")
    return Date(str(Moment(year, month, day if month else 0, _time(parts) if day else "")))


def orders_shown(texts: Iterable[str]) -> set[str]:
    """Those that some date can only be read in: 30/06/1994 has its day first."""
    doubtful = (text for text in texts if len(text) <= _LONGEST and not text[:4].isdigit())
    found = (_FORMS[1].fullmatch(text) for text in doubtful)
    return {_order_shown(parts.groupdict()) for parts in found if parts} - {""}


def are_dates(texts: Sequence[str]) -> bool:
    """Whether they all are, and are more than years, which may be any numbers."""
    return bool(texts) and all(not text.isdigit() and read_date(text).iso for text in texts)


def read_span(text: str) -> tuple[str, str] | None:
    """The two sides of `1990-1994`, `1990..` or Gephi's `<[1990.0, 1994.0]>`, as they stand."""
    if len(text) > _LONGEST or not (found := _SPAN.fullmatch(text)):
        return None
    start, end = (side for side in found.groups() if side is not None)
    return start, end


def _parts(text: str) -> dict[str, str]:
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    return {key: part for key, part in found.groupdict().items() if part} if found else {}


def _is_other_date(text: str) -> bool:
    """Such as 1994, 19940531 or 44 BCE. A mere 12 may count anything."""
    if text.lstrip("+-").isdigit():
        plausible = len(text) in (4, 8) and ("1000" <= text[:4] < "2200" or text[:4] == "9999")
        return plausible and Moment.read(text) is not None
    return Moment.read(text) is not None


def _order_shown(parts: dict[str, str]) -> str:
    one, other = int(parts["one"]), int(parts["other"])
    return DAY_FIRST if one > 12 >= other else MONTH_FIRST if other > 12 >= one else ""


def _time(parts: dict[str, str]) -> str:
    if "hour" not in parts:
        return ""
    hour = int(parts["hour"])
    if "half" in parts:
        hour = hour % 12 + 12 * (parts["half"].upper() == "PM")
    time = f"{hour:02}{parts['rest']}"
    return time if time.strip("0:") and hour < 24 else ""
