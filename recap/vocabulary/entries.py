"""The format of a vocabulary file. `docs/vocabularies.md` describes it for users."""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct, field

Given: TypeAlias = Literal[
    "name",
    "alias",
    "description",
    "caption",
    "type",
    "superclass",
    "redirect",
    "topic",
    "claim",
    "pagerank",
    "pagerank-holder",
    "held-pagerank",
    "domain",
    "range",
    "start",
    "end",
    "time",
    "earliest",
    "latest",
    "role",
    "amount",
    "unit",
    "weight",
    "source",
    "negation",
]
"""What the value of a predicate is to its subject, when it is more than another fact."""

Mark: TypeAlias = Literal[
    "noise",  # Never a relation between entities.
    "frequent",  # Noise that multiplies the rows of a search.
    "raw",  # A key as someone typed it, which may mean several things.
    "foreign",  # A predicate whose name is not English.
    "mislabelled",  # A term whose IRI is better English than its label.
    "settled",  # A term to which the graph's own OWL has nothing to add.
    "vague",  # A class that says next to nothing about its members.
    "helper",  # A node that only holds other facts together.
    "coded",  # A term whose code is known to people, and so serves where it has no name.
]
"""Something true of many terms at once, such as a whole namespace."""

Part: TypeAlias = Literal[
    "name-holder",  # Leads to a node that holds a name of the subject,
    "alias-holder",  # or another name or a code.
    "held-text",  # From that node to the text.
    "preferred",  # The node points to this if it holds the usual name.
    "identifier",  # The class of nodes that hold a mere code.
    "note",  # Leads to an editor's note.
    "editor",  # Leads to who made the record, if the subject is a term.
    "record-date",  # Tells when a statement was written down, not when it held.
    "term",  # The predicates and classes of the terms of a thesaurus or an ontology.
    "role-node",  # The classes and predicates of a node that stands in for a value.
    "asserting",  # The classes of statements that assert the triple which they describe.
    "to-statement",  # From a Wikibase property to each of its predicates.
    "to-value",
    "to-qualifier",
    "to-qualifier-node",
    "to-reference",
    "to-other",
    "to-no-value",
    "rank",
    "deprecated",
    "reference",
    "time-value",
    "time-precision",
    "quantity-unit",
    "page",  # The classes of a Wikibase's pages about an item.
]
"""The job of a term in a stored shape. `*` in such a term stands for any text."""

Sort: TypeAlias = Literal[
    "person", "group", "organisation", "place", "work", "event", "award", "food", "species"
]
"""The few broad kinds of entity that a phrase may depend on."""


class _Entry(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class PredicateEntry(_Entry, frozen=True):
    """In a phrase, `{}` stands for the other entity. Without it, that comes last."""

    phrase: str = ""
    """What the subject does: "was directed by"."""
    inverse: str = ""
    """What the object does: "directed"."""
    noun: str = ""
    """What the object is to the subject: "capital", or "a member" if it is one of several."""
    past: str = ""
    """The phrase for a fact that has ended, if grammar alone would get it wrong."""
    symmetric: bool = False
    twin: str = ""
    """A predicate that states the same fact. Its words serve where this entry has none."""
    inverse_of: str = ""
    """A predicate that states the same fact from the other end."""
    broader: str = ""
    """A predicate that follows from this one, and under which a summary may count it."""
    telling: Annotated[int, Meta(ge=1, le=5)] | None = None
    """Of parallel facts the higher is told first. The usual is 3."""
    subject: tuple[Sort, ...] = ()
    object: tuple[Sort, ...] = ()
    """The sorts that the words fit. Empty for any."""
    when: dict[Sort, "PredicateEntry"] = field(default_factory=dict)
    """Other words, for a subject of this sort."""


class ClassEntry(_Entry, frozen=True):
    noun: str = ""
    plural: str = ""
    sort: Sort | None = None


class Relation(_Entry, frozen=True):
    """A class whose members are no entities, but facts between the values of two predicates."""

    ends: tuple[str, str]
    """From the member to the fact's subject, and to its object. `^p` points at the member, and
    `p | q` is either."""
    predicate: str = ""
    """The predicate of the fact. By default, the class itself."""
    implied: bool = False
    """Whatever has both ends is a member, even if it has no such type."""


class Statement(_Entry, frozen=True):
    """A class whose members spell out a triple."""

    parts: tuple[str, str, str]
    """From the member to the triple's subject, predicate and object."""
    standing: Literal["asserted", "quoted", "negated"] = "asserted"


class Head(_Entry, frozen=True):
    """What is read of every file at the start."""

    title: str = ""
    prefixes: dict[str, str] = field(default_factory=dict)
    spellings: dict[str, str] = field(default_factory=dict)
    """Other namespaces for the same terms, each with the one that the file uses."""
    twins: dict[str, str] = field(default_factory=dict)
    """Namespaces whose predicates are twins of those with the same name in another."""
    hosts: tuple[str, ...] = ()
    noise_on_hosts: tuple[str, ...] = ()
    """Bookkeeping among entities of `hosts`, but real relations in a library's graph."""
    marks: dict[Mark, tuple[str, ...]] = field(default_factory=dict)
    gives: dict[Given, tuple[str, ...]] = field(default_factory=dict)
    trust: dict[str, int] = field(default_factory=dict)
    """Orders the predicates that give the same thing: lowest first, and 50 if not listed."""
    relations: dict[str, Relation] = field(default_factory=dict)
    statements: dict[str, Statement] = field(default_factory=dict)
    parts: dict[Part, tuple[str, ...]] = field(default_factory=dict)
    words: dict[Given, tuple[str, ...]] = field(default_factory=dict)
    """What people call a qualifier or a column that gives this. Never used of a plain fact."""


class Whole(Head, frozen=True):
    predicates: dict[str, PredicateEntry] = field(default_factory=dict)
    classes: dict[str, ClassEntry] = field(default_factory=dict)
