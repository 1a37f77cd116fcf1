"""What the user has chosen so far in the preview of some tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from recap.sources.column_choices import REPEATABLE, SETTINGS, Choice, TableOptions
from recap.sources.files.tables.preview import Sample

RowKind = Literal["links", "entities", "nothing"]
_NEEDED: dict[RowKind, tuple[str, ...]] = {
    "links": ("source", "target"),
    "entities": ("id",),
    "nothing": (),
}
_LEADING = ("source", "target", "id")


@dataclass
class Draft:
    """One table. Only what the user has changed is chosen: the rest is left to its headings."""

    sample: Sample
    chosen: dict[int, str] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)
    """Those, and values for every row."""
    wanted: RowKind | None = None
    unchecked: bool = False
    """Its columns are RECAP's suggestion, which the user has not seen yet."""
    suggested: bool = False

    @classmethod
    def of(cls, sample: Sample) -> "Draft":
        chosen = {at: use for at, use in sample.uses.items() if use in sample.said - {"other"}}
        chosen |= {at: use for at, use in sample.uses.items() if use == "other" in sample.said}
        settings = {key: value for key, value in sample.constants.items() if key in sample.said}
        settings.pop("table", None)
        return cls(sample, chosen, settings)

    @property
    def kind(self) -> RowKind:
        if self.wanted or not self.sample.report.format:
            return self.wanted or ("links" if self.sample.unclear else "nothing")
        return "links" if "source" in self.sample.uses.values() else "entities"

    @property
    def uses(self) -> dict[int, str]:
        """As they will be, as far as that is known before the next reading."""
        single = {*self.chosen.values(), *self.settings} - {*REPEATABLE}
        taken = {at: use for at, use in self.sample.uses.items() if use not in single}
        if self._is_led:
            taken = {at: use for at, use in taken.items() if use not in _LEADING}
        usual = "other" if self.sample.headed else "ignore"
        return dict.fromkeys(self.sample.columns, usual) | taken | self.chosen

    @property
    def missing(self) -> list[str]:
        """The uses that a column has yet to be given."""
        return [use for use in _NEEDED[self.kind] if use not in self.uses.values()]

    @property
    def choice(self) -> Choice:
        skipped = self.wanted == "nothing" or "skip" in self.settings
        if skipped or self.missing:
            return (("table", self.sample.called), *self._header, ("skip", "yes"))
        names = self.sample.columns
        pairs = [(use, names[at]) for at, use in sorted(self.chosen.items()) if at in names]
        pairs += self.settings.items()
        return (("table", self.sample.called), *pairs) if pairs else ()

    @property
    def bare_choice(self) -> Choice:
        """One that holds whatever the headings turn out to be."""
        return (("table", self.sample.called), *self._header) if self._header else ()

    def use(self, at: int, use: str) -> None:
        """Choosing one end for the column of the other turns the links round."""
        present = self.uses
        if use in _LEADING or present[at] in _LEADING:
            self.wanted = self.kind
            self.chosen |= {place: own for place, own in present.items() if own in _LEADING}
        for place in [place for place, own in self.chosen.items() if own == use]:
            if use in _LEADING and present[at] in _LEADING:
                self.chosen[place] = present[at]
            elif use not in REPEATABLE:
                del self.chosen[place]
        self.settings.pop(use, None)
        self.chosen[at] = use

    def set(self, key: str, value: str) -> None:
        """A setting, or a value for every row. An empty one takes it back."""
        self.settings.pop(key, None)
        if value:
            self.settings[key] = value
            self.chosen = {at: use for at, use in self.chosen.items() if use != key}

    def read_as(self, kind: RowKind) -> None:
        self.wanted, self.chosen = kind, {}
        self.settings = {k: v for k, v in self.settings.items() if k in SETTINGS and k != "skip"}
        places = {name: at for at, name in self.sample.columns.items()}
        if kind == _suggested_kind(self.sample):
            suggested = self.sample.suggestion
            self.chosen = {places[name]: use for use, name in suggested if name in places}
        elif kind == "entities":
            self.chosen = {min(places.values()): "id"}

    @property
    def _is_led(self) -> bool:
        return self.wanted is not None or any(use in _LEADING for use in self.chosen.values())

    @property
    def _header(self) -> Choice:
        return tuple(pair for pair in self.settings.items() if pair[0] == "header")


class Drafts:
    """All tables of one graph."""

    def __init__(self, encoding: str = "") -> None:
        self.tables: list[Draft] = []
        self.encoding = encoding

    def take(self, samples: Sequence[Sample]) -> None:
        """The outcome of a reading. A table that it could not tell gets a suggestion."""
        earlier = {draft.sample.called: draft for draft in self.tables}
        self.tables = [earlier.get(sample.called) or Draft.of(sample) for sample in samples]
        for draft, sample in zip(self.tables, samples, strict=True):
            draft.sample = sample
            if sample.unclear and draft.wanted is None:
                usable = sample.suggestion or len(samples) == 1
                draft.read_as(_suggested_kind(sample) if usable else "nothing")
                draft.unchecked = draft.suggested = True

    def options(self, graph: str = "") -> TableOptions:
        """For all, or for the tables in one file or folder."""
        own = [draft for draft in self.tables if graph in ("", draft.sample.graph)]
        return TableOptions(tuple(filter(None, (draft.choice for draft in own))), self.encoding)

    def bare_options(self) -> TableOptions:
        choices = filter(None, (draft.bare_choice for draft in self.tables))
        return TableOptions(tuple(choices), self.encoding)


def _suggested_kind(sample: Sample) -> RowKind:
    return "entities" if "id" in dict(sample.suggestion) else "links"
