"""How alike two entities are: by their traits, which are their types and their roles."""

import math
from collections.abc import Collection
from typing import TypeAlias

from recap.model.arrays import distinct
from recap.model.facts import Role
from recap.model.glossary import Glossary
from recap.model.steps import role_of
from recap.run import Run
from recap.score.ground import Ground
from recap.sources.base import MOST_NEIGHBOURS, Source
from recap.wording.reading import read_declared, senses_of
from recap.wording.words import Words

Traits: TypeAlias = frozenset[str | Role]


def likeness_of(one: Traits, other: Traits) -> float:
    """Their cosine, as if each had one more trait of its own: a single shared one says little."""
    return len(one & other) / math.sqrt((len(one) + 1) * (len(other) + 1))


def read_traits(
    source: Source, ground: Ground, entities: Collection[str], run: Run
) -> dict[str, Traits]:
    """Twins are one role. A hub has only its types, since its edges are not read."""
    roles = {entity: _roles(ground, entity) for entity in entities}
    predicates = {role.predicate for own in roles.values() for role in own}
    types = source.types(entities, run)
    senses = senses_of(source, predicates, {}, read_declared(source, predicates, run))
    same, marked = Words({}, Glossary(senses=senses)).same_role, source.vocabulary.has_mark
    return {
        entity: frozenset(map(same, roles[entity]))
        | {kind for kind in types.get(entity, ()) if not marked(kind, "vague")}
        for entity in entities
    }


def _roles(ground: Ground, entity: str) -> list[Role]:
    graph = ground.graph
    number = graph.terms.numbers([entity])
    number = number[ground.has_links(number) & (ground.degrees(number) < MOST_NEIGHBOURS)]
    return [role_of(step, graph.terms) for step in distinct(graph.walk(number)[1]).tolist()]
