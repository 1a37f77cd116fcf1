import pytest

import recap
from recap.vocabulary import BUILT_IN, Vocabulary
from recap.vocabulary.entries import Head

EX = "http://example.org/"
OWN = f"""
prefixes.ex = "{EX}"
marks.noise = ["ex:audit*"]
gives.name = ["ex:called"]
gives.start = ["schema:validFrom"]
trust."ex:called" = 1
relations."schema:Job" = {{ ends = ["^ex:job", "schema:worksFor"] }}

[predicates]
"ex:boss" = {{ phrase = "reports to", inverse_of = "ex:minion" }}
"https://schema.org/knows" = {{ phrase = "has met" }}
"""


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own.toml").write_text(OWN, encoding="utf-8")
    return tmp_path / "own.toml"


@pytest.mark.parametrize("file", BUILT_IN.files, ids=lambda file: file.path.name)
def test_the_head_of_a_built_in_file_stands_before_its_tables(file):
    for name in Head.__struct_fields__:
        assert getattr(file.head, name) == getattr(file.whole, name)


def test_tables_are_parsed_only_for_the_namespaces_that_are_met():
    fresh = Vocabulary.built_in()
    assert fresh.noise and fresh.giving("name")
    assert fresh.predicate(EX + "p") is None
    fresh.predicate("http://xmlns.com/foaf/0.1/knows")
    assert [file.path.name for file in fresh.files if "whole" in vars(file)] == ["foaf.toml"]


def test_a_users_file_adds_to_the_built_in_ones(own):
    wider = BUILT_IN.plus([own])
    assert wider.giving("name") == (EX + "called", *BUILT_IN.giving("name"))
    assert wider.predicate(EX + "boss").inverse_of == EX + "minion"
    assert BUILT_IN.predicate(EX + "boss") is None


@pytest.mark.parametrize("schema", ["http://schema.org/", "https://schema.org/"])
def test_both_spellings_of_schema_org_are_alike(own, schema):
    wider = BUILT_IN.plus([own])
    assert wider.predicate(schema + "knows").phrase == "has met"
    assert schema + "validFrom" in wider.giving("start")
    assert wider.relations[schema + "Job"].ends == (f"^{EX}job", schema + "worksFor")


@pytest.mark.parametrize(
    "setting",
    ["vocabularies = ['own.toml']\n[profiles.g]\n", "[profiles.g]\nvocabularies = ['own.toml']\n"],
)
def test_the_config_and_a_profile_can_add_files(own, tmp_path, setting):
    (tmp_path / "g.ttl").write_text(f"<{EX}a> <{EX}auditedBy> <{EX}b> ; <{EX}boss> <{EX}b> .")
    (tmp_path / "c.toml").write_text(setting + "files = ['g.ttl']")
    with recap.open_graph("g", config=tmp_path / "c.toml") as graph:
        assert [path.edges[0][1] for path in graph.paths(EX + "a", EX + "b")] == [EX + "boss"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[predicates]\n'zz:p' = { phrase = 'x' }", "'zz:p' is neither an IRI"),
        ("[predicates]\n'dbo:p' = { frase = 'x' }", "unknown field `frase`"),
        ("gives.nmae = []", "nmae"),
        ("phrase == 3", "not valid TOML"),
    ],
)
def test_a_wrong_file_is_named_with_its_fault(tmp_path, text, message):
    (tmp_path / "own.toml").write_text(text)
    with pytest.raises(recap.ConfigError, match=r"own\.toml") as raised:
        BUILT_IN.plus([tmp_path / "own.toml"])
    assert message in str(raised.value)
