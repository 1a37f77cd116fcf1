"""The terms that give each shape away, in the forms that a query can ask for."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, get_args

from recap.config import Shape
from recap.model.facts import Literal
from recap.sources.shapes import (
    editorial,
    held_names,
    lists,
    relations,
    restrictions,
    statements,
    wikibase,
)
from recap.sources.shapes.shape import Shape as Reader
from recap.sources.shapes.stored import as_expression
from recap.sources.sparql import checked_among, term
from recap.vocabulary import RDF, SAME_AS, TYPE, Vocabulary

SHAPES: tuple[Shape, ...] = get_args(Shape)
REIFIES, FIRST, REST = RDF + "reifies", RDF + "first", RDF + "rest"


class Marks(NamedTuple):
    predicates: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    patterns: tuple[str, ...] = ()
    """Predicates in which `*` stands for any text."""

    @classmethod
    def of(cls, terms: Iterable[str], vocabulary: Vocabulary) -> "Marks":
        roles = [iri for iri in vocabulary.playing("role-node") if iri.endswith("Role")]
        classes = {*vocabulary.relations, *roles}
        terms = sorted(set(terms))
        return cls(
            tuple(iri for iri in terms if iri not in classes and "*" not in iri),
            tuple(iri for iri in terms if iri in classes and "*" not in iri),
            tuple(iri for iri in terms if iri not in classes and "*" in iri),
        )

    def among(self, predicates: Iterable[str]) -> set[str]:
        """Those of these predicates that are marks."""
        fits = re.compile(as_expression(self.patterns) or "(?!)").fullmatch
        return {iri for iri in set(predicates) if iri in self.predicates or fits(iri)}


def of_shapes(vocabulary: Vocabulary) -> dict[Shape, Marks]:
    """Those of the readers, less the ones that many graphs use with no shape."""
    usual = {REIFIES, RDF + "value", *vocabulary.giving("claim")}
    terms: dict[Shape, Iterable[str]] = {
        shape: set(reader.marks) - usual for shape, reader in _readers(vocabulary).items()
    }
    terms["lists"], terms["rdf-star"] = [FIRST], [REIFIES]
    terms["redirects"], terms["same-as"] = vocabulary.giving("redirect"), [SAME_AS]
    return {shape: Marks.of(own, vocabulary) for shape, own in terms.items()}


@lru_cache(4)
def _readers(vocabulary: Vocabulary) -> dict[Shape, Reader]:
    return {
        "editorial": editorial.shape(vocabulary),
        "held-names": held_names.shape(vocabulary),
        "lists": lists.shape(vocabulary),
        "relations": relations.shape(vocabulary),
        "restrictions": restrictions.shape(vocabulary),
        "statements": statements.shape(vocabulary),
        "wikibase": wikibase.shape(vocabulary),
    }


@dataclass(frozen=True)
class Signs:
    """How the nodes of some shapes show in the triples around an entity."""

    shapes: frozenset[Shape]
    vocabulary: Vocabulary
    dating: tuple[str, ...] = ()
    """The graph's own predicates that date or deny a node."""
    absent: frozenset[str] = frozenset()
    """Predicates that it is known not to use."""
    marked: frozenset[str] | None = None
    """The IRIs that have one of the `examined` marks, if they are few enough to be known."""
    joined: frozenset[str] | None = None
    """Likewise, those at an owl:sameAs or a redirect."""

    def __contains__(self, shape: Shape) -> bool:
        return shape in self.shapes

    @cached_property
    def inner(self) -> Marks:
        """A node that has one of these is part of a fact, or may be."""
        terms = [term for reader in self._readers.values() for term in reader.inner]
        return self._used([*terms, *self.dating])

    @cached_property
    def examined(self) -> Marks:
        """Those of `inner` that a node may have although its link to an entity is ordinary."""
        editors = self.vocabulary.playing("editor")
        pages = self.vocabulary.playing("page") if "wikibase" in self else ()
        predicates = tuple(iri for iri in self.inner.predicates if iri not in editors)
        # A relation of any other class has a predicate of its own.
        roles = self.vocabulary.playing("role-node")
        classes = (*(iri for iri in self.inner.classes if iri in roles), *pages)
        return self.inner._replace(predicates=predicates, classes=classes)

    @cached_property
    def entering(self) -> Marks:
        """What one of these points at is such a node."""
        terms = [term for reader in self._readers.values() for term in reader.entered_by]
        return self._used([*terms, *["*/prop/P*"] * ("wikibase" in self)])

    @cached_property
    def linking(self) -> Marks:
        """The predicates between such a node and an entity, as far as they are known."""
        forms = self.vocabulary.statements.values() if "statements" in self else ()
        terms = [part for form in forms for part in form.parts[::2]]
        terms += restrictions.FILLING if "restrictions" in self else ()
        for own in (self.inner, self.entering):
            terms += [*own.predicates, *own.patterns]
        return self._used(terms)

    @cached_property
    def chained(self) -> Marks:
        """A node that has one of these may lead to its entities through others of its kind."""
        shapes: tuple[Shape, ...] = ("lists", "restrictions")
        terms = [term for s in shapes if s in self for term in self._readers[s].inner]
        return self._used(term for term in terms if "*" not in term)

    @cached_property
    def details(self) -> Marks:
        """What one of these points at holds a date or a source."""
        terms = [term for reader in self._readers.values() for term in reader.details]
        return Marks.of(terms, self.vocabulary)

    @cached_property
    def declaring(self) -> Marks:
        """Those with which a Wikibase says what its predicates are for."""
        terms = [term for reader in self._readers.values() for term in reader.background]
        return Marks.of(terms, self.vocabulary)

    @property
    def point_at_both_ends(self) -> bool:
        """Whether a node may hold an entity's own fact although the entity has no link to it."""
        return not self.shapes.isdisjoint(["statements", "relations", "dated-nodes"])

    @property
    def may_qualify(self) -> bool:
        return bool(self.shapes - {"editorial", "held-names", "redirects", "same-as"})

    @property
    def may_deny(self) -> bool:
        """Whether a plain triple may be negated by something else."""
        return not self.shapes.isdisjoint(["statements", "rdf-star", "dated-nodes"])

    def _used(self, terms: Iterable[str]) -> Marks:
        return Marks.of(set(terms) - self.absent, self.vocabulary)

    @cached_property
    def _readers(self) -> dict[Shape, Reader]:
        wanted = self.shapes | ({"statements"} if "rdf-star" in self else set())
        return {s: own for s, own in _readers(self.vocabulary).items() if s in wanted}


def any_of(marks: Marks, predicate: str, value: str = "") -> str:
    """An expression that is true of a triple with one of them. For classes, give its `value`."""
    tests = [checked_among(predicate, marks.predicates)] if marks.predicates else []
    if marks.patterns:
        expression = "|".join(p.replace(".", "[.]").replace("*", ".*") for p in marks.patterns)
        tests.append(f"REGEX(STR({predicate}), {term(Literal(f'^({expression})$'))})")
    if marks.classes and value:
        typing = checked_among(predicate, [TYPE])
        tests.append(f"({typing} && {checked_among(value, marks.classes)})")
    return f"({' || '.join(tests) or '1 = 0'})"
