"""What the user says about a table: `source=Donor,target=Party,relation="gave to"`."""

import codecs
import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from recap.errors import FileError, UsageError
from recap.model.text import printable

Choice: TypeAlias = tuple[tuple[str, str], ...]
"""(key, value) pairs about one table."""
_One: TypeAlias = str | Mapping[str, str | int | bool | Sequence[str]]
Columns: TypeAlias = _One | Sequence[_One]
"""As the user gives it: text or a mapping, or several of those."""

OF_NODES = ("id", "name", "alias", "type", "description")
OF_ENDS = ("source_name", "target_name", "source_type", "target_type")
QUALIFIERS = ("start", "end", "date", "amount", "unit", "weight", "role", "reference", "negated")
CONSTANTS = (
    *("relation", "type", "source_type", "target_type", "source_table", "target_table"),
    *("unit", "undirected"),
)
"""These name a column, or else give the value for every row."""
SETTINGS = ("table", "header", "dates", "decimal", "split", "skip")
SEPARATORS = {"semicolon": ";", "comma": ",", "bar": "|", "slash": "/", "line": "\n"}
"""The values of `split`."""
REPEATABLE = ("alias", "role", "reference", "other", "ignore")
KEYS = tuple(
    dict.fromkeys(
        ["source", "target", *CONSTANTS, *QUALIFIERS, *OF_NODES, *OF_ENDS, *REPEATABLE, *SETTINGS]
    )
)

_SAME_AS = {"currency": "unit", "time": "date", "label": "name", "predicate": "relation"}
_SAME_AS |= {"from": "source", "to": "target", "subject": "source", "object": "target"}
_VALUES = {"dates": "dmy|mdy", "decimal": "point|comma", "header": "yes|no", "skip": "yes|no"}
_VALUES["split"] = "|".join(SEPARATORS)
_PAIR = re.compile(
    r"""\s*(?P<key>[\w-]+)\s*=\s*
    (?:(?:"(?P<double>[^"]*)"|'(?P<single>[^']*)'|“(?P<curly>[^”]*)”)\s*|(?P<bare>.*?))
    (?:[,;](?=\s*[\w-]+\s*=)|,?\s*\Z)""",
    re.VERBOSE | re.DOTALL,
)
_EXAMPLE = 'Write it like source=Donor,target=Party,relation="gave to".'


class UnclearLayoutError(FileError):
    """A choice of columns would help. The window answers it with a preview of the table."""


@dataclass(frozen=True)
class TableOptions:
    """How the tables of a graph are to be read."""

    choices: tuple[Choice, ...] = ()
    encoding: str = ""

    @classmethod
    def of(cls, columns: Columns | None, encoding: str | None) -> "TableOptions":
        several = [columns] if isinstance(columns, str | Mapping) else columns or ()
        return cls(tuple(parsed(one) for one in several if one), _codec(encoding or ""))

    def __bool__(self) -> bool:
        return bool(self.choices or self.encoding)

    def plus(self, other: "TableOptions") -> "TableOptions":
        choices = tuple(dict.fromkeys(self.choices + other.choices))
        return TableOptions(choices, self.encoding or other.encoding)

    def otherwise(self, other: "TableOptions") -> "TableOptions":
        return TableOptions(self.choices or other.choices, self.encoding or other.encoding)


def parsed(columns: _One) -> Choice:
    pairs = _pairs(columns) if isinstance(columns, str) else _items(columns)
    choice = tuple(_checked(key, value) for key, value in pairs)
    keys = [key for key, _ in choice]
    if twice := [key for key in keys if keys.count(key) > 1 and key not in REPEATABLE]:
        raise UsageError(f"The columns give '{twice[0]}' twice. Keep one.")
    if "skip" in keys and "table" not in keys:
        raise UsageError(
            "The columns say 'skip', but not what. Write it like table=notes,skip=yes."
        )
    if "id" in keys and ("source" in keys or "target" in keys):
        raise UsageError(
            "The columns give 'id', which is for a table of entities, and also an end of a link. "
            "Keep one of the two."
        )
    return choice


def as_mapping(choice: Choice) -> dict[str, str | list[str]]:
    """A form that JSON can hold, and that `parsed` takes back whatever the headings are."""
    return {
        key: [each for own, each in choice if own == key] if key in REPEATABLE else value
        for key, value in choice
    }


def written(choice: Choice | Mapping[str, str]) -> str:
    """As the user would type it."""
    pairs = choice.items() if isinstance(choice, Mapping) else choice
    return ",".join(f"{key}={_quoted(printable(value))}" for key, value in pairs if value)


def _quoted(value: str) -> str:
    if re.fullmatch(r"[\w./:+-]+", value):
        return value
    return f"'{value}'" if '"' in value else f'"{value}"'


def _pairs(text: str) -> Iterable[tuple[str, str]]:
    """A shell takes the quotes away, so a value may hold a comma without them."""
    at = 0
    while at < len(text):
        if not (pair := _PAIR.match(text, at)):
            raise UsageError(f"'{printable(text[:200])}' names no columns. {_EXAMPLE}")
        yield pair["key"], pair["double"] or pair["single"] or pair["curly"] or pair["bare"] or ""
        at = pair.end()


def _items(columns: Mapping[str, object]) -> Iterable[tuple[str, str]]:
    if not isinstance(columns, Mapping):
        raise UsageError(f"The columns must be text or a mapping, not {columns!r}. {_EXAMPLE}")
    for key, given in columns.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            yield str(key), ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _checked(typed: str, value: str) -> tuple[str, str]:
    key, value = typed.lower().replace("-", "_"), value.strip()
    key = _SAME_AS.get(key, key)
    if key not in KEYS:
        close = difflib.get_close_matches(key, KEYS, n=1)
        hint = f"Did you mean '{close[0]}'?" if close else f"Use one of: {', '.join(KEYS)}."
        raise UsageError(f"A column cannot be read as '{printable(typed[:60])}'. {hint}")
    if not value:
        raise UsageError(f"The columns give nothing after '{key}='. {_EXAMPLE}")
    if key == "split":
        value = {mark: name for name, mark in SEPARATORS.items()}.get(value, value)
    if key in _VALUES and not re.fullmatch(_VALUES[key], value := value.lower()):
        wanted = _VALUES[key].replace("|", " or ")
        raise UsageError(f"'{key}' must be {wanted}, not '{printable(value[:60])}'.")
    return key, value


def _codec(encoding: str) -> str:
    if not encoding:
        return ""
    try:
        b"a,b\n".decode(encoding, errors="ignore")  # Refuses codecs that are not for text.
    except (LookupError, ValueError):
        raise UsageError(
            f"There is no encoding named '{printable(encoding[:60])}'. "
            "Use one such as utf-8, cp1252, cp1250, cp1255, gbk or shift_jis."
        ) from None
    return codecs.lookup(encoding).name
