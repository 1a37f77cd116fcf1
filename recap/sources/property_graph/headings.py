"""What the columns of a node table hold, going by their headings."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from recap.sources.folding import fold
from recap.sources.property_graph import numbers
from recap.sources.property_graph.columns import Column, text_of

_NAMES = (
    *("name", "full name", "display name", "preferred name", "pref label", "node name"),
    *("entity name", "label", "node label", "title", "caption", "shared name", "names"),
    *("nom", "nombre", "nome", "naam", "namn", "navn", "bezeichnung", "名称", "名前"),
)
_LAST_RESORTS = ("desc", "description", "address", "text", "symbol", "code")
_ALIASES = (
    *("alias", "aliases", "synonym", "synonyms", "alt name", "alt names", "alt label", "aka"),
    *("alternative name", "alternative names", "alternate name", "other names", "also known as"),
    *("former name", "original name", "short name", "nickname", "exact synonym"),
)
_CODES = ("code", "symbol", "abbreviation", "acronym", "iata", "icao", "ticker")
_TYPES = (
    *("label v", "node type", "entity type", "type", "types", "kind", "category", "categories"),
    *("class", "labels", "schema", "rdf type"),
)
_DESCRIPTIONS = ("description", "desc", "definition", "summary", "abstract", "comment")
_GIVEN_NAMES = ("first name", "given name", "forename")
_FAMILY_NAMES = ("last name", "family name", "surname")
_LONGEST_NAME = 80
"""On average. A column of longer texts describes."""


def key(heading: str) -> str:
    """The same for headings that differ only in case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", fold(heading))


def find(headings: Sequence[str], wanted: Iterable[str]) -> list[int]:
    """The places of the `wanted` headings, in that order."""
    keys = list(map(key, headings))
    return [at for word in map(key, wanted) for at, own in enumerate(keys) if own == word]


def stem(heading: str) -> str:
    """What it is about: `person_id`, `People` and `nodes-person` all give "person"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    idle = ("id", "ids", "key", "no", "node", "nodes", "vertices", "edge", "edges", "header")
    text = "".join(word for word in re.findall(r"[^\W_]+", fold(spaced)) if word not in idle)
    text = text.replace("people", "person")
    return re.sub(r"(?<=ss)es$|(?<!s)s$", "", re.sub(r"ies$", "y", text))


def holds_names(headings: Sequence[str]) -> bool:
    return bool(find(headings, (*_NAMES, *_FAMILY_NAMES)) or _own_names(headings))


class Described(NamedTuple):
    names: Column | None
    aliases: list[Column]
    types: Column | None
    descriptions: Column | None
    attributes: list[tuple[str, Column]]
    uses: dict[str, str]
    """What each heading was taken for."""


def described(
    columns: list[tuple[str, Column]],
    names: Column | None,
    types: Column | None,
    descriptions: Column | None,
) -> Described:
    """Sort the columns, to find whichever of the three is not given."""
    left = _Unsorted(columns)
    if types is None:
        types = left.take("type", left.labels_that_are_types() or left.find(_TYPES))
    aliases = [left.copy(at) for at in left.find(_CODES)]
    if names is None:
        names = _names(left)
    aliases += [left.use("alias", at).split("|").split(";") for at in left.find(_ALIASES)]
    if descriptions is None:
        descriptions = left.take("description", left.find(_DESCRIPTIONS))
    for at, (heading, column) in list(left.columns.items()):
        if types and key(heading) in map(key, _TYPES) and _same(column, types):
            left.use("type", at)
    uses = {heading: "attribute" for heading, _ in left.columns.values()} | left.uses
    return Described(names, aliases, types, descriptions, list(left.columns.values()), uses)


class _Unsorted:
    def __init__(self, columns: list[tuple[str, Column]]) -> None:
        self.columns = {at: pair for at, pair in enumerate(columns) if pair[1].values}
        self.uses: dict[str, str] = {}
        self.headings = [heading for heading, _ in columns]

    def find(self, wanted: Iterable[str]) -> list[int]:
        return [at for at in find(self.headings, wanted) if at in self.columns]

    def copy(self, at: int) -> Column:
        return self.columns[at][1]

    def use(self, use: str, at: int) -> Column:
        heading, column = self.columns.pop(at)
        self.uses[heading] = use
        return column

    def take(self, use: str, places: Sequence[int]) -> Column | None:
        return self.use(use, places[0]) if places else None

    def labels_that_are_types(self) -> list[int]:
        """A label is a name in Gephi, and a type in Neo4j."""
        named = self.find(("name", "title"))
        return [
            at
            for at in self.find(["label"])
            if len(self.copy(at).values) * (1 if named else 3) < self.copy(at).filled.sum()
            and not any(_same(self.copy(at), self.copy(other)) for other in named)
        ]


def _names(left: _Unsorted) -> Column | None:
    """Row by row from the first column that has one: films have a title, and people a name."""
    names: Column | None = None

    def adds_to(column: Column) -> bool:
        return names is None or bool((column.filled & ~names.filled).any())

    for at in left.find(_NAMES):
        column = left.copy(at)
        if adds_to(column):
            # "Dr" under Title stays an attribute of those who have a name.
            if names is None or not (column.filled & names.filled).any():
                left.use("name", at)
            names = names.otherwise(column) if names else column
    given, family = left.find(_GIVEN_NAMES), left.find(_FAMILY_NAMES)
    if given and family and adds_to(left.copy(family[0])):
        both = left.use("name", given[0]).beside(left.use("name", family[0]))
        whole = both.mapped(lambda name: text_of(name, " "))
        names = names.otherwise(whole) if names else whole
    if names is None:
        own = [at for at in _own_names(left.headings) if at in left.columns]
        places = [at for at in (*own, *left.find(_LAST_RESORTS)) if _could_name(left.copy(at))]
        return left.take("name", places)
    for at in left.find(["address"]):
        names = names.otherwise(left.copy(at)) if adds_to(left.copy(at)) else names
    return names


def _own_names(headings: Sequence[str]) -> list[int]:
    """Such as `company_name`."""
    others = set(map(key, (*_ALIASES, *_GIVEN_NAMES, "middle name", "file name")))
    keys = list(map(key, headings))
    return [at for at, own in enumerate(keys) if own.endswith("name") and own not in others]


def _could_name(column: Column) -> bool:
    texts = column.texts()
    distinct = 2 * len(texts) > column.filled.sum()
    short = sum(map(len, texts)) <= _LONGEST_NAME * len(texts)
    return bool(distinct and short and not numbers.are_numbers(texts))


def _same(one: Column, other: Column) -> bool:
    if len(one.values) != len(other.values):
        return False
    alike = list(map(text_of, one.values)) == list(map(text_of, other.values))
    return alike and bool((one.codes == other.codes).all())
