"""A list of names, and what became of each."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePath


class NameStatus(StrEnum):
    """Whether a name stands for one entity. UNCHECKED if its lookup failed or was not reached."""

    FOUND = "found"
    UNKNOWN = "not-found"
    AMBIGUOUS = "ambiguous"
    UNCHECKED = "unchecked"


@dataclass(frozen=True, slots=True)
class ListedName:
    """One name of a list. Saved work stores the fields by name.

    Attributes:
        text: As it was given.
        file, row: Where it stands, if it came from a file.
        status: What its lookup gave.
        entity: Its IRI, if it was found.
        candidates: Else the nearest IRIs, best first.
        remark: Why it was not found, or what was assumed to find it.
    """

    text: str
    file: str = ""
    row: int = 0
    status: NameStatus = NameStatus.UNCHECKED
    entity: str = ""
    candidates: tuple[str, ...] = ()
    remark: str = ""

    @property
    def file_name(self) -> str:
        return PurePath(self.file).name
