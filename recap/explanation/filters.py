"""Filters and feedback, over the paths already fetched. Paths go whole, so nothing dangles."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from recap.errors import UsageError
from recap.explanation.evidence import Evidence
from recap.explanation.view import View
from recap.model.arrays import Floats, Ints, Mask, row_counts
from recap.model.paths import PAD, PathSet, Step
from recap.model.steps import predicate_of
from recap.model.text import counted
from recap.sources.rules import PredicateSet


def passing(evidence: Evidence, view: View, degrees: Mapping[str, int] | None = None) -> Ints:
    """The rows of the paths that no filter hides. `degrees` stand in for those of the evidence."""
    paths = evidence.paths
    hidden_inner = _marks(evidence, view.hidden_entities)
    if view.hidden_types:
        hidden_inner |= _marks(evidence, _of_types(evidence, view.hidden_types))
    if view.max_degree is not None:
        known = evidence.degrees if degrees is None else degrees
        hidden_inner |= evidence.degree_by(known) > view.max_degree
    hidden = hidden_inner[paths.inner].any(axis=1)
    if view.hidden_predicates:
        hidden |= using(paths, view.hidden_predicates)
    if view.required_predicates:
        hidden |= ~using(paths, view.required_predicates)
    if view.max_length is not None:
        hidden |= paths.lengths > view.max_length
    if view.hidden_graphs and paths.origins:
        gone = [
            all(origin.graph in view.hidden_graphs for origin in paths.origins.get(edge, ()))
            for edge in paths.distinct_edges()
        ]
        hidden |= np.array([*gone, False])[paths.edge_index[1]].any(axis=1)
    return np.flatnonzero(~hidden)


def using(paths: PathSet, predicates: Iterable[str]) -> Mask:
    """Whether each path has a link by one of these predicates or namespaces."""
    wanted = PredicateSet(frozenset(predicates))
    marks = np.zeros(len(paths.terms) + 1, dtype=np.bool_)
    marks[paths.predicates] = [iri in wanted for iri in paths.terms.iris(paths.predicates)]
    return np.asarray(marks[predicate_of(paths.steps)].any(axis=1))


def in_group(evidence: Evidence, group: int | None, rows: Ints) -> Ints:
    """Those of `rows` that this group of the summary holds."""
    if group is None:
        return rows
    if not 0 <= group < len(evidence.bundles):
        groups = counted(len(evidence.bundles), "group")
        raise UsageError(f"There is no group {group}: the summary has {groups}, from 0.")
    return np.intersect1d(rows, evidence.bundles[group].rows)


def affinity(evidence: Evidence, view: View, rows: Ints) -> Floats:
    """How much more each path is like the liked ones than the disliked ones; 1 for one twin."""
    if not (view.liked or view.disliked):
        return np.zeros(len(rows))
    paths, labels = evidence.paths, evidence.label_sets

    def likeness(example: tuple[Step, ...]) -> Floats:
        predicates = _jaccard(evidence, labels, {step.predicate for step in example})
        entities = _jaccard(evidence, paths.inner, {step.start for step in example[1:]})
        return 0.7 * predicates + 0.3 * entities

    total = np.zeros(len(paths)) + sum(map(likeness, view.liked))
    return (total - sum(map(likeness, view.disliked)))[rows]


def paths_by_predicate(evidence: Evidence) -> dict[str, int]:
    """The number of found paths that use each predicate."""
    labels = evidence.label_sets
    counts = np.bincount(labels[labels != PAD])
    return {evidence.iris[p]: int(counts[p]) for p in np.flatnonzero(counts)}


def entities_by_type(evidence: Evidence) -> dict[str, int]:
    """The number of inner entities of each main type; "" counts those without one."""
    inner = np.flatnonzero(np.bincount(evidence.paths.inner.ravel() + 1)[1:])
    return Counter(evidence.kinds.get(evidence.iris[entity], "") for entity in inner)


def facts_by_graph(evidence: Evidence) -> dict[str, int]:
    """In a union, the number of facts on the paths that each graph holds."""
    origins = evidence.paths.origins.values()
    return Counter(graph for held in origins for graph in {origin.graph for origin in held})


def _of_types(evidence: Evidence, types: frozenset[str]) -> list[str]:
    """A class that is nobody's main type would hide nothing, so it stands for all who have it."""
    lesser = set(types).difference(evidence.kinds.values())
    return [
        iri
        for iri in evidence.iris
        if evidence.kinds.get(iri, "") in types or lesser.intersection(evidence.types.get(iri, ()))
    ]


def _marks(evidence: Evidence, iris: Iterable[str]) -> Mask:
    marks = np.zeros(len(evidence.paths.terms) + 1, dtype=np.bool_)
    marks[evidence.paths.terms.numbers(iris)] = True
    return marks


def _jaccard(evidence: Evidence, sets: Ints, example: set[str]) -> Floats:
    shared = row_counts(_marks(evidence, example)[sets])
    union = row_counts(sets != PAD) + len(example) - shared
    return np.where(union > 0, shared / np.maximum(union, 1), 1.0)
