"""A pattern as SPARQL.

This is the entity query pattern of Pirrò's Definition 21, with tests that keep variables apart.
"""

import re
from collections.abc import Callable, Collection, Mapping
from itertools import combinations

from recap.model.facts import is_blank
from recap.similar.pattern import (
    ENDS,
    Bindings,
    Conditions,
    QueryPattern,
    branches,
    inner_variables,
    variables_of,
)
from recap.sources.prefixes import Prefixes
from recap.sources.sparql import term

_PLAIN_NAME = re.compile(r"([A-Za-z][A-Za-z0-9]*):[A-Za-z_][A-Za-z0-9_-]*")

_Spell = Callable[[str], str]


def shown_query(pattern: QueryPattern, declared: Mapping[str, str]) -> str:
    """The query for the kept conditions, with prefixed names where they are safe."""
    prefixes, used = Prefixes(declared), set[str]()

    def spell(iri: str) -> str:
        name = _PLAIN_NAME.fullmatch(prefixes.shorten(iri))
        if name and prefixes.expand(name[0]) == iri != name[0]:
            used.add(name[1])
            return name[0]
        return term(iri)

    body = pair_query(pattern, pattern.kept, spell)
    head = [f"PREFIX {prefix}: {term(prefixes.namespaces[prefix])}" for prefix in sorted(used)]
    return "\n".join([*head, body])


def pair_query(pattern: QueryPattern, conditions: Conditions, spell: _Spell = term) -> str:
    """Every branch but the first is only tested, so that their matches do not multiply."""
    constants = pattern.constants
    first, *others = branches(conditions)
    lines = _lines(pattern, first, constants, [*ENDS, *inner_variables(first)], spell)
    for branch in others:
        inside = _lines(pattern, branch, constants, inner_variables(branch), spell)
        lines += ["FILTER EXISTS {", *(f"  {line}" for line in inside), "}"]
    lines += bound_ends(pattern, spell)
    return "\n".join(["SELECT DISTINCT ?source ?target WHERE {", *(f"  {x}" for x in lines), "}"])


def probe(pattern: QueryPattern, conditions: Conditions, known: Bindings, number: int) -> str:
    """A subquery with one row, marked `number`, if `known` can be extended to `conditions`."""
    new = [variable for variable in variables_of(conditions) if variable not in known]
    constants = pattern.constants | known
    where = " ".join(_lines(pattern, conditions, constants, new, term))
    free = " ".join(variable for variable in new if variable not in constants)
    return f"{{ SELECT ({number} AS ?probe) {free} {{ {where} }} LIMIT 1 }}"


def bound_ends(pattern: QueryPattern, spell: _Spell) -> list[str]:
    constants = pattern.constants
    return [f"BIND({spell(constants[end])} AS {end})" for end in ENDS if end in constants]


def triple_lines(
    pattern: QueryPattern, branch: Conditions, typed: Collection[str], text: _Spell, spell: _Spell
) -> list[str]:
    """The conditions, and the types asked of the variables in `typed`. `text` writes a variable."""

    def step(predicate: str) -> str:
        either_way = predicate in pattern.undirected
        return f"{spell(predicate)}|^{spell(predicate)}" if either_way else spell(predicate)

    lines = [f"{text(s)} {step(p)} {text(o)} ." for s, p, o in branch]
    return lines + [f"{text(s)} {spell(p)} {spell(o)} ." for s, p, o in pattern.types if s in typed]


def _lines(
    pattern: QueryPattern, branch: Conditions, constants: Bindings, new: list[str], spell: _Spell
) -> list[str]:
    """The triples of a branch, and the tests on the variables that are `new` in it."""

    def text(variable: str) -> str:
        return spell(constants[variable]) if variable in constants else variable

    def kind(variable: str) -> str:
        """A blank node may stand only where the example has one."""
        return "!isLiteral" if is_blank(pattern.example.get(variable, "")) else "isIRI"

    lines = triple_lines(pattern, branch, new, text, spell)
    earlier = [variable for variable in variables_of(branch) if variable not in new]
    tests = {name: [f"{kind(name)}({name})"] for name in new if name not in constants}
    for one, other in combinations([*earlier, *new], 2):
        if other in new and not {one, other} <= constants.keys():
            tests.setdefault(other, []).append(f"{text(other)} != {text(one)}")
    return lines + [f"FILTER({' && '.join(tests[name])})" for name in new if name in tests]
