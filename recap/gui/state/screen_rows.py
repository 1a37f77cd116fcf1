"""The rows of a screening as the window sorts and narrows them."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

from recap.export.report import Cell
from recap.export.reports.screen import IN_WORDS, Outcome, ScreeningReport
from recap.screening.answer import Hit, Screening
from recap.sources.folding import fold

COLUMNS = ("Name", "Against", "Score", "Links", "Through")
BY_SCORE = COLUMNS.index("Score")
PARTS = {
    "all": "Everything",
    "hits": "Hits",
    "unsearched": "Not searched",
    "rest": "Names without a hit",
}


class ScreenRows(Sequence[tuple[Cell, ...]]):
    """An entry is a hit, or after those a name without one. It is worded when it is in sight."""

    def __init__(self, answer: Screening) -> None:
        self.answer = answer
        self._outcomes = ScreeningReport(answer).outcomes()
        self._hit = lru_cache(500)(answer.__getitem__)
        self._key = cache(lambda entity: fold(answer.label(entity)))
        self.entries: Sequence[int] = range(len(answer) + len(self._outcomes))
        """Those that are shown, in order."""

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, row: Any) -> Any:
        found, label = self.found(row), self.answer.label
        if isinstance(found, Hit):
            best = found.paths[0] if found.paths else None
            told = " · ".join(map(label, best.nodes[1:-1])) if best else "On both sides"
            told = told or "A direct link"
            return (*map(label, found.entities), found.score, len(best) if best else 0, told)
        name, words = found.name, IN_WORDS[found.status].capitalize()
        text = label(name.entity) if name.entity else name.text
        told = words if name.entity and self.answer.finished else f"⚠ {words}"
        return (*(("", text) if found.watched else (text, "")), None, None, told)

    def found(self, row: int) -> Hit | Outcome:
        entry, hits = self.entries[row], len(self.answer)
        return self._hit(entry) if entry < hits else self._outcomes[entry - hits]

    def arrange(self, part: str, through: str, text: str, column: int, descending: bool) -> None:
        """Show one of `PARTS`, or the hits `through` an entity, with `text` in a name."""
        count = len(self.answer)
        hits: Sequence[int] = range(count if part in ("all", "hits") else 0)
        others = [
            place
            for place, each in enumerate(self._outcomes, count)
            if part in ("all", "rest" if each.name.entity else "unsearched")
        ]
        if through:
            hits, others = self.answer.passing(through), []
        if wanted := fold(text):
            hits, others = (
                [entry for entry in some if any(wanted in name for name in self._names(entry))]
                for some in (hits, others)
            )
        keys: dict[str, Callable[[int], Any]] = {
            "Name": lambda entry: self._names(entry)[0] or "\U0010ffff",
            "Against": lambda entry: self._names(entry)[1] or "\U0010ffff",
        }
        if key := keys.get(COLUMNS[column]):
            self.entries = sorted([*hits, *others], key=key, reverse=descending)
        elif COLUMNS[column] == "Links":
            lengths = self.answer.lengths
            self.entries = sorted(hits, key=lengths.__getitem__, reverse=descending) + others
        elif COLUMNS[column] == "Through":
            passed = self.answer.first_stops
            by_stop = sorted(hits, key=lambda entry: passed[entry] and self._key(passed[entry]))
            self.entries = [*others, *by_stop][:: -1 if descending else 1]
        else:
            self.entries = [*(hits if descending else hits[::-1]), *others]

    def _names(self, entry: int) -> tuple[str, str]:
        if entry < len(self.answer):
            one, other = self.answer.pairs[entry]
            return self._key(one), self._key(other)
        name, watched, *_ = self._outcomes[entry - len(self.answer)]
        key = self._key(name.entity) if name.entity else fold(name.text)
        return ("", key) if watched else (key, "")
