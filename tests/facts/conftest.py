import pytest

from tests.facts.support import BOARD, opened


@pytest.fixture
def board(tmp_path):
    with opened(tmp_path, BOARD) as graph:
        yield graph
