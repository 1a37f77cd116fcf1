"""An explanation inside saved work: what was found, from which the rest follows."""

from dataclasses import replace
from typing import Any, Literal

import msgspec
import numpy as np

from recap.config import Reference
from recap.explanation.evidence import Evidence, Unread
from recap.explanation.explanation import Explanation
from recap.explanation.selection import Basis
from recap.explanation.view import View
from recap.export.reports.score import ScoreReport
from recap.export.stored_paths import StoredPaths
from recap.model.arrays import Floats, distinct
from recap.model.glossary import Glossary
from recap.model.ledger import StoredLedger
from recap.model.paths import Path, Step
from recap.model.schema_patterns import SchemaPattern
from recap.ranking.pfitf import edge_scores_among
from recap.score.answer import Score
from recap.vocabulary import BUILT_IN
from recap.wording.kinds import main_types, sorts_of


class _StoredBasis(msgspec.Struct):
    rows: list[int]
    edge_scores: list[float] | None
    degrees: dict[str, int]

    @classmethod
    def of(cls, basis: Basis) -> "_StoredBasis":
        return cls(basis.rows.tolist(), _stored_scores(basis.evidence), basis.evidence.degrees)

    def within(self, evidence: Evidence) -> Basis:
        rows = distinct(np.array(self.rows, dtype=np.int64))
        if len(rows) and not 0 <= rows[0] <= rows[-1] < len(evidence.paths):
            raise ValueError("a filter keeps a path that is not there")
        kept = evidence.among(rows)
        scores = _restored_scores(self.edge_scores, kept.edge_scores)
        return Basis(replace(kept, edge_scores=scores, degrees=self.degrees), rows)


class _StoredScore(msgspec.Struct):
    fields: dict[str, Any]
    ledger: StoredLedger

    @classmethod
    def of(cls, score: Score) -> "_StoredScore":
        fields = ScoreReport(score).stored()
        del fields["ledger"]
        fields.pop("completeness", None)  # `estimate` tells that it was cut.
        return cls(fields, score.ledger.stored())

    def score(self) -> Score:
        score = msgspec.convert(self.fields, Score)
        score.ledger.restore(self.ledger)
        return score


class _Stored(msgspec.Struct):
    entities: tuple[str, ...]
    k: int
    paths: StoredPaths
    reference: Reference
    edge_scores: list[float] | None
    """Only for the graph reference; the others follow from the paths."""
    degrees: dict[str, int]
    types: dict[str, tuple[str, ...]]
    view: View
    cheapest_route: tuple[Step, ...] = ()
    algorithm: str = "e4d"
    seeds: tuple[str, ...] = ()
    glossary: Glossary | None = None
    together: list[Literal[-1, 0, 1]] | None = None
    details: bool | None = None
    basis: _StoredBasis | None = None
    relatedness: _StoredScore | None = None
    unread: Unread | None = None
    schema_patterns: tuple[SchemaPattern, ...] = ()


def stored(answer: Explanation) -> Any:
    evidence, route = answer.evidence, answer.cheapest_route
    return _Stored(
        evidence.entities,
        evidence.k,
        StoredPaths.of(evidence.paths),
        evidence.reference,
        _stored_scores(evidence),
        evidence.degrees,
        evidence.types,
        answer.view,
        route.steps if route else (),
        answer.algorithm,
        answer.seeds,
        answer.glossary,
        None if evidence.together is None else evidence.together.tolist(),
        evidence.details,
        _StoredBasis.of(answer.basis) if answer.basis else None,
        _StoredScore.of(answer.relatedness) if answer.relatedness else None,
        evidence.unread,
        answer.schema_patterns,
    )


def restored(fields: Any) -> Explanation:
    saved = msgspec.convert(fields, _Stored)
    paths = saved.paths.paths()
    scores = _restored_scores(saved.edge_scores, edge_scores_among(paths))
    details = saved.details
    if details is None:  # Version 0.1.0 read the degrees of the ends only with details.
        details = saved.degrees.keys() >= set(saved.entities)
    glossary = saved.glossary or Glossary(
        kinds=main_types(saved.types), sorts=sorts_of(saved.types, BUILT_IN)
    )
    evidence = Evidence(
        saved.entities,
        saved.k,
        paths,
        scores,
        saved.reference,
        saved.degrees,
        saved.types,
        glossary,
        together=np.array(saved.together).reshape(len(paths)) if saved.together else None,
        details=details,
        unread=saved.unread,
    )
    route = Path(saved.cheapest_route) if saved.cheapest_route else None
    basis = saved.basis.within(evidence) if saved.basis else None
    answer = Explanation.of(evidence, saved.view, route, basis)
    score = saved.relatedness.score() if saved.relatedness else None
    return replace(
        answer,
        algorithm=saved.algorithm,
        seeds=saved.seeds,
        schema_patterns=saved.schema_patterns,
        relatedness=score,
    )


def _stored_scores(evidence: Evidence) -> list[float] | None:
    return evidence.edge_scores.tolist() if evidence.reference == "graph" else None


def _restored_scores(stored: list[float] | None, among_paths: Floats) -> Floats:
    return among_paths if stored is None else np.array(stored).reshape(among_paths.shape)
