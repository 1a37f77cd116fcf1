import shutil
from pathlib import Path

import pytest

import recap

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture(scope="module")
def demo():
    with recap.open_graph("demo", cache=False) as graph:
        yield graph


@pytest.fixture
def terms(tmp_path):
    """A table of dated facts that a test may change."""
    return Path(shutil.copy(EXAMPLES / "terms.csv", tmp_path))


@pytest.fixture
def case(terms):
    """Ana and Ben through Lake Ltd and the Rowing Club, and what Cy paid Ben."""
    made = recap.Case("The lake")
    with recap.open_graph(terms) as graph:
        made.add(graph.explain("Ana Berg", "Ben Cole", k=2))
        made.add(graph.paths("Cy Dunn", "Ben Cole", 1, labels=True))
    return made
