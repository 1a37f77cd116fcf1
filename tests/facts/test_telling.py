"""What has ended never reads as current, in any question."""

import pytest

import recap
from tests.facts.support import opened, table, written

LAKE = (
    "Ana was director of Lake from 1990 to 1994 (source: The Register), and Ben has been "
    "director of Lake since March 2018. These facts never held at the same time."
)


@pytest.mark.parametrize(
    ("ask", "said"),
    [
        (lambda g: g.explain("Ana", "Ben"), LAKE),
        (lambda g: g.explain("Ana", "Ben", top=1).refine(strategy="list"), LAKE),
        (lambda g: g.explain("Ana", "Ben"), "1 entity that both have been director of"),
        (lambda g: g.explain("Ana", "Ben"), "1 entity that both were members of"),
        (lambda g: g.explain("Ana", "Ben", k=1, avoid=["Club"]), LAKE),
        (lambda g: g.routes("Ana", "Ben"), LAKE),
        (lambda g: g.near("Lake"), "Ana was director of Lake from 1990 to 1994"),
        (lambda g: g.similar("Ben", "Lake", k=1), "Ana was director of Lake from 1990 to 1994"),
        (
            lambda g: g.paths("Ana", "Ben"),
            "Ana -director of (1990–1994)-> Lake <-director of (since 2018)- Ben\n"
            "    These facts never held at the same time.",
        ),
        (
            lambda g: g.compare("Ana", "Ben"),
            "Both have been director of Lake (Ana: 1990–1994; Ben: since 2018; never at the same",
        ),
        (lambda g: g.compare("Ana", "Di"), "Unlike Di, Ana was director of Lake (1990–1994)."),
        (lambda g: g.compare("Ana", "Ben"), "Lake (1990–1994)  "),
    ],
)
def test_every_question_tells_the_dates(board, ask, said):
    text = written(ask(board))
    assert said in text
    assert "Ana is director" not in text and "are both director" not in text


def test_notable_tells_what_has_ended(tmp_path):
    peers = [f"P{n}" for n in range(30)]
    turtle = " ".join(f":{each} :livesIn :Town ." for each in [*peers, "Ana", "Ben"])
    turtle += ':Ana :directorOf :Lake {| :until "1994" |} .'
    turtle += ':Ben :directorOf :Lake {| :until "1999" |} .'
    with opened(tmp_path, turtle) as graph:
        answer = graph.notable("Ana", "Ben", context=peers)
    said = [each.sentence for each in answer.characteristics if "directorOf" in each.predicate]
    assert said and all(text.startswith("Ana and Ben were director of") for text in said), said


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["2020-05-03,,,500,EUR"], "paid Ben (500 EUR) on 3 May 2020"),
        (
            ["2020-05-03,,,500,EUR", "2020-05-03,,,500,EUR", "2021,,,200.25,EUR"],
            "paid Ben (3 times, 1,200.25 EUR in all) between 3 May 2020 and 2021",
        ),
        (
            ["2020,,,5,EUR", ",,,7,USD"],
            "paid Ben (2 times, 5 EUR and 7 USD in all) in 2020 and at an unknown time",
        ),
        (["2020,,,5,%", "2021,,,7,%"], "paid Ben (5 %) in 2020 and (7 %) in 2021"),
        (["2020,,,5,EUR", "2021,,,,"], "paid Ben (5 EUR) in 2020 and (no amount) in 2021"),
        (
            [",1990,1994,40,EUR", ",1995,1999,50,EUR"],
            "paid Ben (40 EUR) from 1990 to 1994 and (50 EUR) from 1995 to 1999",
        ),
        (
            [f"{2000 + n % 20},,,{n % 3},EUR" for n in range(3000)],
            "paid Ben (3,000 times, 3,000 EUR in all) between 2000 and 2019",
        ),
    ],
)
def test_payments_are_added_up_where_that_is_true(tmp_path, rows, said):
    head = "source,relation,target,date,start_date,end_date,amount,currency"
    with recap.open_graph(table(tmp_path, head, *(f"Ana,paid,Ben,{row}" for row in rows))) as graph:
        answer = graph.explain("Ana", "Ben")
    assert answer.sentences == [f"Ana {said}."]
    assert len(written(answer, evidence=True).splitlines()) < 30


@pytest.mark.parametrize(
    ("notes", "said"),
    [
        ('{| :since "2020"; :until "2199" |}', "owns B from 2020 to 2199"),
        ('{| :since "2199" |}', "owns B from 2199"),
        ('{| :date "2005" |}', "owned B in 2005"),
        (
            "{| :since 1990; :until 1994 |} {| :since 2018 |}",
            "has owned B from 1990 to 1994 and since 2018",
        ),
        (
            "~ :s1 {| :since 2018 |} ~ :s2 {| :negated true |}",
            "has owned B since 2018 (also denied)",
        ),
        ("{| :ended true |}", "owned B"),
    ],
)
def test_the_tense_is_true_today(tmp_path, notes, said):
    with opened(tmp_path, f":A :owns :B {notes} .") as graph:
        assert graph.explain("A", "B").sentences == [f"A {said}."]


@pytest.mark.parametrize(
    ("kind", "said"),
    [
        ("", "Ferry lists Chirac as president."),
        (":Ferry a dbo:Person .", "Ferry was in office while Chirac was president."),
        (":Ferry a dbo:Country .", "The president of Ferry is Chirac."),
    ],
)
def test_an_office_is_claimed_only_of_what_can_have_one(tmp_path, kind, said):
    with opened(tmp_path, f":Ferry dbo:president :Chirac . {kind}") as graph:
        assert graph.explain("Ferry", "Chirac").sentences == [said]


def test_compare_gives_nobody_the_dates_of_a_friend(tmp_path):
    turtle = """:Ana :knows :Cy . :Ben :knows :Di .
        :Cy :worksFor :Lake {| :until "1994" |} . :Di :worksFor :Lake {| :until "1999" |} ."""
    with opened(tmp_path, turtle) as graph:
        told = graph.compare("Ana", "Ben").similarity.sentences
    assert "Both know something that worked for Lake." in told
