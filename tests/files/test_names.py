import random
import threading

import pytest

from recap import vocabulary as v
from recap.run import Run
from recap.sources.folding import fold
from tests.files.support import EX, PREFIXES, opened
from tests.support.namespaces import WDT

GRAPH = f"""{PREFIXES}
:lang rdfs:label "Fritz Lang"@en, "Фриц Ланг"@ru ; skos:altLabel "Friedrich Lang" ; :p :x1, :x2 .
:langer skos:prefLabel "Fritz Langer" ; :p :x1, :x2, :x3, :x4 .
:leiber <{v.PREFIXES["foaf"]}name> "Fritz Leiber" ; :p :x1 .
:slang <https://schema.org/name> "City Slang" ; :p :x1, :x2, :x3, :x4, :x5 .
:langley rdfs:label "Langley" .
:einstein rdfs:label "Albert Einstein" .
:cpp rdfs:label "C++" . :c rdfs:label "C" .
:texas rdfs:label "Paris" ; :p :x1 . :ville rdfs:label "Paris"@fr, "Paris"@en ; :p :x1, :x2 .
:Q64 rdfs:label "Berlino"@it ; :birthPlace :Thea_von_Harbou .
:P57 rdfs:label "director"@en ; <{v.BUILT_IN.giving("claim")[0]}> <{WDT}P57> .
"""


@pytest.fixture
def source(write):
    return opened(write("a.ttl", GRAPH))


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("  fritz\u00a0\u00a0LANG\n", "Fritz_Lang"),
        ("amelie", "Ame\u0301lie"),
        ("Lodz Strasse Soren", "Łódź Straße Søren"),
        ('O\'Neill - "x"', "O’Neill – “x”"),
        ("O'Neill", "O´Neill"),
        ("istanbul", "İstanbul"),
        ("ΟΔΥΣΣΕΥΣ", "Οδυσσεύς"),
        ("ﾄﾄﾛ ＡＢ", "トトロ ab"),
        ("محمد", "مُحَمَّد"),
        ("film", "\ufefffi\u00adlm\u200e"),
    ],
)
def test_spellings_of_one_name_fold_alike(typed, stored):
    assert fold(typed) == fold(stored)


@pytest.mark.parametrize("names", [("C++", "C"), ("Inc.", "Inc"), ("かき", "かぎ"), ("कल", "काल")])
def test_other_names_stay_apart(names):
    assert fold(names[0]) != fold(names[1])


def test_any_text_folds_to_one_stable_line():
    choose = random.Random(1)
    for _ in range(3000):
        key = fold(
            "".join(chr(choose.randrange(choose.choice([128, 0x2100, 0x10000]))) for _ in range(4))
        )
        assert len(key.splitlines()) <= 1
        assert fold(key.encode().decode()) == key


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("FRITZ_lang ", ["lang"]),
        ("фриц ланг", ["lang"]),
        ("friedrich lang", ["lang"]),
        ("fritz leiber", ["leiber"]),
        ("c++", ["cpp"]),
        ("paris", ["ville", "texas"]),
        ("Thea von Harbou", ["Thea_von_Harbou"]),
        ("birth place", ["birthPlace"]),
        ("q64", ["Q64"]),
        ("director", ["P57", WDT + "P57"]),
        ("fritz", []),
        ("texas", []),
        (" ", []),
    ],
)
def test_named(source, name, expected):
    assert [iri.removeprefix(EX) for iri in source.named(name, Run())] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fritz lang", ["lang", "langer"]),
        ("fritz l", ["langer", "lang", "leiber"]),
        ("lang", ["langley", "langer", "lang", "slang"]),
        ("leiber, fritz", ["leiber"]),
        ("frizt lang", ["lang", "langer"]),
        ("einstien", ["einstein"]),
        ("thea harbuo", ["Thea_von_Harbou"]),
    ],
)
def test_suggestions_come_surest_first(source, text, expected):
    assert source.suggest(text, len(expected), Run()) == [EX + name for name in expected]


@pytest.mark.parametrize("text", ["", "zzzzqq", ".*", "\ud800", "x" * 10_000], ids=range(5))
def test_nothing_is_suggested_for_nonsense(source, text):
    assert source.suggest(text, 5, Run()) == []


def test_a_cancelled_look_up_says_so_and_spoils_nothing(source):
    cancel = threading.Event()
    cancel.set()
    run = Run(cancel=cancel)
    assert source.named("Fritz Lang", run) == []
    assert not run.complete
    assert source.named("Fritz Lang", Run()) == [EX + "lang"]
