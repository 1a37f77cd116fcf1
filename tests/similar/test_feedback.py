import json

import pytest

import recap
from tests.support import cli

X = "http://x.example/"


@pytest.fixture
def couples(tmp_path):
    """Twelve couples in two trades. Those with lower numbers are better known."""
    lines = []
    for n in range(12):
        lines += [(f"a{n}", "spouse", f"b{n}"), (f"a{n}", "trade", ("smith", "poet")[n % 2])]
        lines += [(f"fan{n}_{m}", "admires", f"b{n}") for m in range(12 - n)]
    file = tmp_path / "couples.nt"
    file.write_text("".join(f"<{X}{s}> <{X}{p}> <{X}{o}> .\n" for s, p, o in lines))
    return file


def numbers(answer):
    return [int(pair.entities[0].removeprefix(X + "a")) for pair in answer.pairs]


def test_pairs_like_a_liked_one_move_up_and_like_a_disliked_one_down(couples, serve):
    for name in (couples, serve(couples)):
        with recap.open_graph(name) as graph:
            example, judged = (X + "a0", X + "b0"), [(X + "b9", X + "a9")]
            assert numbers(graph.similar(*example, k=1, top=4)) == [1, 2, 3, 4]
            assert numbers(graph.similar(*example, k=1, top=4, liked=judged)) == [9, 1, 3, 5]
            assert numbers(graph.similar(*example, k=1, top=4, disliked=judged)) == [2, 4, 6, 8]


def test_the_command_takes_feedback_and_says_so(couples):
    done = cli.recap(
        "similar", "a0", "b0", "--like", "a9", "b9", "--graph", couples, "--format", "json"
    )
    data = json.loads(done.stdout)
    assert data["pairs"][0]["entities"] == [X + "a9", X + "b9"]
    assert data["conditions"] == "More like a9 and b9."
    with recap.open_graph(couples) as graph, pytest.raises(recap.UsageError, match="two names"):
        graph.similar("a0", "b0", liked=["a9", "b9"])
