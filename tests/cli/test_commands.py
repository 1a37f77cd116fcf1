import subprocess
import sys

import pytest

from tests.support.cli import recap, recap_json
from tests.support.graphs import parse_edges, write_graph

PAIR = "Fritz Lang", "Thea von Harbou"
COMMON = {"complete", "warnings", "labels"}


def test_explain_reads_well_on_demo():
    done = recap("explain", *PAIR)
    assert (done.returncode, done.stderr) == (0, "")
    assert "was married to" in done.stdout
    assert "http" not in done.stdout


def test_explain_on_the_dbpedia_file_and_on_virtuoso(dbpedia_file, virtuoso):
    local, remote = (recap("explain", *PAIR, "--graph", g) for g in (dbpedia_file, virtuoso))
    assert (local.returncode, remote.returncode) == (0, 0)
    for done in (local, remote):
        assert "M (1931 film) was directed and written by Fritz Lang" in done.stdout


def test_json_has_the_promised_keys():
    explained = recap_json("explain", *PAIR, "-k", 2, "--top", 2)
    keys = {"entities", "found", "paths", "patterns", "nodes", "edges", "sentences"}
    assert COMMON | keys <= explained.keys()
    assert len(explained["paths"]) == len(explained["sentences"]) == 2
    assert {iri for edge in explained["edges"] for iri in edge} <= explained["labels"].keys()
    paths = recap_json("--graph", "demo", "paths", *PAIR, "-k", 2)
    assert len(paths["paths"]) == explained["found"]
    assert all(paths["entities"][0] in path["edges"][0] for path in paths["paths"])
    assert recap_json("search", "fritz la")["matches"][0]["entity"] == paths["entities"][0]


def test_no_path_is_a_whole_answer_and_a_cut_search_is_not():
    none = recap("paths", "Thea von Harbou", "Alan Turing")
    assert none.returncode == 0
    assert "No path of at most 3 links" in none.stdout
    cut = recap("explain", *PAIR, "--max-paths", 3)
    assert cut.returncode == 3
    assert "married" in cut.stdout
    assert "limit of 3 paths" in cut.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "Fritz Lnag", "UFA"], "Fritz"),
        (["explain", "Metropolis", "UFA"], "Metropolis"),
        (["explain", "Fritz Lang"], "from 2 to 10"),
        (["paths", "Fritz Lang", "demo:Fritz_Lang"], "named twice"),
        (["paths", *PAIR, "-k", 7], "1<=x<=6"),
        (["paths", *PAIR, "--graph", "dbpeda"], "Did you mean the profile 'dbpedia'"),
        (["paths", *PAIR, "--graph", "broken.ttl"], "line 2"),
        (["paths", *PAIR, "--config", "wrong.toml"], "Did you mean 'search.max_paths'"),
        (["paths", *PAIR, "--lang", "e n"], "language tag"),
        (["paths", *PAIR, "-o", "out.xyz"], "Cannot tell a format"),
        (["paths", *PAIR, "-o", "nowhere/out.json"], "folder that exists"),
        (["paths", "a", "b", "--graph", "g.ttl", "-o", "g.ttl"], "is the graph itself"),
    ],
)
def test_a_bad_call_gets_status_2_and_a_message(arguments, message, tmp_path):
    (tmp_path / "broken.ttl").write_text("@prefix : <http://example.org/> .\n:a :b :c :d .\n")
    (tmp_path / "wrong.toml").write_text("[search]\nmaxpaths = 5\n")
    write_graph(tmp_path / "g.ttl", parse_edges("a p b"))
    done = recap(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_saved_work_is_shown_without_its_source(tmp_path):
    file = write_graph(tmp_path / "g.nt", parse_edges("M director a, M writer b"))
    assert recap("explain", "a", "b", "--graph", file, "-o", tmp_path / "w.recap").stdout == ""
    file.unlink()
    assert (
        "The director of M is a, and the writer of M is b."
        in recap("show", tmp_path / "w.recap").stdout
    )


def test_png(qt, tmp_path):
    assert recap("explain", *PAIR, "-o", tmp_path / "a.PNG").returncode == 0
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


def test_the_command_works_where_qt_cannot_load(tmp_path):
    script = "import sys; sys.modules['PySide6'] = None; from recap.cli.main import main; main()"

    def without_qt(*arguments):
        command = [sys.executable, "-c", script, *arguments]
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)

    assert without_qt("explain", *PAIR, "-o", "report.html").returncode == 0
    assert "Write an .svg file instead" in without_qt("explain", *PAIR, "-o", "a.png").stderr
