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


@dataclass(frozen=True, kw_only=True)
class Narrowing:
    """What a search was told to leave out. Saved work stores the fields by name."""

    ignore: tuple[str, ...] = ()
    allow: tuple[str, ...] = ()
    avoid: tuple[str, ...] = ()
    via: str | None = None
    require: tuple[str, ...] = ()
    max_degree: int | None = None

    @property
    def iris(self) -> list[str]:
        """Less the namespaces."""
        named = (*self.ignore, *self.allow, *self.require, *self.avoid, self.via)
        return [iri for iri in named if iri and not iri.endswith("*")]
