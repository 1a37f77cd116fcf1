import pyoxigraph
import pytest

import recap
from recap.export.path_forms import path_query
from recap.export.writing import FORMATS, rendered, write_atomically

PAIR = "Fritz Lang", "Thea von Harbou"


@pytest.fixture(scope="module")
def answer():
    return recap.open_graph("demo", cache=False).explain(*PAIR, details=True)


def text_of(answer, form):
    return b"".join(rendered(answer, form)).decode()


@pytest.mark.parametrize("form", sorted(set(FORMATS) - {"png", "xlsx"}))
def test_every_format_says_when_the_answer_is_partial(form):
    cut = recap.open_graph("demo").explain(*PAIR, max_paths=4)
    assert ("partial" if form == "svg" else "limit of 4 paths") in text_of(cut, form)


def test_the_query_behind_a_path_finds_that_path(answer, demo_file):
    store = pyoxigraph.Store()
    store.load(path=demo_file)
    for path in answer.refine(strategy="all").paths:
        found = {tuple(node.value for node in row) for row in store.query(path_query(path))}
        assert path.nodes[1:-1] in found


def test_a_picture_too_large_to_draw_says_so():
    large = recap.open_graph("demo").explain(*PAIR, k=5, strategy="all")
    assert "Too large to draw" in text_of(large, "svg")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield b"new"
        raise OSError(28, "No space left on device")

    target = tmp_path / "out" / "work.recap"
    target.parent.mkdir()
    target.write_text("old")
    with pytest.raises(recap.FileError, match="No space left"):
        write_atomically(target, pieces())
    assert [file.read_text() for file in target.parent.iterdir()] == ["old"]
