"""Why a path has its rank, in words."""

from collections.abc import Callable, Mapping

from recap.explanation.selection import Novelty
from recap.model.paths import Path
from recap.model.text import counted, listed

SPECIFIC = 60
"""An entity with more neighbours is common."""
_HUB = 500


def reason_in_best(
    path: Path, novelty: Novelty | None, degrees: Mapping[str, int], label: Callable[[str], str]
) -> str:
    if len(path) == 1:
        return "A direct link."
    inner = path.nodes[1:-1]
    text = f"{len(path)} links"
    if all(entity in degrees for entity in inner):
        widest = max(inner, key=degrees.__getitem__)
        size = counted(degrees[widest], "neighbour")
        if degrees[widest] > _HUB:
            text += f", but through a hub: {label(widest)} has {size}"
        elif degrees[widest] > SPECIFIC:
            text += f", through {label(widest)}, which is fairly common ({size})"
        elif len(inner) == 1:
            text += f", through a specific entity ({size})"
        else:
            text += f", through specific entities (at most {size})"
    if novelty is None:
        return f"{text}."
    remarks = ["a detour from a shorter path"] if novelty.detour else []
    if novelty.reused:
        remarks.append(f"reuses {counted(novelty.reused, 'entity', 'entities')}")
    if novelty.same_kind:
        remarks.append("another example of a kind shown above")
    return f"{text}; {listed(remarks) or 'adds a new kind of connection'}."


def reason_in_paper(strategy: str, score: float, alike: int, informativeness: float) -> str:
    """`alike` is the number of found paths with the same pattern."""
    text = f"Its links score {score:.3f} on average for being rare but typical of their entities"
    if "patterns" in strategy:
        text += (
            f"; its pattern has {counted(alike, 'path')} (informativeness {informativeness:.2f})"
        )
    if strategy == "diverse":
        text += "; its predicates differ strongly from another path's"
    if strategy == "top-diverse":
        text += "; chosen for how little it shares with the others"
    return text + "."
