import json
import random

import networkx as nx
import pytest

import recap
from recap.export import writing
from tests.wording.support import EX, opened

A, B = EX + "A", EX + "B"
CAREERS = """
:A a dbo:Person ; dbo:spouse :B ; dbo:recordLabel :l1, :l2 ; dbo:genre :g ; :knows :x .
:B a dbo:Person ; dbp:spouse :A ; dbp:label :l1, :l2 ; dbo:genre :g .
:x :knows :y . :y :knows :B .
:l1 a dbo:RecordLabel . :l2 a dbo:RecordLabel .
:f1 dbp:starring :A ; dbo:producer :A, :B . :f5 a dbo:Film ; dbo:producer :A, :B .
""" + "".join(f":f{n} a dbo:Film ; dbo:starring :A, :B ." for n in range(1, 5))


@pytest.fixture
def answer(tmp_path):
    with opened(tmp_path, CAREERS) as graph:
        return graph.explain(A, B)


def test_paths_are_grouped_by_classes_and_related_predicates(answer):
    assert answer.summary.text == (
        "They are linked directly, and through 4 films that both starred in, 2 record labels "
        "that both recorded for, 1 other film that both produced, 1 shared genre, "
        "and 1 longer path."
    )
    assert [(group.count, group.paths) for group in answer.summary.groups[:2]] == [(1, 2), (4, 9)]


def test_it_is_in_every_report_and_in_saved_work(answer, tmp_path):
    text = answer.summary.text
    written = {kind: b"".join(writing.rendered(answer, kind)) for kind in ("text", "html", "json")}
    assert text.encode() in written["text"] and text.encode() in written["html"]
    summary = json.loads(written["json"])["summary"]
    assert (summary["text"], summary["exact"]) == (text, True)
    assert summary["groups"][2]["entities"] == [EX + "l1", EX + "l2"]
    recap.save(answer.refine(group=2), tmp_path / "work.recap")
    again = recap.load(tmp_path / "work.recap")
    assert again.summary == answer.summary
    assert again.sentences == [f"A and B both recorded for l{n}." for n in (1, 2)]


def test_a_group_that_is_not_there_is_refused(answer):
    with pytest.raises(recap.UsageError, match="the summary has 6 groups"):
        answer.refine(group=6)


def test_the_counts_of_a_cut_search_are_lower_bounds(tmp_path):
    with opened(tmp_path, CAREERS) as graph:
        summary = graph.explain(A, B, max_paths=8).summary
    assert not summary.exact
    assert all(group.text.startswith("at least ") for group in summary.groups)


@pytest.mark.parametrize("seed", range(20))
def test_the_groups_part_the_paths_and_their_counts_are_exact(tmp_path, seed):
    rng = random.Random(seed)
    names = ["A", "B", "C", *(f"n{number}" for number in range(9))]
    facts = {(*rng.sample(names, 2), rng.choice(["likes", "owns"])) for _ in range(15 + seed * 2)}
    turtle = "".join(f":{s} :{p} :{o} ." for s, o, p in facts)
    turtle += "".join(f":{name} a :{rng.choice(['Cat', 'Dog'])} ." for name in names)
    with opened(tmp_path, turtle) as graph:
        answers = [graph.explain(A, B, k=4), graph.explain(A, B, EX + "C")]
    for answer in answers:
        groups = answer.summary.groups
        parts = [answer.refine(group=n, strategy="list").paths for n in range(len(groups))]
        assert [len(part) for part in parts] == [group.paths for group in groups]
        assert len({path.steps for part in parts for path in part}) == answer.found
        assert sum(group.paths for group in groups) == answer.found

    whole = nx.MultiGraph([(s, o) for s, o, _ in facts])
    whole.add_nodes_from("AB")
    middles = [group for group in answers[0].summary.groups if group.length == 2]
    assert sum(group.count for group in middles) == len(set(whole["A"]) & set(whole["B"]))
    for group in (group for group in middles if group.roles):
        for end, (predicate, inverse) in zip("AB", group.roles, strict=True):
            for entity in group.entities:
                ends = (end, entity.removeprefix(EX))
                assert (*ends[:: -1 if inverse else 1], predicate.removeprefix(EX)) in facts
