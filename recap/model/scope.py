"""Which facts a question was about."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Scope:
    """The choices of these names, as they were given. Saved work stores the fields by name."""

    during: str = ""
    """As `Period.parse` takes it; empty for any time."""
    dated_only: bool = False
    concurrent: bool = False
    as_stored: bool = False

    @property
    def marks_undated(self) -> bool:
        """Whether a fact with no date could be mistaken for one that held in the period."""
        return bool(self.during)
