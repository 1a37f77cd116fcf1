import re
from pathlib import Path

import msgspec
import pytest

import recap
from recap.config import Config, Profile, load_config
from recap.sources.opening import profile_of
from tests.support.graphs import parse_edges, write_graph

EXAMPLE = Path(__file__).parent.parent / "config.example.toml"


def settings_of(section):
    for name, value in msgspec.structs.asdict(section).items():
        yield from settings_of(value) if isinstance(value, msgspec.Struct) else [name]


def test_the_example_holds_the_defaults_and_every_setting():
    assert load_config(EXAMPLE) == Config(graph=("demo",))
    shown = set(re.findall(r"(?m)^(?:# )?\[?(\w+)(?: =|\]|\.)", EXAMPLE.read_text("utf-8")))
    assert {*settings_of(Config()), *settings_of(Profile())} <= shown


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lnag = 'de'", "Did you mean 'lang'"),
        ("top = 3", "Did you mean 'explain.top'"),
        ("[serach]\nk = 2", "Did you mean 'search'"),
        ("[profiles.a]\nulr = 'x'", "Did you mean 'profiles.a.url'"),
        ("[profiles.a]\npassword = 'x'", "environment variable"),
        ("[profiles.a]\nurl = 'x'\nauth = 'basic'", "secret_env"),
        ("[profiles.a]\nurl = 'x'\nauth = 'oauth2'", "token_url"),
        ("[profiles.a]\nurl = 'x'\nheaders = { X-Api-Key = 'abc' }", "seems to hold a secret"),
        ("[search]\nk = 9", "'search.k'. Expected a whole number <= 6"),
        ("[search]\nk = 'three'", "Expected a whole number, got text"),
        ("[explain]\nstrategy = 'bets'", "Use one of: best, all"),
        ("[profiles.a]\nendpoint = 'x'", "Did you mean 'profiles.a.url'"),
        ("[profiles.a]\nauth = 'Basic'", "Use one of: basic, digest, bearer, oauth2, sigv4."),
        ("[search]\nignore = 'dbp:'", "square brackets"),
        ("[prefixes]\nex = '<http://example.org/>'", "wrong entry 'ex' in 'prefixes'"),
        ("[profiles.a.prefixes]\n'ex:' = 'http://example.org/'", "wrong entry 'ex:'"),
        ('lang = "en"\rgraph = "C:\\Users\\g.ttl"', "Windows path in single quotes"),
        ("graph = “demo”", "curly quotes"),
        ("graph =\u00a0'demo'", "no-break space"),
        ("lang = 'en'\nk == 3", "line 2"),
    ],
)
def test_a_wrong_setting_is_named_with_a_remedy(text, message, tmp_path):
    (tmp_path / "c.toml").write_text(text, encoding="utf-8")
    with pytest.raises(recap.ConfigError, match=re.escape(message)):
        load_config(tmp_path / "c.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_take_effect_however_the_file_was_saved(encoding, tmp_path):
    write_graph(tmp_path / "gé.nt", parse_edges("a p m, m p z, a q z, a r z"))
    text = """
        graph = "mine"
        search = { k = 1, ignore = ["ex:q"] }
        prefixes = { ex = "http://example.org/" }
        profiles.mine.files = ["gé.nt"]
    """
    (tmp_path / "c.toml").write_text(text, encoding=encoding, newline="\r\n")
    (path,) = recap.open_graph(config=tmp_path / "c.toml").paths("ex:a", "ex:z")
    assert path.edges[0].predicate.endswith("/r")


def test_a_bare_url_gets_its_profile_and_a_profile_can_be_adjusted():
    config = Config(profiles={"wikidata": Profile(threads=1)})
    assert profile_of("http://dbpedia.org/sparql/", config).default_graph == "http://dbpedia.org"
    assert profile_of("wikidata", config).threads == 1
    assert profile_of("wikidata", config).search == "wikibase"


def test_a_profiles_default_graph_is_sent(demo_endpoint, proxy):
    front = proxy(demo_endpoint)
    config = Config(profiles={"mine": Profile(url=front.url, default_graph="urn:graph")})
    recap.open_graph("mine", config=config).paths("demo:Fritz_Lang", "demo:UFA")
    assert {tuple(r.parameters["default-graph-uri"]) for r in front.requests} == {("urn:graph",)}


def test_dbpedia_and_wikidata_noise_is_left_out_without_a_profile(tmp_path, serve):
    file = tmp_path / "g.ttl"
    file.write_text("""
        @prefix dbr: <http://dbpedia.org/resource/> . @prefix dbo: <http://dbpedia.org/ontology/> .
        @prefix wd: <http://www.wikidata.org/entity/> . @prefix ex: <http://example.org/> .
        @prefix dct: <http://purl.org/dc/terms/> . @base <http://www.wikidata.org/prop/> .
        dbr:A dbo:spouse dbr:B; dbo:wikiPageWikiLink dbr:B; dct:subject ex:c .
        dbr:B dct:subject ex:c . ex:a dct:subject ex:b .
        wd:Q1 <direct/P26> wd:Q2; <P26> wd:s1; <direct/P31> wd:Q5 . wd:s1 <statement/P26> wd:Q2 .
        wd:Q2 <direct/P31> wd:Q5 .
    """)
    for name in (file, serve(file)):
        graph = recap.open_graph(name)
        assert len(graph.paths("dbr:A", "dbr:B")) == len(graph.paths("wd:Q1", "wd:Q2")) == 1
        assert len(graph.paths("http://example.org/a", "http://example.org/b")) == 1
