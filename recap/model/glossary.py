"""What an answer needs, beside its labels, to be put into words with no graph at hand."""

from dataclasses import dataclass, field

from msgspec import Struct

from recap.model.facts import Role

USUAL_TELLING = 3
MOST_TELLING = 5
"""The scale starts at 1."""


class Phrase(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Words for a predicate. In a verb phrase, `{}` stands for the entity at the other end."""

    forward: str = ""
    """What the subject does: "was directed by {}"."""
    backward: str = ""
    """What the object does: "directed {}"."""
    noun: str = ""
    """What the object is: "the capital of {}"."""
    past: str = ""
    """`forward` for a fact that has ended, where grammar alone would get it wrong."""
    unsure: bool = False
    """The words only quote the predicate's label."""


class Sense(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What a predicate means in one graph. The fields follow those of a vocabulary's entry."""

    phrase: Phrase
    same: Role
    """Shared by twins. It is `inverse` for one that states their fact from the other end."""
    symmetric: bool = False
    raw: bool = False
    telling: int = USUAL_TELLING
    broader: str = ""
    subject: tuple[str, ...] = ()
    object: tuple[str, ...] = ()
    when: dict[str, Phrase] = {}


@dataclass(frozen=True, kw_only=True)
class Glossary:
    """A term that is missing here is worded by the built-in vocabularies and its label."""

    senses: dict[str, Sense] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    """The one type to show for an entity."""
    sorts: dict[str, str] = field(default_factory=dict)
    """The broad kind of an entity, such as "person"."""
    nouns: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Of a class: singular and plural."""
    names: dict[str, str] = field(default_factory=dict)
    """In place of labels that are codes, or that two entities share."""
    unnamed: frozenset[str] = frozenset()
    """The entities whose name is only a noun, such as "ownership"."""
