"""The questions asked so far, for Back and Forward."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from recap.model.answer import Answer

Question: TypeAlias = dict[str, Any]
"""The value of each field by its name, as JSON."""

_MOST_VISITS = 30


@dataclass(eq=False)
class Visit:
    """One answered question, and what the user has made of it."""

    kind: str
    question: Question
    answer: Answer
    view: dict[str, Any] = field(default_factory=dict)
    cost: str = ""
    file: str = ""
    unsaved: bool = False
    """It holds work that asking again would not bring back."""


class History:
    """A new question goes to the end, so that going back and asking loses nothing."""

    def __init__(self) -> None:
        self.visits: list[Visit] = []
        self.current: Visit | None = None

    def add(self, visit: Visit) -> None:
        if self.current:  # Back then leads to where the question was asked from.
            self.visits.remove(self.current)
            self.visits.append(self.current)
        self.visits.append(visit)
        self.current = visit
        for old in self.visits[:-_MOST_VISITS]:
            if not old.unsaved:
                self.visits.remove(old)

    def beside(self, step: int) -> Visit | None:
        """The visit before (-1) or after (1) the current one."""
        if self.current is None:
            return None
        place = self.visits.index(self.current) + step
        return self.visits[place] if 0 <= place < len(self.visits) else None

    def unsaved(self) -> list[Visit]:
        return [visit for visit in self.visits if visit.unsaved]
