"""Lists of names: how they are read, and that a name which was not searched never looks clear."""

import csv
import io
import json
from pathlib import Path

import openpyxl
import pytest

import recap
from recap.export.writing import rendered
from tests.support.cli import recap as command
from tests.support.graphs import EX, write_graph
from tests.support.proxy import Request

LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
NAMES = {
    "ada": "Ada Elder",
    "ben": "Ben Young",
    "ngozi": "Okafor, Ngozi",
    "wang": "王小明",
    "sum": "=1+1",
    "code": "007",
    "one": "John Smith",
    "two": "John Smith",
    "lake": "Lake Ltd",
    "farm": "Quiet Farm",
    "uk": "UK",
}


@pytest.fixture
def file(tmp_path):
    staff = [(EX + e, EX + "worksAt", EX + "lake") for e in ("ada", "ben", "wang", "sum", "code")]
    others = [(EX + e, EX + "worksAt", EX + "farm") for e in ("one", "two", "ngozi", "uk")]
    labels = "".join(f'<{EX}{e}> {LABEL} "{name}" .\n' for e, name in NAMES.items())
    return write_graph(tmp_path / "g.nt", staff + others, labels)


@pytest.fixture
def graph(file):
    return recap.open_graph(file)


def written(answer, form):
    return b"".join(rendered(answer, form)).decode().removeprefix("\ufeff")


def statuses(answer):
    rows = csv.DictReader(io.StringIO(written(answer, "csv")))
    return {row["name"] or row["against"]: row["status"] for row in rows}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Ada Elder\nBen Young\n", "Ada Elder|Ben Young"),
        ("Nobody\n\nAda Elder\nOkafor, Ngozi\n", "Nobody|Ada Elder|Okafor, Ngozi"),
        ("Okafor, Ngozi\nDoe, Jane\n", "Okafor, Ngozi|Doe, Jane"),
        ("Name\nAda Elder\nOkafor, Ngozi\nName\n王小明", "Ada Elder|Okafor, Ngozi|王小明"),
        ("No;Country;Client name\n1;UK;Ada Elder\n2;UK;Nobody\n", "Ada Elder|Nobody"),
        ("Exported 3 May\n\nid,Company,Country\n1,Nobody,UK\n2,Nothing,UK", "Nobody|Nothing"),
        ("First name,Last name\nAda,Elder\nBen,Young\n", "Ada Elder|Ben Young"),
        ("17\tAda Elder\n18\tBen Young\n", "Ada Elder|Ben Young"),
        ("Ada Elder,2020\nNobody,2021\n", "Ada Elder|Nobody"),
        ("- Ada Elder\n- Ben Young\n", "Ada Elder|Ben Young"),
        ("Ada Elder\nClients\nBen Young\n", "Ada Elder|Clients|Ben Young"),
        ("| Name |\n|---|\n| Ada Elder |\n", "Ada Elder"),
        ("Name,Account\n,1\nAda Elder,2\n", "|Ada Elder"),
    ],
)
def test_a_list_is_read_as_it_was_meant(graph, tmp_path, content, expected):
    (tmp_path / "list.csv").write_text(content.replace("\n", "\r\n"), encoding="utf-16")
    answer = graph.screen([tmp_path / "list.csv", "Lake Ltd"], "Quiet Farm")
    assert [name.text for name in answer.names[:-1]] == expected.split("|")


def test_a_workbook_is_a_list_too(graph, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover"])
    book.active.append(["Exported on 3 May"])
    for row in [["Watch list"], [], ["ada elder"], ["王小明"]]:
        (book["Names"] if "Names" in book else book.create_sheet("Names")).append(row)
    book.save(tmp_path / "list.xlsx")
    answer = graph.screen("Lake Ltd", f"@{tmp_path / 'list.xlsx'}")
    assert [(name.row, name.entity) for name in answer.against] == [
        (3, EX + "ada"),
        (4, EX + "wang"),
    ]


@pytest.mark.parametrize("content", [b"", b"Name\n", b"PK\x03\x04oops", b"a\x00b\x01\x02\x00c"])
def test_a_bad_list_gets_a_clear_error(graph, tmp_path, content):
    (tmp_path / "list.csv").write_bytes(content)
    with pytest.raises(recap.FileError, match=r"list\.csv"):
        graph.screen(tmp_path / "list.csv", "Lake Ltd")


@pytest.mark.parametrize("remote", [False, True])
def test_each_name_has_its_own_outcome(file, serve, remote):
    graph = recap.open_graph(serve(file) if remote else file)
    answer = graph.screen(
        ["ada elder", "Ada Eldr", "John Smith", "Quiet Farm"], ["Ben Young", "X y"]
    )
    assert not answer.complete and answer.finished
    assert statuses(answer) == {
        "Ada Elder": "hit",
        "Ada Eldr": "not-found",
        "John Smith": "ambiguous",
        "X y": "not-found",
        "Quiet Farm": "no-hit",
    }
    hits = json.loads(written(answer, "json"))["hits"]
    assert [hit["score"] is None for hit in hits] == [False, True, True, True]
    assert sorted(hits[2]["candidates"]) == [EX + "one", EX + "two"]
    assert "but 1 name of the other list could not be searched" in written(answer, "text")
    assert graph.screen("John Smith", "Quiet Farm", meaning={"John Smith": EX + "two"}).pairs == [
        (EX + "two", EX + "farm")
    ]


def test_a_side_with_no_known_name_is_an_error(graph):
    with pytest.raises(recap.AmbiguousEntityError):
        graph.screen("John Smith", "Ada Elder")
    with pytest.raises(recap.EntityError, match="None of these 2 names"):
        graph.screen("Ada Elder", ["Qq", "Zz"])
    with pytest.raises(recap.UsageError, match="has the type 'Lake Ltd'"):
        graph.screen("Ada Elder", type="Lake Ltd")


def test_a_cut_search_clears_nobody(graph):
    answer = graph.screen(["Ada Elder", "Quiet Farm"], ["Ben Young", "王小明"], max_paths=1)
    assert (len(answer), answer.clear) == (1, ())
    assert statuses(answer)["Quiet Farm"] == "unfinished"
    assert "no hit" not in written(answer, "text").lower()


def test_whichever_request_fails_no_name_with_a_hit_is_cleared(file, serve, proxy):
    url, names = serve(file), ["Ada Elder", "Quiet Farm"]
    seen = []
    whole = proxy(url, lambda request: seen.append(request.query) or Request.forwarded(request))
    assert len(recap.open_graph(whole.url, cache=False).screen(names, "Ben Young", k=2)) == 1
    outcomes = set()
    for spoilt in set(seen):

        def answer(request, spoilt=spoilt):
            return (403, {}, b"No") if request.query == spoilt else request.forwarded()

        try:
            found = recap.open_graph(proxy(url, answer).url, cache=False).screen(
                names, "Ben Young", k=2
            )
        except recap.EndpointError:
            outcomes.add("error")
        else:
            outcomes.add(found.to_records()[0]["status"])
            assert EX + "ada" not in [name.entity for name in found.clear]
    assert outcomes == {"error", "hit", "unfinished"}


def test_lists_that_fit_one_batch_take_no_more_requests_than_shorter_ones(tmp_path, serve):
    size = 40
    chains = [
        (f"{EX}{one}{n}", EX + "p", f"{EX}{other}{n}")
        for n in range(size)
        for one, other in ("ax", "xy", "yb")
    ]
    url = serve(write_graph(tmp_path / "chains.nt", chains))

    def requests(count):
        seen, sides = [], ([f"{EX}{side}{n}" for n in range(count)] for side in "ab")
        answer = recap.open_graph(url, cache=False).screen(*sides, on_progress=seen.append)
        assert (len(answer), answer.complete) == (count, True)
        return max(progress.requests for progress in seen)

    assert requests(size) <= requests(size // 4) + 3


def test_the_command_takes_every_name_after_against_and_text_stays_text(file, tmp_path):
    (tmp_path / "list.txt").write_text("=1+1\n007\nNobody\n")
    arguments = ["@list.txt", "--against", "Ada Elder", "-k", "2", "王小明", "--graph", file]
    assert command("screen", *arguments, "-o", "hits.xlsx", cwd=tmp_path).returncode == 3
    book = openpyxl.load_workbook(tmp_path / "hits.xlsx")
    rows = [[(cell.value, cell.data_type) for cell in row[1:3]] for row in book["Results"].rows]
    pairs = [[(a, "s"), (b, "s")] for a in ("007", "=1+1") for b in ("Ada Elder", "王小明")]
    assert rows[1:5] == pairs and rows[5][0] == ("Nobody", "s")
    assert [cell.value for cell in book["Intermediaries"][2]][:2] == ["Lake Ltd", 4]
    refused = command("screen", *arguments, "-o", "list.txt", cwd=tmp_path)
    assert refused.returncode == 2 and "Nobody" in (tmp_path / "list.txt").read_text()


def test_its_csv_opens_as_a_graph(graph, tmp_path):
    recap.save(graph.screen(["Ada Elder", "Nobody"], "王小明"), tmp_path / "hits.csv")
    assert len(recap.open_graph(tmp_path / "hits.csv").paths("Ada Elder", "王小明")) == 1


def test_saved_work_reopens_whole(graph, tmp_path):
    answer = graph.screen(["Ada Elder", "John Smith", "007"], ["007", "王小明"], avoid=["UK"])
    recap.save(answer, tmp_path / "work.recap")
    assert written(recap.load(tmp_path / "work.recap"), "json") == written(answer, "json")
    kept = recap.load(Path(__file__).parent.parent / "saved" / "screen-v1.recap")
    assert "married" in kept[0].sentences[0] and kept.unsearched[0].text == "Nobody"
