"""RECAP shows how entities of a knowledge graph are related.

In every example, `graph` is the demo graph, opened as here.

Example:
    >>> import recap
    >>> with recap.open_graph("demo") as graph:
    ...     answer = graph.explain("Fritz Lang", "Thea von Harbou")
    >>> "married" in answer.sentences[0]
    True
"""

from recap.api.cases import ask_again, open_case
from recap.api.checking import check
from recap.api.graph import Graph, open_graph
from recap.api.keeping import load, save
from recap.api.reports import report
from recap.case.case import Case
from recap.compare.comparison import Comparison
from recap.e4s.relatedness import RelatedPredicates
from recap.errors import (
    AmbiguousEntityError,
    ConfigError,
    EndpointError,
    EntityError,
    FileError,
    RecapError,
    StoppedError,
    UnknownEntityError,
    UsageError,
)
from recap.explanation.explanation import Explanation
from recap.explanation.pairs import PairResult
from recap.info.answer import Info
from recap.model.answer import Answer, Cause
from recap.model.checkup import Checkup
from recap.model.entities import Matches, Neighbourhood
from recap.model.paths import Path, Paths
from recap.notable.answer import Notable
from recap.run import Progress
from recap.score.answer import Score
from recap.screening.answer import Hit, Screening
from recap.similar.answer import Similar
from recap.weighted.answers import Nearest, Routes

__all__ = [
    "AmbiguousEntityError",
    "Answer",
    "Case",
    "Cause",
    "Checkup",
    "Comparison",
    "ConfigError",
    "EndpointError",
    "EntityError",
    "Explanation",
    "FileError",
    "Graph",
    "Hit",
    "Info",
    "Matches",
    "Nearest",
    "Neighbourhood",
    "Notable",
    "PairResult",
    "Path",
    "Paths",
    "Progress",
    "RecapError",
    "RelatedPredicates",
    "Routes",
    "Score",
    "Screening",
    "Similar",
    "StoppedError",
    "UnknownEntityError",
    "UsageError",
    "ask_again",
    "check",
    "load",
    "open_case",
    "open_graph",
    "report",
    "save",
]
