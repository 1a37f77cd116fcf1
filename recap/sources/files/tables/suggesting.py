"""The likeliest way to read a table whose layout is unclear, for the user to check."""

import re
from itertools import combinations

from recap.sources.column_choices import Choice
from recap.sources.files.tables import known
from recap.sources.files.tables.layout import Layout
from recap.sources.property_graph.headings import find, key, stem
from recap.sources.property_graph.part import UNNAMED_RELATION

_ACTING = (
    *("donor", "owner", "payer", "sender", "buyer", "lender", "author", "employee", "investor"),
    *("shareholder", "director", "officer", "member", "actor", "caller", "person", "supplier"),
)
_RECEIVING = ("recipient", "receiver", "payee", "beneficiary", "party", "company", "employer")
_RELATING = (
    *("relation", "relationship", "predicate", "rel", "type", "type(r)", "verb", "action", "link"),
)
_SIDES = {("1", "2"), ("a", "b"), ("x", "y"), ("n", "m"), ("left", "right"), *known.PAIRS}
"""What tells the two ends apart in headings that are otherwise the same."""
_MOST_COMPARED = 40


def suggestion(layout: Layout) -> Choice:
    """Numbers are among its ends only under a heading that calls them ids."""
    relating = [at for at in find(layout.headings, _RELATING) if layout.has_text(at)][:1]
    possible = [at for at in _possible_ends(layout) if at not in relating]
    if len(possible) == 3 and not relating:
        relating = _relation_among(layout, possible)
        possible = [at for at in possible if at not in relating]
    given = {use: at for use, at in hinted(layout).items() if at not in relating}
    if (end := known.lone_end(layout)) and (len(given) < 2 or end[1] in layout.uses):
        given[end[0]] = end[1]
    elif len(given) < 2:
        given = _paired(layout, relating) or _overlapping(layout, possible) or given
    possible = [at for at in possible if at not in given.values()]
    possible.sort(key=lambda at: len(layout.sample) > 2 and _variety(layout, at) == 1)
    for use in ("source", "target"):
        if use not in given:
            if not possible:
                return ()
            given[use] = possible.pop(0)
    if not (layout.header or relating):
        repeating = [at for at in possible if 2 * _variety(layout, at) <= len(layout.sample)]
        relating = [at for at in repeating if layout.has_text(at)][:1]
    pairs = [(use, layout.called(given.pop(use))) for use in ("source", "target")]
    pairs.append(("relation", layout.called(relating[0]) if relating else UNNAMED_RELATION))
    if not layout.header:
        rest = [at for at in layout.used if layout.called(at) not in dict(pairs).values()]
        given |= dict([("weight", at) for at in rest if layout.has_numbers(at)][:1])
        given |= dict([("date", at) for at in rest if layout.has_dates(at)][:1])
    return (*pairs, *((use, layout.called(at)) for use, at in given.items()))


def as_nodes(layout: Layout) -> Choice:
    """For a table whose first column lists entities of the other tables."""
    first, *others = layout.used
    names = [("name", layout.called(at)) for at in others if layout.has_text(at)]
    return (("id", layout.called(first)), *names[:1])


def hinted(layout: Layout) -> dict[str, int]:
    """The columns whose headings sound like one who acts, and like one who is acted on."""
    stems = {stem(layout.headings[at]): at for at in reversed(layout.used) if layout.cells(at)}
    hints = (("source", _ACTING), ("target", _RECEIVING))
    return {use: stems[w] for use, words in hints for w in reversed(words) if w in stems}


def _possible_ends(layout: Layout) -> list[int]:
    headings, used = layout.headings, layout.used
    keyed = [at for at in used if headings[at].lower().endswith("id") and stem(headings[at])]
    labelling = {key(heading) + "label" for heading in headings if heading}
    taken = {*find(headings, known.IDS), *(at for at in used if key(headings[at]) in labelling)}
    ends = [at for at in used if layout.has_text(at) or at in keyed]
    ends = [at for at in ends if at not in taken]
    return ends or [at for at in used if not layout.header and _are_whole(layout, at)]


def _relation_among(layout: Layout, three: list[int]) -> list[int]:
    if not layout.header:
        return [min(three[1:], key=lambda at: _variety(layout, at))] * layout.has_text(three[2])
    # Relations are written in lower case, and names are not.
    lower = [at for at in three if all(cell[0].islower() for cell in layout.cells(at))]
    first, middle, last = (_variety(layout, at) for at in three)
    return lower if len(lower) == 1 else three[1:2] * (2 * middle <= min(first, last))


def _paired(layout: Layout, taken: list[int]) -> dict[str, int]:
    """As in `protein1,protein2` or `x_index,x_name,y_index,y_name`."""
    words = {
        at: [word.lower() for word in re.findall(r"\d+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+", heading)]
        for at in layout.used[:_MOST_COMPARED]
        if (heading := layout.headings[at]) and not (layout.has_dates(at) or at in taken)
    }
    pairs: dict[str, tuple[int, int]] = {}
    for (one, own), (other, its) in combinations(words.items(), 2):
        sides = [pair for pair in zip(own, its, strict=False) if pair[0] != pair[1]]
        if len(own) == len(its) and len(sides) == 1 and sides[0] in _SIDES:
            pairs.setdefault(key("".join(w for w in own if w in its)), (one, other))
    usable = [
        about for about, (at, _) in pairs.items() if layout.has_text(at) or _are_whole(layout, at)
    ]
    ends = [*(about for about in ("index", "id", "name") if about in usable), *usable][:1]
    found: dict[str, int] = {}
    for about in (*ends, *(own for own in ("name", "type") if own in usable and own not in ends)):
        uses = ("source", "target") if about in ends else (f"source_{about}", f"target_{about}")
        found |= zip(uses, pairs[about], strict=True)
    return found


def _overlapping(layout: Layout, possible: list[int]) -> dict[str, int]:
    """The two columns that have most cells in common, as an employee's and a manager's id do."""
    cells = {at: set(layout.cells(at)) for at in layout.used[:_MOST_COMPARED]}
    own_id = layout.column("id")

    def common(one: int, other: int) -> int:
        refers = one == own_id and cells[other] <= cells[one]
        alike = all(row.cell(one) == row.cell(other) for row in layout.sample)
        wanted = refers or (one in possible and other in possible)
        return len(cells[one] & cells[other]) if wanted and not alike else 0

    best = max(combinations(cells, 2), key=lambda pair: common(*pair), default=None)
    return {"source": best[0], "target": best[1]} if best and common(*best) else {}


def _variety(layout: Layout, at: int) -> int:
    return len(set(layout.cells(at)))


def _are_whole(layout: Layout, at: int) -> bool:
    return all(map(str.isdecimal, layout.cells(at)))
