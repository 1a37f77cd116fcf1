import csv
import json
import re
import subprocess
import sys
import threading

import pytest

import recap
from tests.support.cli import recap as run
from tests.support.servers import free_port

GOOD = [
    ("Fritz Lang", "Thea von Harbou"),
    ("Marie Curie", "Pierre Curie"),
    ("Fritz Lang", "Marie Curie"),
]
LIST = """source,target
Fritz Lang,Thea von Harbou
Metropolis,Fritz Lang

=1+1,Vienna
Vienna
vienna,Vienna
Marie Curie,Pierre Curie
"""


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def test_bad_rows_are_reported_and_the_run_goes_on(write):
    done = run("explain", "--pairs", write(LIST), "--format", "json")
    rows = objects(done.stdout)
    assert done.returncode == 3
    assert {row["row"]: row["status"] for row in rows} == {2: "complete", 8: "complete"} | (
        dict.fromkeys([3, 5, 6, 7], "invalid")
    )
    assert all(f"Row {number}: " in done.stderr for number in (3, 5, 6, 7))
    assert len(rows[1]["candidates"]) == 2
    single = json.loads(run("explain", *GOOD[0], "--format", "json").stdout)
    assert single.items() <= rows[0].items()


@pytest.mark.parametrize(
    ("text", "more", "status", "said"),
    [
        ("Fritz Lang,Vienna", [], 0, "1 pair: 1 complete"),
        ("Fritz Lang,Nobody", [], 2, "Row 1: No entity"),
        (LIST, ["--ignore", "nonesuch"], 2, "Error: No predicate"),
        (LIST, ["--format", "svg"], 2, "cannot be written as svg"),
        (LIST, ["--resume"], 2, "-o"),
    ],
    ids=range(5),
)
def test_exit_status(write, text, more, status, said):
    done = run("explain", "--pairs", write(text), *more)
    assert (done.returncode, said in done.stderr) == (status, True), done.stderr


def test_csv_is_for_spreadsheets(demo, write, tmp_path):
    demo.export_pairs(write(LIST + "Kurt Gödel,Vienna"), tmp_path / "out.csv", top=2)
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["rank"] for row in rows if row["row"] == "2"] == ["1", "2"]
    assert {"'=1+1", "Kurt Gödel"} <= {row["source"] for row in rows}


def test_results_are_written_as_they_come(demo, tmp_path):
    out, lines = tmp_path / "out.jsonl", []
    demo.export_pairs(GOOD, out, on_result=lambda _: lines.append(out.read_text().count("\n")))
    assert lines == [1, 2, 3]


@pytest.mark.parametrize("name", ["out.jsonl", "out.csv"])
def test_resuming_after_a_cut_anywhere(demo, tmp_path, name):
    out, ends = tmp_path / name, []
    demo.export_pairs(GOOD, out, k=2, on_result=lambda _: ends.append(out.stat().st_size))
    whole = out.read_bytes()
    breaks = [place for place, byte in enumerate(whole) if byte == 10]
    for cut in sorted({0, 2, *(place + step for place in breaks for step in (0, 1, 4))}):
        out.write_bytes(whole[:cut])
        asked = []
        demo.export_pairs(GOOD, out, k=2, resume=True, on_result=asked.append)
        assert out.read_bytes() == whole
        assert len(asked) == sum(end > cut for end in ends)


@pytest.mark.parametrize("name", ["out.jsonl", "out.csv"])
def test_resuming_redoes_partial_and_corrected_rows(demo, tmp_path, name):
    out, fresh, asked = tmp_path / name, tmp_path / f"fresh-{name}", []
    first = [("=x", "Vienna"), GOOD[0], ("Marie Curei", GOOD[1][1]), GOOD[2]]
    statuses = demo.export_pairs(first, out, k=2, max_paths=2)
    assert list(statuses.values()) == ["invalid", "partial", "invalid", "complete"]
    demo.export_pairs(GOOD, out, k=2, resume=True, on_result=asked.append)
    demo.export_pairs(GOOD, fresh, k=2)
    assert [result.pair.row for result in asked] == [1, 2]
    assert out.read_bytes() == fresh.read_bytes()


def test_earlier_results_are_never_destroyed(demo, write, tmp_path):
    out = tmp_path / "out.jsonl"
    demo.export_pairs(GOOD, out, max_paths=2)
    before = out.read_bytes()
    cancelled = threading.Event()
    cancelled.set()
    demo.export_pairs(GOOD, out, resume=True, cancel=cancelled)
    for pairs, choices, why in [
        (GOOD[:1], {"resume": True}, "not a pair of this list"),
        (GOOD, {"resume": True, "k": 2}, "asked with k=3"),
        (GOOD, {"resume": True, "format": "csv"}, "left as it is"),
        (GOOD, {"strategy": "nonesuch"}, "nonesuch"),
        (out, {}, "the pair list itself"),
    ]:
        with pytest.raises(recap.UsageError, match=why):
            demo.export_pairs(pairs, out, **choices)
    assert out.read_bytes() == before
    demo.export_pairs(GOOD[:1], out)
    assert (tmp_path / "out.1.jsonl").read_bytes() == before
    with pytest.raises(recap.FileError):
        demo.export_pairs(GOOD, write("my notes", "notes.json"), resume=True)
    assert (tmp_path / "notes.json").read_text() == "my notes"


def test_a_dead_endpoint_ends_the_run_and_a_live_one_resumes_it(write, tmp_path, demo_endpoint):
    many, out = write("source,target\n" + "Fritz Lang,Vienna\n" * 3), tmp_path / "out.jsonl"
    dead = f"http://127.0.0.1:{free_port()}/sparql"
    done = run("explain", "--pairs", many, "-o", out, "--graph", dead)
    assert done.returncode == 1
    assert [row["status"] for row in objects(out.read_text())] == ["failed", "skipped", "skipped"]
    done = run("explain", "--pairs", many, "-o", out, "--graph", demo_endpoint, "--resume")
    assert done.returncode == 0
    assert [row["status"] for row in objects(out.read_text())] == ["complete"] * 3


def test_the_timeout_is_for_the_whole_list(demo):
    results = list(demo.explain_pairs(GOOD * 3000, timeout=0.2))
    assert len(results) == 9000
    assert results[-1].status == "skipped"
    assert "time budget" in str(results[-1].error)


def test_progress_counts_pairs(demo):
    seen = []
    list(demo.explain_pairs(GOOD, on_progress=seen.append))
    assert {(p.done, p.total) for p in seen} == {(0, 3), (1, 3), (2, 3)}


def test_only_the_same_graph_is_resumed(tmp_path):
    out, pairs = tmp_path / "out.csv", [("Ada", "Cy")]

    def resume(name, text, **options):
        (tmp_path / name).write_text("source,type,target\nAda,knows,Ben\n" + text)
        with recap.open_graph(tmp_path / name, **options) as graph:
            return graph.export_pairs(pairs, out, resume=True)

    assert resume("a.csv", "Ben,knows,Cy\n") == resume("moved.csv", "Ben,knows,Cy\n")
    before = out.read_bytes()
    for text, options in [("Ben,pays,Cy\n", {}), ("Ben,knows,Cy\n", {"lang": "de"})]:
        with pytest.raises(recap.UsageError, match="another graph"):
            resume("a.csv", text, **options)
    assert out.read_bytes() == before
    out.write_bytes(re.sub(rb" graph=\w+", b"", before))
    assert out.read_bytes() != before and resume("a.csv", "Ben,pays,Cy\n") == {1: "complete"}


def test_a_killed_run_is_resumed(demo, write, tmp_path):
    pairs = write("source,target\n" + "".join(f"{a},{b}\n" for a, b in GOOD))
    out, whole = tmp_path / "out.jsonl", tmp_path / "whole.jsonl"
    code = (
        "import os, recap\n"
        f"recap.open_graph(cache=False).export_pairs({str(pairs)!r}, {str(out)!r}, k=2, "
        "on_result=lambda _: os.kill(os.getpid(), 9))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode
    asked = []
    demo.export_pairs(pairs, out, k=2, resume=True, on_result=asked.append)
    demo.export_pairs(pairs, whole, k=2)
    assert len(asked) == 2 and out.read_bytes() == whole.read_bytes()
