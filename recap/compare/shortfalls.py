"""Telling where a comparison stops short of the most specific query."""

from dataclasses import dataclass, field

from recap.compare.product import Product
from recap.model.answer import Cause
from recap.model.text import counted
from recap.remedies import Remedy
from recap.run import Run

_READ_MORE = Remedy("read more with {}", "budget")
_LONGER = Remedy("ask for the most specific query with {}", "max_patterns")


@dataclass(frozen=True)
class Limits:
    """With `strict`, the user asks for the most specific query, and anything less is partial.

    Without it the limits are part of the question. `inward` is as in `Reader`.
    """

    depth: int
    top: int
    budget: int
    max_patterns: int
    inward: int
    strict: bool


@dataclass
class Shortfalls:
    """Each is a gap if the limits are strict, and else a clause of one note."""

    limits: Limits
    run: Run
    _clauses: dict[str, Remedy | None] = field(default_factory=dict)

    def of_product(self, made: Product, *, alone: bool) -> None:
        """Of an entity `alone` only differences are sought, and each one is checked."""
        if made.own_cut and (self.limits.strict or not alone):
            self._over_budget()
        elif made.own_cut:
            self._limited("of a hub's commonest links it reads a sample", _READ_MORE)
        if made.unread and self.limits.strict:
            self._over_budget()
        elif made.unread:
            if made.unseen:
                every = counted(made.neighbours, "neighbour")
                self._limited(f"it leaves out {made.unseen:,} of {every}", _READ_MORE)
            if outward := made.unread - made.unseen:
                some = counted(outward, "neighbour")
                self._limited(f"of {some} it reads only the links that go out", _READ_MORE)
        if made.sampled and self._only_by_budget():
            self._short(
                "it pairs only the neighbours that are most alike",
                "there are too many ways to pair their neighbours, so only the most alike were "
                "paired.",
                Remedy("a lower {} may be exact", "depth"),
            )

    def trimmed(self, kept: int, of: int) -> None:
        self._short(
            f"its query keeps the most telling {counted(kept, 'pattern')}",
            f"the similarity query keeps the most telling {kept} of {counted(of, 'pattern')}.",
            Remedy("raise {}", "max_patterns"),
            Remedy("lower {}", "depth"),
            usual=_LONGER,
        )

    def not_minimal(self) -> None:
        redundant = "query may have patterns that add nothing"
        self._short(f"its {redundant}", f"the similarity {redundant}.")

    def matches_uncounted(self, most: int) -> None:
        if self.limits.strict:
            self.matches_unchecked()
        else:
            self._limited(f"it counts up to {most:,} entities that match")

    def matches_unchecked(self) -> None:
        self.run.gap(
            Cause.BUDGET, "Not every entity that might match was checked: there are too many."
        )

    def conclude(self) -> None:
        if self._clauses and self._only_by_budget():
            self.run.note(
                f"The comparison keeps to its usual limits: {'; '.join(self._clauses)}.",
                *dict.fromkeys(filter(None, self._clauses.values())),
            )

    def _short(self, clause: str, why: str, *remedies: Remedy, usual: Remedy | None = None) -> None:
        if self.limits.strict:
            self._approximate(why, *remedies)
        else:
            self._limited(clause, usual)

    def _limited(self, clause: str, remedy: Remedy | None = None) -> None:
        self._clauses[clause] = remedy

    def _over_budget(self) -> None:
        if self._only_by_budget():
            self._approximate(
                "the neighbourhoods are too large for a budget of "
                f"{counted(self.limits.budget, 'fact')}.",
                Remedy("raise {}", "budget"),
                Remedy("lower {}", "depth"),
            )

    def _only_by_budget(self) -> bool:
        """What is missing after a failure or a stop has its cause on record already."""
        return all(gap.cause is Cause.BUDGET for gap in self.run.completeness.gaps)

    def _approximate(self, why: str, *remedies: Remedy) -> None:
        self.run.gap(Cause.BUDGET, f"This is an approximation: {why}", *remedies)
