"""One table of what people type, on a file and on endpoints."""

import pytest

import recap
from recap.errors import AmbiguousEntityError, UnknownEntityError
from recap.run import Run
from recap.sources.names.resolver import resolve_predicate
from tests.support.namespaces import DBO, DBP, DBR, WD, WDT

EX = "http://example.org/"

FORMS = {
    DBR + "Fritz_Lang": [
        *("Fritz Lang", "fritz lang", "FRITZ LANG", "  Fritz\u00a0 Lang\n", "Fritz_Lang"),
        *("\ufeffFritz Lang\u200e", "Friedrich Lang", "Фриц Ланг", "фриц ланг"),
        *("dbr:Fritz_Lang", "dbr:Fritz Lang", "DBR:fritz_lang", "<dbr:Fritz_Lang>"),
        *(f"<{DBR}Fritz_Lang>", "https://dbpedia.org/resource/Fritz_Lang"),
        *("https://dbpedia.org/page/Fritz_Lang", "dbpedia.org/resource/Fritz_Lang"),
        *("https://en.wikipedia.org/wiki/Fritz_Lang", "en.m.wikipedia.org/wiki/Fritz_Lang#Life"),
        "https://en.wikipedia.org/w/index.php?title=Fritz_Lang&oldid=1",
        *("F. Lang", "dbr:F._Lang", "dbr:Lang_F"),
    ],
    DBR + "Thea_von_Harbou": ["thea von harbou", "Thea Von Harbou"],
    DBR + "Metropolis_(1927_film)": [
        *("dbr:Metropolis_(1927_film)", r"dbr:Metropolis_\(1927_film\)", "metropolis (1927 FILM)"),
        DBR + "Metropolis_%281927_film%29",
    ],
    DBR + "Amélie": ["Amelie", "Ame\u0301lie", DBR + "Am%c3%a9lie", "dbr:Ame\u0301lie"],
    DBR + "Caf%C3%A9_Society": ["dbr:Café_Society", "cafe society", DBR + "Caf%c3%a9_Society"],
    DBR + "%22Heroes%22": ['"Heroes"', "“Heroes”", 'dbr:"Heroes"'],
    DBR + "100%25_Love": ["100% Love", "dbr:100%_Love"],
    DBR + "C++": ["C++", "c++", DBR + "C%2B%2B"],
    DBR + "C": ["C"],
    DBR + "Apple_Inc.": ["Apple Inc.", "dbr:Apple_Inc."],
    DBR + "Terminator_2:_Judgment_Day": ["Terminator 2: Judgment Day"],
    DBR + "AT&T": ["AT&T", "at&t", "https://en.wikipedia.org/wiki/AT%26T"],
    DBR + "AC/DC": ["AC/DC", "dbr:AC/DC", DBR + "AC%2FDC"],
    DBR + "Schindler's_List": ["Schindler’s List", DBR + "Schindler%27s_List"],
    DBR + "Red_Meat": ["Red Meat", "Red_Meat", "dbr:Red_Meat"],
    DBR + "Red_meat": ["Red meat", "dbr:Red_meat"],
    "http://fr.dbpedia.org/resource/Tour_Eiffel": ["https://fr.wikipedia.org/wiki/Tour_Eiffel"],
    EX + "backslash": ["a\\b \\u0022"],
    EX + "oneill": ["Eugene O'Neill"],
    EX + "lodz": ["Lodz", "łódź"],
    EX + "gauss": ["carl friedrich gauss"],
    EX + "dvorak": ["Antonín Dvořák", "antonin dvorak"],
    EX + "mccartney": ["paul mccartney", "https://en.wikipedia.org/wiki/Paul_McCartney"],
    EX + "tokyo": ["東京"],
    EX + "cairo": ["القاهرة"],
    EX + "odysseus": ["ΟΔΥΣΣΕΥΣ"],
    EX + "reykjavik": ["Reykjavíkurborg"],
    EX + "vienna": ["Vienna"],
    EX + "ufa": ["Ufa Studios"],
    EX + "erich": ["Erich Pommer"],
    EX + "Ada_Lovelace": ["Ada Lovelace", "ada lovelace", EX + "Ada%20Lovelace"],
    EX + "mercury": ["Mercury", "mercury"],
    EX + "odd": ["owl:city"],
    EX + "twin": [EX + "twin"],
    "https://example.org/twin": ["https://example.org/twin"],
    WD + "Q42": [
        *("Q42", "q42", "wd:Q42", "Douglas Adams", "https://www.wikidata.org/wiki/Q42", "Q43"),
        *("https://www.wikidata.org/entity/Q42", "https://m.wikidata.org/wiki/Q42#P31"),
        "https://de.wikipedia.org/wiki/Douglas_No%C3%ABl_Adams",
    ],
    WD + "Q5": ["Q5"],
}


def outcome(find, name):
    try:
        return find(name)
    except recap.RecapError as error:
        return str(error)


def test_every_form_finds_its_entity(graph):
    expected = {name: iri for iri, names in FORMS.items() for name in names}
    assert {name: outcome(graph.resolve, name) for name in expected} == expected


def test_forms_on_virtuoso(virtuoso):
    entities = ["Fritz_Lang", "Metropolis_(1927_film)", "C++", "AT&T"]
    absent = ("Friedrich", "ланг", "f._", "f. ", "lang_f", "FILM")
    expected = {
        name: DBR + entity
        for entity in entities
        for name in FORMS[DBR + entity]
        if not any(part.lower() in name.lower() for part in absent)
    } | dict.fromkeys(["Saša Habić", "dbr:Saša_Habić", "sasa habic"], DBR + "Saša_Habić")
    with recap.open_graph(virtuoso) as graph:
        found = {name: outcome(lambda n: graph.resolve(n, timeout=600), name) for name in expected}
        assert found == expected
        assert resolve_predicate(graph._source, "director", Run()) == DBO + "director"


@pytest.mark.parametrize(
    ("name", "candidates", "lines"),
    [
        (
            "Paris",
            [EX + "city", EX + "prince"],
            [f"  Paris – Capital of France  {EX}city", f"  Paris – hero  {EX}prince"],
        ),
        (
            "red meat",
            [DBR + "Red_Meat", DBR + "Red_meat"],
            ["  Red Meat  dbr:Red_Meat", "  Red meat  dbr:Red_meat"],
        ),
    ],
)
def test_namesakes_are_listed(graph, name, candidates, lines):
    with pytest.raises(AmbiguousEntityError) as raised:
        graph.resolve(name)
    assert list(raised.value.candidates) == candidates
    assert str(raised.value).replace("  :", "  " + EX).splitlines()[1:] == lines
    for line, iri in zip(str(raised.value).splitlines()[1:], candidates, strict=True):
        assert graph.resolve(line.split()[-1]) == iri


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("Frizt Lang", DBR + "Fritz_Lang"),
        ("Thea von Harbuo", DBR + "Thea_von_Harbou"),
        ("dbr:Thea_von_Harbu", DBR + "Thea_von_Harbou"),
        ("Metropolis", DBR + "Metropolis_(1927_film)"),
        ("Apple Inc", DBR + "Apple_Inc."),
        ("Ada Lovelase", EX + "Ada_Lovelace"),
        ("Vienna (city in Austria)", EX + "vienna"),
        ("http://elsewhere.org/Vienna", EX + "vienna"),
    ],
)
def test_a_typo_gets_suggestions_and_no_guess(graph, name, nearest):
    with pytest.raises(UnknownEntityError, match="The nearest") as raised:
        graph.resolve(name)
    assert nearest in raised.value.candidates[:2]


@pytest.mark.parametrize("name", ["director", "dbo:director", "directed by", "never used", "P57"])
def test_a_predicate_is_no_entity(graph, name):
    with pytest.raises(UnknownEntityError, match="only a predicate"):
        graph.resolve(name)


@pytest.mark.parametrize(
    "name", ["", " ", "zzqqzz", "*", "<>", "dbr:", "\ud800x", "x" * 5000], ids=range(8)
)
def test_nonsense_is_unknown(graph, name):
    with pytest.raises(UnknownEntityError):
        graph.resolve(name)


def test_a_circle_of_redirects_ends(graph):
    assert graph.resolve("dbr:Loop_A") in (DBR + "Loop_A", DBR + "Loop_B")


def test_a_loose_reading_is_told(graph):
    answer = graph.describe("https://en.wikipedia.org/wiki/Paul_McCartney")
    assert answer.complete
    assert "was taken to mean" in answer.warnings[0]
    assert graph.describe("https://en.wikipedia.org/wiki/Fritz_Lang").warnings == ()


def test_predicates(graph):
    expected = {
        **dict.fromkeys(["director", "Director", "dbo:director"], DBO + "director"),
        **dict.fromkeys(["birth place", "birthPlace", "Birth_Place"], DBO + "birthPlace"),
        **dict.fromkeys(["P57", "p57", "wdt:P57", "wd:P57", "directed by"], WDT + "P57"),
        "https://www.wikidata.org/wiki/Property:P57": WDT + "P57",
        "dbp:director": DBP + "director",
        "Metropolis": DBP + "metropolis",
        "worked with": EX + "workedWith",
        "never used": EX + "unused",
    }

    def find(name):
        return resolve_predicate(graph._source, name, Run())

    assert {name: outcome(find, name) for name in expected} == expected
    assert "fits 2 predicates" in outcome(find, "close to")
    assert "only an entity" in outcome(find, "Fritz Lang")
    assert "only an entity" in outcome(find, "dbr:Fritz_Lang")
    assert "dbo:director" in outcome(find, "directr")


def test_a_wikidata_property_can_be_ignored_by_either_name(graph):
    assert len(graph.paths("Q42", "Q5")) == 1
    assert [len(graph.paths("Q42", "Q5", ignore=[p])) for p in ("wd:P57", "P57")] == [0, 0]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Paris", [EX + "city", EX + "prince", EX + "texas"]),
        ("metro", [DBR + "Metropolis_(1927_film)"]),
        ("harbou thea", [DBR + "Thea_von_Harbou"]),
        ("F. La", [DBR + "Fritz_Lang"]),
        ("Q42", [WD + "Q42"]),
        ("dbr:Thea_v", [DBR + "Thea_von_Harbou"]),
    ],
)
def test_search(graph, text, first):
    answer = graph.search(text)
    found = [match.entity for match in answer.matches]
    assert answer.complete
    assert found[: len(first)] == first
    assert not any(iri.startswith((DBO, DBP)) for iri in found)


def test_a_surname_finds_its_best_known_bearer(dbpedia):
    labels = [match.label for match in dbpedia.search("Kenned", top=8).matches]
    assert labels[0].startswith("Kenned") and "John F. Kennedy" in labels
