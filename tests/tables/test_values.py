"""Dates, amounts and directions in the cells of an edge table."""

import datetime
import random

import pytest

import recap
from recap.sources.property_graph import dates, numbers
from tests.files.test_tables import workbook
from tests.tables.support import edges, facts, notes


def column(table, heading, cells, separator=",", **options):
    """What each cell comes to."""
    lines = [["from", "to", heading], *(["a", "b", f'"{cell}"'] for cell in cells)]
    graph = table("\n".join(map(separator.join, lines)), **options)
    return [{k: v for k, v in fact.items() if k != "link"} for fact in facts(graph)], notes(graph)


FORMS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d-%b-%Y", "%d %B %Y", "%B %d, %Y", "%a, %d %b %Y"),
    *("%Y%m%d", "%Y-%m-%dT00:00:00Z", "%Y-%m-%d 00:00:00.000", "%Y-%m-%dT00:00+01:00[Europe/Oslo]"),
)


def test_any_day_in_any_clear_form_is_read_as_python_wrote_it():
    chance = random.Random(1)
    for _ in range(300):
        day = datetime.date(1900, 1, 1) + datetime.timedelta(chance.randrange(60_000))
        for form, order in (*((f, "") for f in FORMS), ("%d/%m/%Y", "dmy"), ("%m/%d/%Y", "mdy")):
            assert dates.read_date(day.strftime(form).upper(), order) == (day.isoformat(), False)


@pytest.mark.parametrize(
    ("cells", "periods"),
    [
        (["03/04/2010", "25/04/2010"], ["2010-04-03", "2010-04-25"]),
        (["03/04/2010", "4/25/2010 1:05 PM"], ["2010-03-04", "2010-04-25T13:05"]),
        (["Mar 2010", "1994", "1990-1994"], ["2010-03", "1994", "1990..1994"]),
        (["1990 - present", "44 BCE"], ["1990..", "-0043"]),
    ],
)
def test_a_column_settles_its_dates(table, cells, periods):
    assert column(table, "Date", cells)[0] == [{"period": period} for period in periods]


def test_day_and_month_are_never_guessed(table):
    found, told = column(table, "Date", ["03/04/2010", "05/05/2011"])
    assert found == [{"period": "2010", "Date": "03/04/2010"}, {"period": "2011-05-05"}]
    assert "whether the day or the month comes first in '03/04/2010'" in told
    assert column(table, "Date", ["03/04/2010"], columns="dates=mdy")[0] == [
        {"period": "2010-03-04"}
    ]
    assert (
        column(table, "Date", ["03/04/2010", "25/04/2010", "04/25/2010"])[0][0]["period"] == "2010"
    )


@pytest.mark.parametrize("cell", ["31/02/2010", "03/04/10", "40179", "soon", "13/13/2010"])
def test_what_is_no_date_stays_as_it_is_and_is_told(table, cell):
    found, told = column(table, "Start date", [cell])
    assert found == [{"Start date": cell}] and "cannot read as a date" in told


def test_any_amount_in_any_clear_form_is_read_as_python_wrote_it():
    chance = random.Random(2)
    for _ in range(300):
        cents = chance.randrange(-(10 ** chance.randrange(1, 12)), 10**9) | 1
        english, plain = f"{cents / 100:,.2f}", f"{cents / 100:.2f}"
        for group, point in (",.", ".,", " ,", "'."):
            text = english.translate(str.maketrans(",.", group + point))
            assert numbers.read_number(f"{text} €") == (plain, "€", False)


@pytest.mark.parametrize(
    ("heading", "cell", "separator", "read"),
    [
        ("Amount", "$1,200.50", ",", {"amount": "1200.50", "unit": "$"}),
        ("Amount", "(500)", ",", {"amount": "-500"}),
        ("Amount", "1,200", ",", {"amount": "1200"}),
        ("Amount", "1.200,5", ";", {"amount": "1200.5"}),
        ("Amount", "1.200", ";", {"Amount": "1.200"}),
        ("Amount", "about 5", ",", {"Amount": "about 5"}),
        ("Amount (EUR)", "5", ",", {"amount": "5", "unit": "EUR"}),
        ("amount_usd", "5", ",", {"amount": "5", "unit": "USD"}),
        ("Stake %", "80", ",", {"amount": "80", "unit": "%"}),
        ("Gift", "£7", ",", {"amount": "7", "unit": "£"}),
        ("Share", "ordinary", ",", {"Share": "ordinary"}),
        ("Weight", "0,5", ";", {"weight": "0.5"}),
        ("Postcode", "0150", ",", {"Postcode": "0150"}),
        ("Seats", "1,2", ",", {"Seats": "1,2"}),
    ],
)
def test_amounts(table, heading, cell, separator, read):
    assert column(table, heading, [cell], separator)[0] == [read]


def test_a_column_or_the_user_settles_the_decimal_mark(table):
    assert column(table, "Sum", ["1.200", "3,5"], ";")[0][0] == {"amount": "1200"}
    assert column(table, "Sum", ["1.200"], ";", columns="decimal=point")[0] == [{"amount": "1.2"}]
    assert "does not show its decimal mark" in column(table, "Sum", ["1.200"], ";")[1]


def test_a_price_and_a_quantity_do_not_add_up(table):
    assert facts(table("from,to,price,quantity\na,b,5,3\n"))[0] == {
        "link": "a|related to|b",
        "amount": "5",
        "quantity": "3",
    }


def test_a_workbook_gives_dates_and_numbers(table):
    rows = [["from", "to", "Date", "Amount"], ["a", "b", datetime.date(2010, 4, 3), 1.234]]
    [fact] = facts(table(workbook(Gifts=rows), "a.xlsx"))
    assert (fact["period"], fact["amount"]) == ("2010-04-03", "1.234")


def test_repeated_rows_are_facts_of_their_own_with_a_total(table):
    graph = table("from,to,relation,amount\n" + "Ada,Ben,paid,100\n" * 2 + "Ada,Ben,paid,50\n")
    answer = graph.explain("Ada", "Ben")
    assert [f.evidence[0].row for f in answer.facts_of(answer.paths[0].edges[0])] == [2, 3, 4]
    assert "3 times, 250 in all" in answer.sentences[0]


def test_attributes_are_compared(folder):
    nodes = "id,name,city,age\n1,Ada,Oslo,40\n2,Ben,Oslo,50\n"
    answer = recap.open_graph(folder(n_csv=nodes, e_csv="from,to\n1,3\n2,3\n")).compare(
        "Ada", "Ben"
    )
    assert "Oslo" in " ".join(answer.similarity.sentences)
    assert "40" in answer.differences[0].sentence


def undirected(table, seed, name):
    """One graph, with each row written in a direction that depends on the seed."""
    graph, turning = random.Random(0), random.Random(seed)
    pairs = {tuple(sorted(graph.sample(range(14), 2))) for _ in range(34)}
    rows = []
    for a, b in sorted(pairs):
        ends = turning.sample([f"n{a}", f"n{b}"], 2)
        rows.append(",".join([*ends, "Undirected", graph.choice(["knows", "trades with"])]))
    return table("\n".join(["Source,Target,Type,Label", *rows]), name)


ASKED = {
    "paths": lambda g: sorted(path.nodes for path in g.paths("n0", "n5")),
    "explain": lambda g: [(p.nodes, round(p.score, 9)) for p in g.explain("n0", "n5").paths],
    "patterns": lambda g: len(g.explain("n0", "n5", strategy="all").patterns),
    "e4s": lambda g: sorted(p.nodes for p in g.explain("n0", "n5", algorithm="e4s").paths),
    "routes": lambda g: [route.nodes for route in g.routes("n0", "n5")],
    "compare": lambda g: g.compare("n0", "n5").similarity.sentences,
    "similar": lambda g: [
        (p.entities, round(p.score, 9)) for p in g.similar("n0", "n5", top=50).pairs
    ],
    "near": lambda g: [each.entity for each in g.near("n0")],
    "notable": lambda g: [
        (c.predicate, c.kind, round(c.p_value, 9)) for c in g.notable("n0", "n5").characteristics
    ],
}


@pytest.mark.parametrize("question", ASKED)
def test_the_direction_of_an_undirected_row_changes_no_answer(table, question):
    first, *others = (ASKED[question](undirected(table, seed, f"{seed}.csv")) for seed in range(3))
    assert first and others == [first, first]


def test_a_relation_with_rows_of_both_kinds_keeps_the_direction_of_some(table):
    rows = "a,m,calls,Undirected\nm,b,calls,Undirected\na,x,calls,Directed\nx,b,calls,Directed\n"
    answer = table("Source,Target,Label,Type\n" + rows).compare("a", "b")
    assert answer.similarity.sentences[0].endswith(" m.")
    assert "x" in answer.differences[0].sentence.split(",")[1]


def test_similar_pairs_of_an_undirected_table_have_stored_edges_and_a_query_that_finds_them(table):
    graph = undirected(table, 1, "a.csv")
    answer = graph.similar("n0", "n5", top=500)
    assert any(pair.turned for pair in answer.pairs) and answer.edges <= set(edges(graph))
    by_query = graph.similar("n0", "n5", query=answer.query, top=500)
    assert [p.entities for p in by_query.pairs] == [p.entities for p in answer.pairs]


def test_what_spreadsheets_do_to_numbers_and_dates(table):
    graph = table("from,to,amount,start\nA,B,1.25E+06,36964\nA,C,１２．５,40298\n")
    assert [fact["amount"] for fact in facts(graph)] == ["1250000", "12.5"]
    assert "cannot read as a date, such as '36964'" in notes(graph)
