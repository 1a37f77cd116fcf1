"""From two IRIs to their `Score`."""

from dataclasses import replace

from recap.run import Run
from recap.score.answer import Contribution, Score
from recap.score.connection import Strand
from recap.score.links import plainest_first, steps_along, with_origins
from recap.score.measure import Measure, Scorer
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.wording.reading import read_glossary


def find_score(
    source: Source, ends: tuple[str, str], top: int, budget: int | None, run: Run
) -> Score:
    """The answer, still without its words."""
    first, last = ends
    if first == last:
        return Score(entities=ends, score=1.0)
    measure = Scorer(source, ends, budget, run.part()).measures(first, [last])[last]
    if measure.score is None:
        return Score(entities=ends, score=None, estimate=True)
    types = sorted(trait for trait in measure.shared if isinstance(trait, str))
    return Score(
        entities=ends,
        score=measure.score,
        estimate=not measure.whole,
        paths=tuple(with_origins(source, contributions(source, measure, first, top), run)),
        likeness_share=_share(measure.evidence - measure.strength, measure),
        shared_types=tuple(types),
        shared_roles=len(measure.shared) - len(types),
    )


def worded(answer: Score, source: Source, run: Run, *, details: bool) -> Score:
    """With its labels and the facts behind its paths."""
    edges = {edge for path in answer.paths for link in path.links for edge in link}
    ledger = ledger_of(source, lambda: edges, run, located=True)
    entities = {*answer.entities, *(end for edge in edges for end in edge[::2])}
    labels, glossary = read_glossary(
        source,
        entities,
        {edge.predicate for edge in edges},
        run,
        asked=answer.entities,
        also={*ledger.terms(), *answer.shared_types},
    )
    if ledger.qualified:
        ledger.read(edges)
    kinds = glossary.kinds if details else {}
    return replace(answer, kinds=kinds, labels=labels, glossary=glossary, ledger=ledger)


def contributions(source: Source, measure: Measure, first: str, top: int) -> list[Contribution]:
    """The paths that add most, each from `first`."""

    def from_first(strand: Strand) -> Contribution:
        way = 1 if strand.nodes[0] == first else -1
        links = tuple(plainest_first(link, source.vocabulary) for link in strand.links[::way])
        share = _share(strand.weight, measure)
        return Contribution(steps_along(strand.nodes[::way], links), share=share, links=links)

    return [from_first(strand) for strand in measure.strands(top)]


def _share(weight: float, measure: Measure) -> float:
    return float(f"{weight / measure.evidence:.4g}") if weight else 0.0
