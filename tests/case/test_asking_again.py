import threading

import pytest

import recap
from tests.support.servers import Oxigraph, post


def told(statements):
    return [each.sentence for each in statements]


def rewrite(table, old, new):
    text = table.read_text()
    assert old in text
    table.write_text(text.replace(old, new))


def test_facts_that_came_and_went_are_told_once(case, terms):
    rewrite(terms, "Ana Berg,director of,Lake Ltd,1990,1994,,,\n", "Ana Berg,owns,Lake Ltd,,,,,\n")
    rewrite(terms, "2021-01-15,700", "2021-01-15,900")
    explained, paid, board = recap.ask_again(case)
    assert told(explained.came) == ["Ana Berg owns Lake Ltd."]
    assert ["1990 to 1994" in sentence for sentence in told(explained.went)] == [True]
    assert ["900" in s for s in told(paid.came)] == ["700" in s for s in told(paid.went)] == [True]
    assert sorted(told(board.went)) == sorted(told(explained.went + paid.went))
    assert [each.edge for each in case.board.edges if each.gone] == [explained.went[0].edges[0]]
    explained, paid, _ = recap.ask_again(case)
    assert not (explained.came or explained.went or paid.came or paid.went)
    assert [question.repeats for question in case.questions] == [0, 0, 1, 2, 3, 4]


def test_a_fact_that_only_left_the_answer_has_not_gone(case, terms):
    rewrite(terms, "Ana Berg,director of,Lake Ltd,1990,1994,,,\n", "")
    explained = recap.ask_again(case)[0]
    assert [s.split()[0] for s in told(explained.went + explained.left)] == ["Ana", "Ben"]
    assert len(explained.left) == 1


def test_rows_that_moved_are_the_same_facts(case, terms):
    heading, *rows = terms.read_text().splitlines()
    terms.write_text("\n".join([heading, *rows[::-1]]))
    changes = list(recap.ask_again(case))
    assert changes and not any(c.came or c.went or c.left or c.doubts for c in changes)


def test_the_filters_are_asked_again_too(terms):
    case = recap.Case()
    with recap.open_graph(terms) as graph:
        case.add(graph.explain("Ana Berg", "Ben Cole", avoid=["Lake Ltd"], during=(2010, 2011)))
    terms.write_text(
        terms.read_text() + "Ana Berg,owns,Lake Ltd,,,,,\nAna Berg,met,Ben Cole,,,1980,,"
    )
    assert not recap.ask_again(case)[0].came


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_failure_is_never_a_fact_that_went(case, terms, cancelled):
    cancel = threading.Event()
    cancel.set() if cancelled else terms.unlink()
    *questions, board = recap.ask_again(case, cancel=cancel)
    assert all(change.failure and not change.went for change in questions)
    assert not board.went and board.doubts[0] == "5 links could not be checked."
    assert not any(each.gone for each in case.board.edges) and len(case.questions) == 2


def test_a_partial_answer_casts_doubt(demo):
    case = recap.Case()
    case.record(demo.paths("Fritz Lang", "Thea von Harbou", max_paths=2))
    assert not case.questions[0].complete
    assert "earlier answer was partial" in recap.ask_again(case, demo)[0].doubts[0]


def test_an_endpoint_is_asked_and_not_its_cache(tmp_path):
    data, case = tmp_path / "data.nt", recap.Case()
    data.write_text("<x:a> <x:knows> <x:b> .\n<x:a> <x:pays> <x:b> .\n")
    with Oxigraph(data) as server:
        with recap.open_graph(server.url) as graph:
            case.add(graph.explain("<x:a>", "<x:b>"))
        update = "DELETE DATA { <x:a> <x:pays> <x:b> } ; INSERT DATA { <x:b> <x:hires> <x:a> }"
        post(server.url.replace("query", "update"), update.encode(), "application/sparql-update")
        change = recap.ask_again(case)[0]
    assert [each.edges for each in change.came] == [(("x:b", "x:hires", "x:a"),)]
    assert [each.edges for each in change.went] == [(("x:a", "x:pays", "x:b"),)]


def test_a_table_is_read_as_it_was(tmp_path):
    (table := tmp_path / "gifts.csv").write_text("A,B,C\nAda,Ben,Cy\nBen,Dee,Ada\n")
    case = recap.Case()
    with recap.open_graph(table, columns='source=C,target=B,relation="gave to"') as graph:
        case.add(graph.explain("Cy", "Ben", k=1))
    changes = list(recap.ask_again(case))
    assert changes and not any(c.came or c.went or c.left or c.failure for c in changes)


def test_an_old_answer_does_not_bring_back_what_has_gone(case, terms):
    old, text = case.questions[1].saved().answer, terms.read_text()
    terms.write_text(text.replace("Cy Dunn,paid", "Cy Dunn,met"))
    recap.ask_again(case)
    case.add(old)
    assert sum(bool(each.gone) for each in case.board.edges) == 1
    terms.write_text(text)
    recap.ask_again(case)
    assert not any(each.gone for each in case.board.edges)
