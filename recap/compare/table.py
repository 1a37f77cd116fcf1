"""The entities' facts side by side."""

import heapq
from collections.abc import Sequence

from recap.compare.comparison import Aspect, Cell
from recap.compare.facts import Facts, is_type
from recap.model.facts import Role

_MOST_VALUES = 5
_MOST_ROWS = 200


def aspects(entities: Sequence[str], facts: Facts) -> tuple[Aspect, ...]:
    """Rows with shared values first, then those that more of the entities have."""
    roles = sorted(set().union(*map(facts.roles, entities)))
    rows = [_aspect(role, entities, facts) for role in roles]
    rows.sort(
        key=lambda row: (
            not row.shared,
            sum(not cell.count for cell in row.cells),
            not is_type(Role(row.predicate, row.inverse)),
            -sum(cell.count for cell in row.cells),
        )
    )
    return tuple(rows[:_MOST_ROWS])


def _aspect(role: Role, entities: Sequence[str], facts: Facts) -> Aspect:
    columns = [facts.values(entity, role) for entity in entities]
    shared = set(columns[0]).intersection(*columns[1:])
    cells = []
    for entity, values in zip(entities, columns, strict=True):
        best = heapq.nsmallest(
            _MOST_VALUES, values, lambda v: (v not in shared, -facts.degrees.get(str(v), 0), str(v))
        )
        whole = facts.whole(entity, role)
        cells.append(Cell(values=tuple(best), count=len(values), whole=whole))
    return Aspect(
        predicate=role.predicate, inverse=role.inverse, cells=tuple(cells), shared=len(shared)
    )
