"""Numbers as people write them: $1,200.50, 1.200,50 €, (500), 80%."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

POINT, COMMA = "point", "comma"

CURRENCY = r"[A-Z]{0,2}[$€£¥₹₽₩₪₺]"
_UNIT = rf"{CURRENCY}|[A-Z]{{3}}|%|kr\.?|zł"
_AMOUNT = re.compile(
    rf"(?P<sign>[-+−]?)(?:(?P<before>{_UNIT})\s?(?P<inner>-?))?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’\s]*[0-9])?)(?P<power>[eE][-+]?[0-9]{1,3})?(?P<last>-?)"
    rf"(?:\s?(?P<after>{_UNIT}))?"
)
_FORMS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?:(?:,\d\d)*[{group}'’\s]\d{{3}})+)(?:[{point}](?P<part>\d+))?"
    )
    for mark, point, group in ((POINT, ".", ","), (COMMA, ",", "."))
}
_PLAIN = re.compile(r"(?:-?(?:0|[1-9][0-9]*+)(?:\.[0-9]++)?\n)*+")
_IDLE_ZEROS = re.compile(r"\.0+$|(\.[0-9]*[1-9])0+$", re.MULTILINE)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_LONGEST = 60
_MOST_ZEROS = 12


class Number(NamedTuple):
    """`text` has a decimal point and no grouping. It is empty for what is no number."""

    text: str
    unit: str = ""
    doubtful: bool = False
    """It is one, but only its decimal mark would tell which."""


def as_plain(texts: Sequence[str]) -> list[str] | None:
    """Quickly, if all are written as programs write them, with a decimal point if any."""
    whole = "\n".join(texts)
    if not _PLAIN.fullmatch(whole + "\n") or whole.count("\n") != len(texts) - 1:
        return None
    return _IDLE_ZEROS.sub(r"\1", whole).split("\n") if "." in whole else list(texts)


def read_number(text: str, mark: str = "") -> Number:
    """`mark` settles a number that can be read both ways, such as 1.234."""
    readings = _readings(text)
    if len(set(readings.values())) > 1:
        return readings.get(mark, Number("", doubtful=True))
    return next(iter(readings.values()), Number(""))


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that some number can only be read with."""
    marked = (_readings(text) for text in texts if "," in text or "." in text)
    return {mark for readings in marked if len(readings) == 1 for mark in readings}


def are_numbers(texts: Sequence[str]) -> bool:
    return bool(texts) and all(map(_readings, texts))


def _readings(text: str) -> dict[str, Number]:
    """By decimal mark."""
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    in_brackets = text[:1] + text[-1:] == "()"
    found = len(text) <= _LONGEST and _AMOUNT.fullmatch(text[1:-1] if in_brackets else text)
    if not found or (found["before"] and found["after"]):
        return {}
    negative = in_brackets or found["sign"] in ("-", "−") or found["inner"] or found["last"]
    readings = {}
    for mark, form in _FORMS.items():
        if parts := form.fullmatch(found["digits"]):
            whole = re.sub(r"\D", "", parts["whole"]).lstrip("0") or "0"
            digits = f"{whole}.{parts['part'] or ''}".rstrip("0").rstrip(".")
            plain = "-" * bool(negative) + _raised(digits, found["power"] or "")
            readings[mark] = Number(plain, found["before"] or found["after"] or "")
    return readings


def _raised(digits: str, power: str) -> str:
    """Spreadsheets write large amounts as 1.2E+07."""
    if not power or not 0 <= int(power[1:]) <= _MOST_ZEROS:
        return digits + power
    return f"{Decimal(digits + power):f}"
