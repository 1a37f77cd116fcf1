"""A looser query that an engine answers far sooner: each kind of path once, and by itself.

Every pair that meets the conditions answers it. Engines are slow on the conditions themselves,
since paths that share an entity multiply their matches.
"""

from collections.abc import Mapping
from itertools import chain as chained

from recap.similar.pattern import ENDS, Bindings, Chain, Conditions, QueryPattern, links_of
from recap.similar.query import bound_ends, triple_lines
from recap.sources.sparql import checked, term

MOST_SIZED = 100_000
"""A path with this many matches is too common to start from."""


def paths_in(pattern: QueryPattern, conditions: Conditions) -> dict[Chain, Conditions]:
    """The chains that these conditions keep whole, each with those that lie on it."""
    links = {chain: links_of(chain, conditions) for chain in pattern.chains}
    return {chain: tuple(chained(*own)) for chain, own in links.items() if all(own)}


def size_query(pattern: QueryPattern, chain: Chain, path: Conditions) -> str:
    """Counts the matches of one path, as `?size`."""
    where = path_text(pattern, chain, path, pattern.constants)
    return f"SELECT (COUNT(*) AS ?size) {{ SELECT (1 AS ?one) {{ {where} }} LIMIT {MOST_SIZED} }}"


def outline_query(pattern: QueryPattern, conditions: Conditions, sizes: Mapping[Chain, int]) -> str:
    """The rarest path leads and the others are tested. If none is rare, the engine may choose."""
    paths, known = paths_in(pattern, conditions), pattern.constants
    kinds: dict[str, Chain] = {}
    for chain in sorted(paths, key=sizes.__getitem__):
        kinds.setdefault(path_text(pattern, chain, paths[chain], known), chain)
    chains = list(kinds.values())
    first, *others = (path_text(pattern, c, paths[c], known, n) for n, c in enumerate(chains))
    if sizes[chains[0]] < MOST_SIZED:
        others = [f"FILTER EXISTS {{ {other} }}" for other in others]
    free = [end for end in ENDS if end not in known]
    named = checked(" && ".join(f"isIRI({end})" for end in free))
    where = " ".join([first, *others, f"FILTER({named})", *bound_ends(pattern, term)])
    return f"SELECT DISTINCT ?source ?target {{ {where} }}"


def places_of(chain: Chain, known: Bindings, number: int = 0) -> dict[str, str]:
    """Names for its free inner variables by their place, so that paths of one kind read alike."""
    inner = enumerate(chain[1:-1])
    return {name: f"?via{number}_{place}" for place, name in inner if name not in known}


def path_text(
    pattern: QueryPattern, chain: Chain, path: Conditions, known: Bindings, number: int = 0
) -> str:
    """The triples of one path. Each `number` has variables of its own."""
    names = places_of(chain, known, number) | {name: term(iri) for name, iri in known.items()}
    return " ".join(triple_lines(pattern, path, chain, lambda name: names.get(name, name), term))
