"""Reading what an explanation needs beyond the paths: counts, degrees, names and types."""

from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from recap.config import Reference
from recap.explanation.evidence import Evidence
from recap.explanation.explanation import Explanation
from recap.explanation.routes import shortlist
from recap.explanation.view import View
from recap.model.arrays import distinct
from recap.model.paths import PAD, PathSet
from recap.ranking.pfitf import edge_scores_among, edge_scores_in
from recap.run import Run
from recap.sources.base import Source

_NAMES_AHEAD = 1_000
"""Up to this many names are read beside the degrees, which saves a round trip."""


def preview(entities: tuple[str, ...], k: int, paths: PathSet, view: View) -> Explanation:
    """An explanation from the paths alone, for showing while the search goes on."""
    paths = PathSet.joined([paths])
    return Explanation.of(Evidence(entities, k, paths, edge_scores_among(paths)), view)


def build(
    source: Source,
    entities: tuple[str, ...],
    k: int,
    paths: PathSet,
    view: View,
    run: Run,
    *,
    reference: Reference,
    details: bool,
) -> Explanation:
    """With `details`, read the name, degree and types of everything, so any filter can work."""
    run.report("Ranking", paths=len(paths))
    evidence = _scored(source, entities, k, PathSet.joined([paths]), reference, run)
    everything = [*dict.fromkeys([*entities, *evidence.iris])]
    nodes = {*entities, *(evidence.iris[entity] for entity in evidence.paths.entities)}
    with ThreadPoolExecutor(2, thread_name_prefix="recap-details") as pool:
        early = everything if details or len(everything) <= _NAMES_AHEAD else []
        naming = pool.submit(source.labels, early, run)
        typing = pool.submit(source.types, nodes if details else (), run)
        degrees = source.degrees(nodes if details else _to_price(evidence, view), run)
        labels, types = naming.result(), typing.result()
    explanation = Explanation.of(_with(evidence, degrees, types), view)
    wanted = {*explanation.shown_terms, *explanation.evidence.kinds.values()}
    labels |= source.labels(wanted - labels.keys(), run)
    return replace(
        explanation, labels=labels if details else {i: labels[i] for i in sorted(wanted)}
    )


def _scored(
    source: Source,
    entities: tuple[str, ...],
    k: int,
    paths: PathSet,
    reference: Reference,
    run: Run,
) -> Evidence:
    if reference == "graph" and len(paths):
        if (scores := edge_scores_in(source, paths, run.part(0.7))) is not None:
            return Evidence(entities, k, paths, scores, "graph")
        run.note("Counts over the whole graph were cut, so scores count over the found paths.")
        reference = "paths"
    return Evidence(entities, k, paths, edge_scores_among(paths), reference)


def _to_price(evidence: Evidence, view: View) -> Collection[str]:
    if view.strategy != "best" or not len(evidence.paths):
        return ()
    rows = np.arange(len(evidence.paths))
    inner = distinct(evidence.paths.inner[shortlist(evidence, rows, np.zeros(len(rows)))])
    return [evidence.iris[entity] for entity in inner[inner != PAD]]


def _with(
    evidence: Evidence, degrees: dict[str, int], types: dict[str, tuple[str, ...]]
) -> Evidence:
    # Filled in place: a copy would lose the arrays computed so far, none of which use these.
    evidence.degrees.update(degrees)
    evidence.types.update(types)
    return evidence
