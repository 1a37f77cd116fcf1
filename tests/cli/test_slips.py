"""What people type by mistake. These run in the test's own process, which is much quicker."""

import json
import sys
from pathlib import Path

import pytest

from recap.cli.main import main
from tests.support.graphs import parse_edges, write_graph

PAIR = "Fritz Lang", "Vienna"
QUERY = "SELECT ?source ?target {\n  ?source ds:spouse ?target\n}"


@pytest.fixture
def recap(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["recap", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capfd.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["explian", *PAIR], "Did you mean 'explain'?"),
        (PAIR, "Use one of: gui, search"),
        (["near", "Fritz", "Lang"], "in quotes"),
        (["explain", "Fritz", "Lang", "Vienna"], "in quotes"),
        (["similar", "Fritz", "Lang", "Vienna"], "in quotes"),
        (["search", "a", "--config", "~$c.toml"], "Check --config"),
        (["explain", "--pairs", "~$pairs.xlsx"], "Check the name"),
        (["similar", "--query", "~$q.rq"], "--query takes a file"),
        (["search", "a", "-o", "a" * 300 + ".txt"], "Cannot write"),
    ],
)
def test_a_slip_gets_a_remedy(recap, arguments, remedy):
    status, out, said = recap(*arguments)
    assert (status, out) == (2, "")
    assert remedy in said


@pytest.mark.parametrize(
    ("arguments", "file"),
    [
        (["near", "a", "--config", "c.toml"], "g.ttl"),
        (["near", "a", "--config", "c.toml"], "c.toml"),
        (["near", "a", "--config", "c.toml", "--graph", "mine"], "schema.ttl"),
        (["explain", *PAIR, "--algorithm", "e4s", "--ontology", "schema.ttl"], "schema.ttl"),
        (["similar", "--query", "q.rq"], "q.rq"),
        (["notable", "Fritz Lang", "--context", "q.rq"], "q.rq"),
        (["show", "q.rq"], "q.rq"),
    ],
)
def test_an_answer_never_replaces_a_file_that_was_read(recap, arguments, file):
    for name in ("g.ttl", "schema.ttl"):
        write_graph(Path(name), parse_edges("a p b"))
    Path("q.rq").write_text(QUERY)
    Path("c.toml").write_text(
        "graph = 'mine'\nprofiles.mine = { files = ['g.ttl'], ontology = 'schema.ttl' }"
    )
    before = Path(file).read_bytes()
    status, _, said = recap(*arguments, "--format", "text", "-o", file)
    assert (status, Path(file).read_bytes()) == (2, before)
    assert "Choose another name for -o" in said


def test_usual_spellings_of_a_call_are_understood(recap):
    assert recap("help", "near")[1].startswith("Usage: recap near")
    assert json.loads(recap("paths", *PAIR, "--format", "JSON", "-o", "-")[1])["paths"]
    assert recap("paths", *PAIR, "--format", "ttl", "-o", "~paths")[0] == 0
    assert Path("~paths").read_text(encoding="utf-8").startswith("# ")


def test_a_query_file_may_be_utf16_and_its_errors_have_its_own_line_numbers(recap):
    Path("q.rq").write_text(QUERY, encoding="utf-16")
    assert "Thea von Harbou and Fritz Lang" in recap("similar", "--query", "q.rq")[1]
    Path("q.rq").write_text(QUERY.replace("?target\n", "?target ?more ?less\n"))
    assert "error at 2:" in recap("similar", "--query", "q.rq")[2]


def test_routes_never_claim_to_avoid_an_end(recap):
    write_graph(Path("g.ttl"), parse_edges("a p b"))
    status, out, _ = recap("routes", "a", "b", "--graph", "g.ttl", "--avoid", "b", "--top", 10**30)
    assert status == 0
    assert "The only route." in out


def test_an_unknown_name_may_be_on_a_skipped_line(recap):
    file = write_graph(Path("g.nt"), parse_edges("a p b, b p c, c p d, d p e"))
    file.write_text(file.read_text() + "<urn:a> <urn:p> <urn:x:Ada Lovelace> .\n")
    status, _, said = recap("near", "Ada Lovelace", "--graph", file)
    assert status == 2
    assert "Skipped 1 of" in said
