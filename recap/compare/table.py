"""The entities' facts side by side."""

import heapq
from collections import Counter
from collections.abc import Callable, Sequence

from recap.compare.comparison import Aspect, Cell
from recap.compare.facts import Facts, is_type
from recap.model.facts import Role, Term

_MOST_VALUES = 5
_MOST_ROWS = 200


def aspects(
    entities: Sequence[str], facts: Facts, says_nothing: Callable[[Term], bool]
) -> tuple[Aspect, ...]:
    """Rows with shared values first, then those that more of the entities have."""
    roles = sorted(set().union(*map(facts.roles, entities)))
    rows = [
        _aspect(role, entities, facts, says_nothing) for role in roles if not facts.is_echo(role)
    ]
    rows = [row for row in rows if any(cell.count for cell in row.cells)]
    rows.sort(
        key=lambda row: (
            not row.shared,
            sum(not cell.count for cell in row.cells),
            not is_type(Role(row.predicate, row.inverse)),
            -sum(cell.count for cell in row.cells),
        )
    )
    return tuple(rows[:_MOST_ROWS])


def _aspect(
    role: Role, entities: Sequence[str], facts: Facts, says_nothing: Callable[[Term], bool]
) -> Aspect:
    columns = [
        {v for v in facts.values(entity, role) if not says_nothing(v)} for entity in entities
    ]
    shared = set(columns[0]).intersection(*columns[1:])
    cells = []
    for entity, values in zip(entities, columns, strict=True):
        best = heapq.nsmallest(
            _MOST_VALUES, values, lambda v: (v not in shared, -facts.degrees.get(str(v), 0), str(v))
        )
        whole = facts.whole(entity, role)
        cells.append(Cell(values=tuple(best), count=len(values), whole=whole))
    # Headed by the form that most of its facts have.
    uses = Counter(
        form
        for entity, values in zip(entities, columns, strict=True)
        for value in values
        for form in facts.forms(entity, role, value)
    )
    predicate, inverse = max(facts.twins.stored_as(role), key=uses.__getitem__)
    return Aspect(
        predicate=predicate,
        inverse=inverse and not facts.twins.is_symmetric(role.predicate),
        cells=tuple(cells),
        shared=len(shared),
    )
