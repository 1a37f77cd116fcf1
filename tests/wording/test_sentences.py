import pytest

import recap
from recap.model.facts import Edge, Fact, Literal, Meaning, Qualifier
from recap.model.glossary import Glossary
from recap.model.ledger import Ledger
from recap.model.periods import Moment, Period
from recap.wording.paths import Teller
from recap.wording.words import Words
from tests.wording.support import EX, opened, told


def said(label, facts=()):
    ledger, edge = Ledger(qualified=True), Edge("s", "p", "o")
    ledger.add({edge: tuple(facts)})
    words = Words({"p": label, "s": "Ann", "o": "Bob"}, Glossary(), ledger)
    return Teller(words).sentence([[edge]])


@pytest.mark.parametrize(
    ("label", "sentence"),
    [
        ("treats", "Ann treats Bob."),
        ("influences", "Ann influences Bob."),
        ("FOLLOWS", "Ann follows Bob."),
        ("before", "Ann is before Bob."),
        ("issue", "The issue of Ann is Bob."),
        ("anthem", "The anthem of Ann is Bob."),
        ("awards", "The awards of Ann include Bob."),
        ("placeOfBirth", "The place of birth of Ann is Bob."),
        ("part_of", "Ann is part of Bob."),
        ("memberOfParty", "Ann is a member of the party Bob."),
        ("ACTED_IN", "Ann acted in Bob."),
        ("isMarriedTo", "Ann is married to Bob."),
        ("located in", "Ann is located in Bob."),
        ("owned_by", "Ann is owned by Bob."),
        ("donated to", "Ann donated to Bob."),
        ("work_at", "Ann works at Bob."),
        ("hasChild", "Ann has the child Bob."),
        ("x:negatively_regulates", "Ann negatively regulates Bob."),
        ("phosphorylates", "Ann phosphorylates Bob."),
        ("P14i_was_carried_out_by", "Ann was carried out by Bob."),
        ("cause", "Ann has a “cause” link to Bob."),
        ("educated", "Ann has an “educated” link to Bob."),
        ("Ehepartner", "Ann has an “Ehepartner” link to Bob."),
        ("est dirigé par", "Ann has an “est dirigé par” link to Bob."),
        ("{} x", "Ann has a “{ } x” link to Bob."),
    ],
)
def test_a_predicate_with_no_entry_keeps_its_words_and_direction(label, sentence):
    assert said(label) == sentence


@pytest.mark.parametrize(
    ("turtle", "sentence"),
    [
        (":A dbo:spouse :B . :B dbp:spouse :A .", "A married B."),
        (":A dbp:influences :B .", "A was influenced by B."),
        (":A dbo:birthPlace :C . :B dbp:placeOfBirth :C .", "A and B were both born in C."),
        (":F dbo:starring :A, :B .", "F stars both A and B."),
        (":A dbo:child :C . :B dbo:child :C .", "A and B are both parents of C."),
        (":A dbo:deathPlace :B ; dbo:birthPlace :B .", "A was born and died in B."),
        (":A dbo:party :P . :B dbo:party :P .", "A and B have both been members of P."),
        (":M :owns :A ; :helps :B ; :partOf :B .", "M owns A, and helps and is part of B."),
        (":A dbo:genre :G . :B dbo:genre :G .", "G is the genre of both A and B."),
        (":A dbo:country :B . :B dbo:capital :A .", "The capital of B is A."),
        (":A dbo:country :B ; a dbo:City .", "A is in B."),
        (":A dbo:award :B . :B dbo:director :A .", "B was directed by A."),
        (":A dbo:award :B . :B a dbo:Film .", "A has an “award” link to B."),
        (":T dbp:location :A, :B .", "T lists both A and B as a location."),
        (":A dbp:merged :B .", "A has a “merged” link to B."),
        (":A <https://schema.org/worksFor> :B .", "A works for B."),
        (
            ":A skos:broader :T . :B skos:broader :T . :T skos:narrower :A, :B .",
            "A and B are both narrower than T.",
        ),
        (":A :guides :B . :B :follows :A . :follows owl:inverseOf :guides .", "B follows A."),
        (":A :meets :B . :B :meets :A . :meets a owl:SymmetricProperty .", "A meets B."),
        (":A :helps :B . :B :helps :A .", "A helps and is helped by B."),
        (":A :pays :B . :pays rdfs:label 'pays'@fr .", "A has a “pays” link to B."),
        (
            ":B crm:P108i_was_produced_by <http://example.org/x/7> . <http://example.org/x/7> "
            "a crm:E12_Production ; crm:P15_was_influenced_by :A .",
            "B was produced by a production influenced by A.",
        ),
        (":5e1f0a9c a :Lease ; :heldBy :A ; :covers :B .", "A holds a lease that covers B."),
        (":A :binds :TP53 . :TP53 a :Gene ; :binds :B .", "A binds TP53, and TP53 binds B."),
        (
            ":A :cites :1984 . :1984 a :Book ; rdfs:label '1984' ; :cites :B .",
            "A cites 1984, and 1984 cites B.",
        ),
        (
            ":A :cites :B . :A a :Song ; rdfs:label 'Mars' . :B a :Planet ; rdfs:label 'Mars' .",
            "Mars (song) cites Mars (planet).",
        ),
        (
            ":A :knows <http://example.org/kim#me> . <http://example.org/kim#me> :knows :B .",
            "A knows kim, and kim knows B.",
        ),
    ],
)
def test_sentences(tmp_path, turtle, sentence):
    assert told(tmp_path, turtle) == [sentence]


def test_a_label_in_the_language_asked_for_is_quoted(tmp_path):
    turtle = ":A :boss :B . :boss rdfs:label 'Chef'@de ."
    assert told(tmp_path, turtle, lang="de") == ["A has a “Chef” link to B."]


def test_a_table_gives_no_word_the_meaning_that_it_has_in_dbpedia(tmp_path):
    (tmp_path / "g.csv").write_text("source,relation,target\nRain,influences,Crops\n")
    with recap.open_graph(tmp_path / "g.csv") as graph:
        assert graph.explain("Crops", "Rain").sentences == ["Rain influences Crops."]


def fact(period, *qualifiers):
    period = Period.parse(period) if isinstance(period, str) else period
    values = tuple(Qualifier(meaning, "q", Literal(text)) for meaning, text in qualifiers)
    return Fact(Edge("s", "p", "o"), period, values)


PAYDAY = Period(Moment(2020, 5, 3), Moment(2020, 5, 3), once=True)


@pytest.mark.parametrize(
    ("label", "facts", "sentence"),
    [
        ("director_of", [fact("1990..1994")], "was director of Bob from 1990 to 1994"),
        ("works for", [fact("2018-03..")], "has worked for Bob since March 2018"),
        ("owns", [fact(Period(ended=True))], "owned Bob"),
        (
            "advises",
            [fact("..1994", (Meaning.ROLE, "clerk")), fact("2018..")],
            "has advised Bob as clerk until 1994 and since 2018",
        ),
        (
            "paid",
            [fact(PAYDAY, (Meaning.AMOUNT, "500"), (Meaning.UNIT, "EUR"))],
            "paid Bob (500 EUR) on 3 May 2020",
        ),
    ],
)
def test_qualifiers_end_the_clause(label, facts, sentence):
    assert said(label, facts) == f"Ann {sentence}."


def test_saved_work_reads_the_same_without_its_graph_and_vocabulary(tmp_path):
    own = f"[predicates]\n'{EX}pi' = {{ phrase = 'is led by' }}"
    (tmp_path / "own.toml").write_text(own)
    (tmp_path / "c.toml").write_text("vocabularies = ['own.toml']")
    turtle = ":A :pi :9f3c1e2a . :9f3c1e2a a :Board ; :has :B . :B :in :9f3c1e2a ."
    turtle += " :in owl:inverseOf :has ."
    with opened(tmp_path, turtle, config=tmp_path / "c.toml") as graph:
        answers = [graph.explain(EX + "A", EX + "B"), graph.routes(EX + "A", EX + "B")]
    for answer in answers:
        assert answer.sentences == ["A is led by a board that has B."]
        recap.save(answer, tmp_path / "work.recap")
        assert recap.load(tmp_path / "work.recap").sentences == answer.sentences
