"""RECAP shows how entities of a knowledge graph are related.

with recap.open_graph("demo") as graph:
    print(graph.explain("Fritz Lang", "Thea von Harbou").sentences)
"""

from recap.api.graph import Graph, open_graph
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
from recap.model.paths import Path, Paths
from recap.run import Progress

__all__ = [
    "AmbiguousEntityError",
    "ConfigError",
    "EndpointError",
    "EntityError",
    "Explanation",
    "FileError",
    "Graph",
    "Path",
    "Paths",
    "Progress",
    "RecapError",
    "StoppedError",
    "UnknownEntityError",
    "UsageError",
    "open_graph",
]
