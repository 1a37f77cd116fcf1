"""What a source can do beyond the reads that all share. A question needs none of it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import Enum, Flag, auto
from typing import TYPE_CHECKING, Protocol

from recap.model.facts import Term
from recap.run import Run

if TYPE_CHECKING:
    from recap.sources.endpoint.jobs import Job


class Ability(Flag):
    NONE = 0
    FREE_READS = auto()
    """A read takes no request, so budgets may be large and an extra is worth looking for."""
    ARRAYS = auto()
    """All its edges are at hand, as `Source.adjacency`."""
    WALKS = auto()
    """Each edge is one triple of `Source.server`, which can therefore join whole walks."""


class Detail(Enum):
    """What `Source.facts` may have to say of an edge."""

    PLAIN = auto()
    """Nothing: each is one triple of `Source.document`."""
    TRACED = auto()
    """Where it is stored."""
    QUALIFIED = auto()
    """Also dates, other qualifiers, or that it is denied."""


class Server(Protocol):
    """A SPARQL engine that is given many queries at once."""

    def gather(
        self, jobs: Iterable["Job"], run: Run, stage: str
    ) -> Iterator[tuple["Job", list[dict[str, Term]]]]:
        """The rows of each job, as they arrive."""

    def rows(self, jobs: Sequence["Job"], run: Run, stage: str) -> Iterator[dict[str, Term]]:
        """The rows of all jobs."""

    def nameable(self, iris: Collection[str], run: Run) -> list[str]:
        """Those of `iris` that a query can name. Leaving one out is a gap."""
