"""For Gephi, yEd and Cytoscape."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from recap.export.multigraph import multigraph_of
from recap.export.report import Report
from recap.model.text import printable


def pieces(report: Report[Any]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    for line in nx.generate_graphml(multigraph_of(report, printable), named_key_ids=False):
        yield line + "\n"
