import random

import pytest

import recap
from recap.case import picture

LANG, HARBOU = "Fritz Lang", "Thea von Harbou"


def labels(case):
    return sorted(entity.label for entity in case.board.entities.values())


def sentences(case):
    return [each.sentence for finding in case.board.findings for each in finding.statements]


def test_answers_are_merged_by_entity_and_keep_their_sources(case):
    assert labels(case) == ["Ana Berg", "Ben Cole", "Cy Dunn", "Lake Ltd", "Rowing Club"]
    assert [finding.question for finding in case.board.findings] == [1, 2]
    paid = next(each for each in case.board.edges if len(each.facts) == 2)
    assert [(e.document, e.row) for fact in paid.facts for e in fact.evidence] == [
        ("terms.csv", 7),
        ("terms.csv", 8),
    ]


def test_adding_again_changes_nothing_that_was_written(demo):
    case, answer = recap.Case(), demo.explain(LANG, HARBOU)
    first = case.add(answer)
    case.note(LANG, "Director")
    before = case.board
    assert case.add(answer) == first
    assert case.board == before and len(case.questions) == 1


def test_a_question_about_one_period_keeps_the_facts_of_others(case, terms):
    with recap.open_graph(terms) as graph:
        case.add(graph.paths("Cy Dunn", "Ben Cole", 1, during=2021, labels=True))
    assert sorted(len(each.facts) for each in case.board.edges) == [1, 1, 1, 1, 2]


QUESTIONS = {
    "explain": lambda g: g.explain(LANG, HARBOU, avoid=["demo:Metropolis"]).refine(max_length=2),
    "no path": lambda g: g.explain(LANG, "Alan Turing", k=1),
    "paths": lambda g: g.paths(LANG, HARBOU, 2, labels=True),
    "routes": lambda g: g.routes(LANG, "Alan Turing", 2),
    "near": lambda g: g.near(LANG, 3),
    "score": lambda g: g.score(LANG, HARBOU),
    "compare": lambda g: g.compare(LANG, HARBOU, depth=1),
    "notable": lambda g: g.notable(LANG, size=10, walks=200),
    "similar": lambda g: g.similar(e := g.explain(LANG, HARBOU, k=2), paths=e.paths[:1]),
    "screen": lambda g: g.screen([LANG, "UFA"], [HARBOU, "UFA"], k=2),
    "describe": lambda g: g.describe(LANG, edges=4),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_kind_of_answer_is_kept_reopened_and_asked_again(demo, name, tmp_path):
    case, answer = recap.Case(), QUESTIONS[name](demo)
    finding = case.add(answer)
    assert LANG in labels(case)
    assert name == "describe" or all(each.sentence for each in finding.statements)
    case.save(tmp_path / "case.recap")
    again = recap.open_case(tmp_path / "case.recap")
    assert again.board == case.board and again.questions == case.questions
    assert len(picture.diagram(again.board).nodes) == len(case.board.entities)
    for change in recap.ask_again(again, demo):
        assert (change.came, change.went, change.left, change.failure) == ((), (), (), "")
    old, new = again.questions
    assert (new.repeats, new.summary, new.call) == (1, old.summary, old.call)


def test_a_large_answer_says_what_was_not_taken(demo):
    paths = demo.paths(LANG, HARBOU, 5, labels=True)
    finding = recap.Case().add(paths)
    assert len(finding.statements) <= 100 < len(paths)
    assert f"first 100 of {len(paths):,} paths" in finding.omitted


def test_a_sentence_goes_with_any_of_its_facts(case):
    assert any("Lake Ltd" in sentence for sentence in sentences(case))
    case.note(("Ana Berg", "Lake Ltd"), "Resigned")
    case.remove("Lake Ltd")
    assert not any("Lake Ltd" in sentence for sentence in sentences(case))
    assert len(sentences(case)) == 2 and not case.board.link_notes
    case.remove(("Ben Cole", "Cy Dunn"))
    assert len(case.board.findings) == 1 and "Cy Dunn" in labels(case)


@pytest.mark.parametrize("seed", range(5))
def test_any_edits_are_undone_and_redone(case, seed):
    draw, boards = random.Random(seed), [case.board]
    for step in range(12):
        iri = draw.choice(list(case.board.entities))
        edits = [
            lambda: case.note(iri, f"Note {step}"),  # noqa: B023
            lambda: case.tag(iri, f"tag {step}"),  # noqa: B023
            lambda: case.pin(iri, pinned=not case.entity(iri).pinned),  # noqa: B023
            lambda: case.narrow(str(1990 + step)),  # noqa: B023
            lambda: case.remove(iri),  # noqa: B023
        ]
        draw.choice(edits[: 5 if len(case.board.entities) > 1 else 4])()
        boards.append(case.board)
    for board in boards[-2::-1]:
        assert case.undo() and case.board == board
    for board in boards[1:]:
        assert case.redo() and case.board == board
    assert not case.redo()


def test_typing_is_undone_note_by_note(case):
    for who, text in [("Ana Berg", "a"), ("Ana Berg", "ab"), ("Ben Cole", "c"), ("Ben Cole", "cd")]:
        case.note(who, text, typing=True)
    case.undo()
    assert (case.entity("Ana Berg").note, case.entity("Ben Cole").note) == ("ab", "")


def test_a_period_narrows_the_picture_and_not_the_board(case):
    case.narrow("1991..1992")
    drawn = picture.diagram(case.board)
    assert sorted(node.label for node in drawn.nodes) == ["Ana Berg", "Lake Ltd", "Rowing Club"]
    assert "hides 3 links" in drawn.caption and len(case.board.links) == 5
    case.narrow("2021")
    remarks = [fact.remark for link in picture.diagram(case.board).links for fact in link.facts]
    assert "2021, 700 EUR" in remarks


def test_slips_are_named(case):
    with pytest.raises(recap.UsageError, match="'Zed' is not on the board"):
        case.note("Zed", "x")
    with pytest.raises(recap.UsageError, match="No link on the board joins Ana Berg and Cy Dunn"):
        case.tag(("Ana Berg", "Cy Dunn"), "x")
    with pytest.raises(recap.UsageError, match="no file yet"):
        case.save()
