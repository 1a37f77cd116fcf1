"""A path that was left out, in words, with what would let it in."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from recap.model.facts import Edge, Fact, Standing
from recap.model.ledger import Ledger
from recap.model.omissions import Obstacle, Omission
from recap.model.text import counted
from recap.omissions.obstacles import Blocked, Search, Witness
from recap.remedies import Part, Remedy, worded
from recap.run import Run
from recap.sources.prefixes import Prefixes
from recap.wording.paths import Teller, ended
from recap.wording.reading import read_glossary
from recap.wording.words import Words

_NOT_SO = (Obstacle.DENIED, Obstacle.DEPRECATED)


def in_words(
    search: Search, witnesses: Sequence[Witness], asked: Sequence[str], run: Run
) -> tuple[Omission, ...]:
    if not witnesses:
        return ()
    ledger = Ledger(qualified=True)
    for witness in witnesses:
        # Whether a fact is denied is said around its words, not in them.
        ledger.add({edge: tuple(map(_as_claim, own)) for edge, own in witness.facts.items()})
    edges = [edge for witness in witnesses for edge in witness.edges]
    labels, glossary = read_glossary(
        search.view,
        {entity for edge in edges for entity in edge[::2]},
        {edge.predicate for edge in edges},
        run,
        asked=asked,
        also={*ledger.terms(), *filter(None, [search.limits.via])},
    )
    return tuple(_omission(search, each, Words(labels, glossary, ledger)) for each in witnesses)


def _as_claim(fact: Fact) -> Fact:
    return fact if fact.standing is Standing.QUOTED else replace(fact, standing=Standing.ASSERTED)


def _omission(search: Search, witness: Witness, words: Words) -> Omission:
    teller, edges = Teller(words), witness.edges
    obstacles = tuple(dict.fromkeys(blocked.obstacle for blocked in witness.blocked))
    size = counted(len(edges), "link")
    parts: list[Part]
    if doubts := [blocked for blocked in witness.blocked if blocked.obstacle in _NOT_SO]:
        parts = [_doubt(blocked, teller) for blocked in doubts]
        parts += [f"That would have completed a path of {size}."] * (len(edges) > 1)
    elif obstacles == (Obstacle.QUALIFIER,):
        entity, predicate = map(words.label, witness.blocked[0].about)
        parts = [
            f"{entity} has no link of its own, but is the “{predicate}” of this fact:",
            teller.sentence([edges]),
            f"Ask about {words.label(edges[0].subject)} or {words.label(edges[0].object)} instead.",
        ]
    else:
        said = [_reason(search, blocked, words.label) for blocked in witness.blocked]
        parts = list(dict.fromkeys(reason for reason, _ in said))
        if edges:
            told = teller.sentence([edge] for edge in edges)
            parts.append(f"That leaves out a path of {size}: {told}")
        first, *others = dict.fromkeys(remedy for _, remedy in said)
        parts.append(first)
        for remedy in others:  # Side by side, they would be worded as alternatives.
            parts += ["", replace(remedy, phrase=f"also {remedy.phrase}")]
    return Omission(obstacles, edges, tuple(parts), worded(parts))


def _doubt(blocked: Blocked, teller: Teller) -> str:
    claim = teller.sentence([[Edge(*blocked.about)]]).removesuffix(".")
    if blocked.obstacle is Obstacle.DENIED:
        return f"The graph denies the claim “{claim}”, so it is no link."
    return f"The graph marks the claim “{claim}” as deprecated, so it is no link."


def _reason(search: Search, blocked: Blocked, name: Callable[[str], str]) -> tuple[str, Remedy]:
    about = blocked.about
    short = Prefixes(search.view.prefixes).shorten(about[0]) if about else ""
    match blocked.obstacle:
        case Obstacle.NOT_FOLLOWED:
            return f"{short} is not followed by default.", Remedy("add {}", "follow", short)
        case Obstacle.IGNORED if about[0] in search.opened.ignored:
            return f"The settings ignore {short}.", Remedy(
                "take it out of `ignore` in the settings"
            )
        case Obstacle.IGNORED:
            return f"“{name(about[0])}” is ignored.", Remedy("take it out of {}", "ignore")
        case Obstacle.NOT_ALLOWED:
            return f"“{name(about[0])}” is not allowed.", Remedy("add {}", "allow", short)
        case Obstacle.PERIOD:
            return "Facts outside the period do not count.", Remedy("leave out {}", "during")
        case Obstacle.UNDATED:
            return "Undated facts do not count.", Remedy("leave out {}", "dated_only")
        case Obstacle.NOT_CONCURRENT:
            return "Facts must have held together.", Remedy("leave out {}", "concurrent")
        case Obstacle.AVOIDED:
            return f"{name(about[0])} is avoided.", Remedy("take it out of {}", "avoid")
        case Obstacle.HUB:
            reason = f"{name(about[0])} may be skipped as a hub."
            return reason, Remedy("leave out {}", "max_degree")
        case Obstacle.NOT_VIA:
            return ended(f"Paths must pass {name(about[0])}"), Remedy("leave out {}", "via")
        case Obstacle.QUOTED:
            return "What is only quoted is no link.", Remedy("add {}", "follow", "rdf:Statement")
        case Obstacle.TWIN_IRIS:
            return (
                f"<{about[0]}> and <{about[1]}> count as two entities.",
                Remedy("give them one IRI in the data, or join them with owl:sameAs"),
            )
        case _:
            return (
                f"The “{name(about[1])}” of {name(about[0])} is the text “{about[2]}”, not a link.",
                Remedy("write it as an IRI in the data"),
            )
