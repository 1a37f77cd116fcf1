"""What became of each pair of a list."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from recap.errors import EntityError, RecapError
from recap.explanation.explanation import Explanation
from recap.model.pairs import Pair
from recap.model.text import counted
from recap.score.answer import Score

PairQuestion: TypeAlias = Literal["explain", "score"]
Status: TypeAlias = Literal["complete", "partial", "invalid", "failed", "skipped"]
"""invalid: the row must be corrected. failed: the source did. skipped: the run ended before it."""

_IN_WORDS: dict[Status, str] = {
    "complete": "complete",
    "partial": "partial",
    "invalid": "to correct",
    "failed": "failed",
    "skipped": "not reached",
}


@dataclass(frozen=True)
class PairResult:
    """What became of one pair of a list.

    Attributes:
        pair: Its `row`, and its `source` and `target` as they were typed.
        status: "complete" or "partial" if it has an answer. Else "invalid" if the row must be
            corrected, "failed" if the source did, or "skipped" if the run ended before it.
        explanation: Its answer from `explain_pairs`.
        error: What stood in the way, if it has no answer.
        score: Its answer from `score_pairs`.

    Example:
        >>> (result,) = graph.explain_pairs([("Fritz Langg", "Thea von Harbou")])
        >>> result.status, result.candidates[0]
        ('invalid', 'https://recap.example/demo/Fritz_Lang')
    """

    pair: Pair
    status: Status
    explanation: Explanation | None = None
    error: RecapError | None = None
    score: Score | None = None

    @property
    def answer(self) -> Explanation | Score | None:
        """Whichever it has."""
        return self.explanation or self.score

    @property
    def candidates(self) -> tuple[str, ...]:
        """The nearest entities, if a name was unknown or ambiguous."""
        return self.error.candidates if isinstance(self.error, EntityError) else ()


def tally(statuses: Iterable[Status]) -> str:
    """Such as "47 pairs: 45 complete, 2 to correct"."""
    counts = Counter(statuses)
    parts = [f"{counts[status]:,} {words}" for status, words in _IN_WORDS.items() if counts[status]]
    return f"{counted(counts.total(), 'pair')}: {', '.join(parts)}"
