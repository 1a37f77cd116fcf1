"""Triples beside lists that number their entities and relations, as link prediction has them."""

import re
from collections.abc import Sequence

from recap.sources.files.tables.finding import Found
from recap.sources.tables import filled_rows

_OF_ENTITIES = re.compile(r"(?i)(^|[\W_\d])(ent|entity|entities|nodes?)([\W_\d]|$)")
_OF_RELATIONS = re.compile(r"(?i)(^|[\W_\d])(rels?|relations?|predicates?)([\W_\d]|$)")


def settle(found: Sequence[Found]) -> list[Found]:
    """The list of relations shows which column holds them. Returns the lists that nothing needs."""
    bare = [each for each in found if not (each.layout.header or each.layout.chosen)]
    lists = {each: at for each in bare if (at := _numbers_in(each)) is not None}
    of_relations = [each for each in lists if _OF_RELATIONS.search(each.sheet.title)]
    triples = [each for each in bare if len(each.layout.used) > 2 and not any(each.layout.headings)]
    if len(of_relations) != 1 or not triples:
        return []
    rows = [row for row in filled_rows(of_relations[0].sheet.records()) if len(row.cells) == 2]
    at = lists[of_relations[0]]
    numbers, names = ({row.cells[place] for row in rows} for place in (at, 1 - at))
    by_number = [each for each in triples if _arrange(each, numbers)]
    by_name = [each for each in triples if each not in by_number and _arrange(each, names)]
    if not by_number:
        return list(lists) if by_name else []
    for each, at in lists.items():
        layout = each.layout
        layout.uses, layout.name, layout.told = {at: "id", 1 - at: "name"}, "bare names", True
        layout.of_relations = each in of_relations
    return []


def _numbers_in(found: Found) -> int | None:
    """The column of numbers, if the table is such a list."""
    layout, title = found.layout, found.sheet.title
    if layout.used != [0, 1] or not (_OF_ENTITIES.search(title) or _OF_RELATIONS.search(title)):
        return None
    numbering = [at for at in (0, 1) if all(map(str.isdecimal, layout.cells(at)))]
    distinct = [at for at in numbering if len(set(layout.cells(at))) == len(layout.sample)]
    # WordNet's entities are numbers themselves.
    return distinct[-1 if "2id" in title else 0] if distinct else None


def _arrange(found: Found, relations: set[str]) -> bool:
    layout = found.layout
    fitting = [at for at in (1, 2) if layout.cells(at) and relations.issuperset(layout.cells(at))]
    if not fitting:
        return False
    at = fitting[-1 if "2id" in found.sheet.title else 0]  # OpenKE puts the relation last.
    layout.uses = {0: "source", at: "relation", 3 - at: "target"}
    layout.name, layout.told, found.problem = "bare edges", True, ""
    return True
