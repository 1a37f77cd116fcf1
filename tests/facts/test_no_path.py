"""What stands between two entities is named, and only advice that helps is given."""

import random

import pytest

import recap
from recap.model.omissions import Obstacle
from tests.facts.support import BOARD, EX, as_json, opened, written
from tests.wording.support import written as graph_file

TWINS = ":A :bornIn <http://x.example/Q9> . :B :bornIn <https://x.example/Q9> ."
LITERAL = f':A :worksFor "{EX}Lake" . :B :worksFor :Lake .'
SEE_ALSO = ":A :knows :C . :C rdfs:seeAlso :D . :B :knows :D ."
LEFT_OUT = [
    (TWINS, Obstacle.TWIN_IRIS, "<https://x.example/Q9> count as two entities"),
    (LITERAL, Obstacle.IRI_AS_TEXT, f"is the text “{EX}Lake”"),
    (SEE_ALSO, Obstacle.NOT_FOLLOWED, "Add `follow='rdfs:seeAlso'`."),
    (":A a :Luthier . :B a :Luthier .", Obstacle.NOT_FOLLOWED, "`follow='rdf:type'`"),
]
IN_SHAPES = [
    (":A :treats :B {| :negated true |} .", Obstacle.DENIED, "denies the claim “A treats B”"),
    ("<< :A :knows :B >> :since 2020 .", Obstacle.QUOTED, "`follow='rdf:Statement'`"),
    (":A :knows :C {| :source :B |} .", Obstacle.QUALIFIER, "is the “source” of this fact"),
    (
        ":A a skos:Concept; <http://purl.org/dc/terms/creator> :E ."
        ":B a skos:Concept; <http://purl.org/dc/terms/creator> :E .",
        Obstacle.NOT_FOLLOWED,
        "`follow='dct:creator'`",
    ),
]
QUESTIONS = [
    lambda graph: graph.paths(EX + "A", EX + "B"),
    lambda graph: graph.explain(EX + "A", EX + "B"),
    lambda graph: graph.routes(EX + "A", EX + "B"),
    lambda graph: graph.near(EX + "A", among=[EX + "B"]),
]


@pytest.mark.parametrize(("turtle", "obstacle", "said"), LEFT_OUT + IN_SHAPES)
def test_each_obstacle_is_named_by_each_question(tmp_path, turtle, obstacle, said):
    with opened(tmp_path, turtle) as graph:
        for ask in QUESTIONS:
            answer = ask(graph)
            (omission,) = answer.left_out.omissions
            assert answer.complete and omission.obstacles == (obstacle,)
            assert said in written(answer) and said in written(answer, "csv")
            assert as_json(answer)["warnings"] == [omission.message]


def test_an_endpoint_gets_the_same_words_for_a_few_requests(tmp_path, serve):
    cases = enumerate(case[0] for case in LEFT_OUT)
    turtle = "".join(t.replace(":A ", f":A{n} ").replace(":B ", f":B{n} ") for n, t in cases)
    file = graph_file(tmp_path, turtle + ":A9 :knows :Y . :B9 :knows :Z .")
    with recap.open_graph(file) as local, recap.open_graph(serve(file), cache=False) as remote:
        for n in (0, 1, 2, 3, 9):
            ends, progress = (f"{EX}A{n}", f"{EX}B{n}"), []
            answer = remote.explain(*ends, on_progress=progress.append)
            assert answer.complete and answer.warnings == local.explain(*ends).warnings
            assert len(answer.warnings) == (n != 9) and progress[-1].requests < 30
        assert answer.left_out.unreachable


def test_a_failing_check_leaves_the_answer_whole_and_says_so(tmp_path, serve, monkeypatch):
    with recap.open_graph(serve(graph_file(tmp_path, SEE_ALSO))) as graph:
        triples = type(graph._source).triples

        def failing(source, run, **pattern):
            if source.rule.unasserted:
                run.gap(recap.Cause.FAILURE, "It failed.")
                return []
            return triples(source, run, **pattern)

        monkeypatch.setattr(type(graph._source), "triples", failing)
        answer = graph.paths(EX + "A", EX + "B")
    assert answer.complete and not answer.left_out.unreachable
    assert "checked only in part" in written(answer)


def test_no_advice_that_cannot_help(tmp_path):
    apart = ":A :knows :C; a dbo:Person, owl:Thing . :B :knows :D; a dbo:Person, owl:Thing ."
    with opened(tmp_path, apart) as graph:
        assert written(graph.explain("A", "B")).splitlines()[2:] == [
            "No path of at most 3 links joins A and B. Nor does any longer one."
        ]
    with opened(tmp_path, SEE_ALSO) as graph:  # To follow it would give no path this short.
        assert not graph.explain("A", "B", k=2).left_out.omissions


def test_an_entity_with_no_link_and_one_left_unconnected(tmp_path):
    with opened(tmp_path, BOARD + ":Eve rdfs:seeAlso :Ben .") as graph:
        for answer in (graph.near("Eve"), graph.explain("Ana", "Ben", "Eve")):
            assert "Eve refers to Ben. Add `follow='rdfs:seeAlso'`." in written(answer)


def mended(asked, omission):
    asked = dict(asked)
    for remedy in omission.remedies:
        if remedy.value is None:
            asked.pop(remedy.setting, None)
        else:
            asked[remedy.setting] = [*asked.get(remedy.setting, ()), remedy.value]
    return asked


@pytest.mark.parametrize("seed", range(4))
def test_every_remedy_gives_a_path_and_no_path_goes_unmentioned(tmp_path, seed):
    dice, lines = random.Random(seed), [f':N{n} rdfs:label "N{n}" .' for n in range(12)]
    for _ in range(18):
        (one, other), start = dice.sample(range(12), 2), dice.randrange(2000, 2010)
        notes = dice.choice(["", f"{{| :since {start}; :until {start + 2} |}}"])
        predicate = dice.choice([":p", ":p", ":q", "rdfs:seeAlso"])
        lines.append(f":N{one} {predicate} :N{other} {notes} .")
    limits = {
        "ignore": [EX + "q"],
        "allow": [EX + "p"],
        "during": "2003..2004",
        "dated_only": True,
        "concurrent": True,
        "avoid": ["N11"],
        "via": "N10",
        "max_degree": 2,
    }
    advised = 0
    with opened(tmp_path, "\n".join(lines)) as graph:
        for _ in range(25):
            ends = [f"N{n}" for n in dice.sample(range(10), 2)]
            asked = {name: limits[name] for name in dice.sample(sorted(limits), dice.randrange(3))}
            if answer := graph.paths(*ends, **asked):
                continue
            hidden = graph.paths(*ends, follow=["rdfs:seeAlso"])
            assert bool(answer.left_out.omissions) == bool(hidden), (ends, asked)
            assert not (answer.left_out.unreachable and graph.paths(*ends, k=6, **asked))
            for omission in answer.left_out.omissions:
                advised += 1
                assert graph.paths(*ends, **mended(asked, omission)), (ends, asked, omission)
    assert advised > 3
