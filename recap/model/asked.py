"""How a question was put, so that it can be put again."""

import datetime
from typing import Any

from msgspec import Struct


class Asked(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A call of one of `Graph`'s questions, as JSON. Saved work stores the fields by name."""

    method: str
    arguments: list[Any] = []
    settings: dict[str, Any] = {}
    """Its keywords, without those that only steer the run, such as `timeout`."""
    date: str = ""
    """In ISO 8601, with the offset of the user's time zone. Empty if it is not known."""
    lang: str = ""
    columns: list[dict[str, Any]] = []
    encoding: str = ""
    """With `lang` and `columns`, what the graph was opened with."""
    exact: bool = True
    """False if some settings are not known, so that a repeat may be another question."""


def now() -> str:
    """As `Asked.date` has it."""
    return datetime.datetime.now().astimezone().isoformat(timespec="seconds")
