"""Any other table: what is refused, and how the user says what it means."""

import json
import shlex

import pytest

import recap
from recap.sources.column_choices import TableOptions, as_mapping, parsed, written
from recap.sources.remembered import remembered_file, with_entry
from tests.support import cli
from tests.tables.support import about, facts, gaps, links, notes

GIFTS = "Party,Amount,Donor,Day\nGreen List,500,Ada Holm,2010-05-01\nGreen List,20,Ben Ruiz,2011\n"
SPEC = 'source=Donor,target=Party,relation="gave to",start=Day'
GIVEN = [
    {"link": "Ada Holm|gave to|Green List", "period": "2010-05-01..", "amount": "500"},
    {"link": "Ben Ruiz|gave to|Green List", "period": "2011..", "amount": "20"},
]


@pytest.mark.parametrize(
    "columns",
    [
        SPEC,
        SPEC.replace('"', ""),
        "Source = donor, TARGET = party, relation = 'gave to', start = 4",
        {"source": "Donor", "target": 1, "relation": "gave to", "start": "Day"},
        ["source=Donor,target=Party", "relation=gave to,start=Day"],
    ],
)
def test_every_way_to_name_the_columns(table, columns):
    assert facts(table(GIFTS, columns=columns)) == GIVEN


@pytest.mark.parametrize(
    "setting",
    [f"'{SPEC}'", '{source = "Donor", target = "Party", relation = "gave to", start = 4}'],
)
def test_a_profile_names_the_columns(tmp_path, setting):
    (tmp_path / "g.csv").write_text(GIFTS)
    (tmp_path / "c.toml").write_text(f'[profiles.g]\nfiles = ["g.csv"]\ncolumns = {setting}')
    assert facts(recap.open_graph("g", config=tmp_path / "c.toml")) == GIVEN


def test_the_line_in_the_error_can_be_pasted(tmp_path):
    (tmp_path / "g.csv").write_text(GIFTS.replace("Party", "Party's $name"))
    asking = ("paths", "Ada Holm", "Ben Ruiz", "--graph", tmp_path / "g.csv")
    refused = cli.recap(*asking)
    assert refused.returncode == 2
    assert "'Party's $name', 'Amount', 'Donor' and 'Day'" in refused.stderr
    assert len(cli.recap_json(*asking, *shlex.split(refused.stderr.splitlines()[-1]))["paths"]) == 1


@pytest.mark.parametrize(
    ("text", "cause", "suggested"),
    [
        ("Owner,Company,Stake %\nAda,Kite,80\nBen,Hawk,80\n", "'Stake %'", "Ada|related to|Kite"),
        ("Person,Company\nAda,Kite\nBen,Kite\n", "headings are", "Ada|related to|Kite"),
        ("Wer,Beziehung,Wen\nAda,kennt,Ben\n", "headings are", "Ada|kennt|Ben"),
        ("Omistaja,Yhtiö\nAda Holm,Kite Oy\nBen Ruiz,Kite Oy\nCy Dahl,Hawk Oy\n", "headings", ""),
        ("Person,Company,From,To\nAda,Kite,1990,1994\n", "headings are", "Ada|related to|Kite"),
        ("Who,Firm,Start,End\nAda,Kite,1990-01-02,\n", "headings are", "Ada|related to|Kite"),
        ("source,relation,other\nAda,knows,Ben\n", "but no target column", "Ada|knows|Ben"),
        ("Ada,Kite,80\nBen,Kite,80\n", "column 3 holds numbers", "Ada|related to|Kite"),
        ("1,2,0.5\n2,3,1.5\n", "column 3 holds numbers", "1|related to|2"),
        ("1,2,7\n2,3,7\n", "does not look like a relation", "1|related to|2"),
        ("Ada,Ben,knows\nBen,Cy,knows\n", "does not look like a relation", "Ada|knows|Ben"),
        ("Ada,Kite,2010-01-02\nBen,Kite,2011-01-02\n", "holds dates", "Ada|related to|Kite"),
    ],
)
def test_an_unclear_table_is_refused_with_a_choice_that_works(table, text, cause, suggested):
    with pytest.raises(recap.FileError, match=cause) as refused:
        table(text)
    found = links(table(text, columns=refused.value.remedies[0].value))
    assert found[0].startswith(suggested or "Ada")
    assert len(found) == text.count("\n") - ("headings" in str(refused.value))


def test_a_missing_target_is_named_even_if_no_column_could_be_it(table):
    with pytest.raises(recap.FileError, match=r"source column \('Source'\), but no target"):
        table("Source,Weight\nAda,3\n")


@pytest.mark.parametrize(
    "text",
    [
        "Ada,Ben\nCy,Dan\n",
        "Ada,Ben\nBen,Cy\nCy,Dan\nDan,Eve\n",
        "Ada Holm,Ben Ruiz\nCy Dahl,Dan Ek\nCy Dahl,Eve Oz\nEve Oz,Dan Ek\n",
        "Aspirin,treats,Fever\nCOX,causes,Pain\n",
        "Ada,employer,Kite\nBen,name,Hawk\n",
        "film,genre,drama\nbook,genre,drama\n",
        "1,2\n3,4\n",
        "1,owns,2\n3,owns,4\n",
        "#cats,#dogs\n#dogs,#fish\n",
    ],
)
def test_a_first_row_that_is_a_fact_stays_one(table, text):
    assert len(links(table(text))) == text.count("\n")


@pytest.mark.parametrize(
    "text",
    [
        "# A graph\n# Nodes: 3, edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% comment\n1 2\n2 3\n",
        ",source,target\n0,1,2\n1,2,3\n",
        '"from","to"\n"1",1,2\n"2",2,3\n',
        "source,target\n1,2\nsource,target\n2,3\n",
        "from,to,source\n1,2,a book\n2,3,a letter\n",
        "source,weight,target\n1,5,2\n2,6,3\n",
    ],
    ids=["comments", "spaces", "pandas", "r", "put together", "provenance", "weight between"],
)
def test_the_habits_of_programs(table, text):
    graph = table(text, "a.txt")
    assert links(graph) == ["1|related to|2", "2|related to|3"] and not gaps(graph)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("source=Donr,target=Party", "has no column 'Donr'.*Did you mean 'Donor'"),
        ("source=9,target=1", "has no column '9'"),
        ("sorce=Donor", "Did you mean 'source'"),
        ("Donor,Party", "names no columns"),
        ("source=Donor,target=Donor", "cannot be both source and target"),
        ("source=Donor,source=Party", "twice"),
        ("source=Donor", "but no target column"),
        ("table=x,source=Donor,target=Party", "no table named 'x'"),
        ("source=Donor,target=Party,dates=ymd", "must be dmy or mdy"),
        ([5], "must be text or a mapping"),
    ],
)
def test_a_slip_in_the_columns_is_named(table, columns, message):
    with pytest.raises(recap.UsageError, match=message):
        table(GIFTS, columns=columns)


def test_one_table_may_be_read_in_several_ways(table):
    text = "Film,Director,Writer,Year\nSalt,Ada,Ben,2003\nTide,Ada,,1999\n"
    ways = [f"source=Film,target={who},relation={verb}" for who, verb in WHO.items()]
    graph = table(text, columns=[*ways, "id=Film,ignore=Director,ignore=Writer"])
    assert links(graph) == ["Salt|directed by|Ada", "Salt|written by|Ben", "Tide|directed by|Ada"]
    assert about(graph, "Salt") == {"Year": "2003"} and not gaps(graph)


WHO = {"Director": "directed by", "Writer": "written by"}


def test_each_choice_goes_to_the_table_that_has_its_columns(folder):
    home = folder(g_csv=GIFTS, p_csv="Who,Called,Sort\nAda Holm,Dr Holm,donor\n")
    graph = recap.open_graph(home, columns=[SPEC, "id=Who,name=Called,type=Sort"])
    assert links(graph)[1] == "Dr Holm|gave to|Green List"
    assert about(graph, "Dr Holm") == {"a": "donor"}


def test_a_header_can_be_affirmed_or_denied(table):
    assert links(table("a,b\nb,c\n", columns="source=1,target=2,header=yes")) == ["b|related to|c"]
    assert len(links(table("Person,Company\nAda,Kite\n", columns="header=no"))) == 2


def test_rows_that_cannot_be_trusted_are_skipped_and_told(table):
    good = "Ada,knows,Ben,no\n" * 12
    bad = "Holm, Ada,knows,Cy,no\nAda,knows,NULL,no\nAda,knows,Dan,perhaps\n"
    graph = table("source,relation,target,negated\n" + good + bad)
    assert links(graph) == ["Ada|knows|Ben"] and "at rows 14, 15 and 16" in gaps(graph)


def test_what_was_left_unread_is_named(table):
    graph = table("source,target,,Memo\na,b,x,y\n", columns="ignore=Memo")
    assert "the columns no. 3 and 'Memo'" in notes(graph)


@pytest.mark.parametrize("value", ["a b", 'say "x"', "it's", "a, b", "x=1", "Stake %"])
def test_a_choice_survives_being_written(value):
    choice = (("source", value), ("ignore", "p"), ("ignore", "q"))
    assert parsed(written(choice)) == parsed(json.loads(json.dumps(as_mapping(choice)))) == choice


def test_a_choice_from_the_window_holds_until_it_is_overruled_or_outdated(table, tmp_path):
    remembered_file().parent.mkdir(parents=True)
    remembered_file().write_bytes(with_entry(str(tmp_path / "a.csv"), TableOptions.of(SPEC, "")))
    graph = table(GIFTS)
    assert facts(graph) == GIVEN and "as you chose in the window" in notes(graph)
    assert links(table(GIFTS, columns="source=1,target=3"))[0].startswith("Green List|")
    assert links(table("from,to\na,b\n")) == ["a|related to|b"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("张三,朋友,李四\n李四,同事,王五\n", "gbk"),
        ("דוד,מכיר,משה\nשרה,מכיר,רחל\n", "cp1255"),
        ("Erdős,ismeri,Szűcs\nPetőfi,ismeri,Kovács\n", "cp1250"),
        ("Camões,conhece,João\n", "cp1252"),
        ("Benoît,goûte,Brûlé\n", "cp1252"),
    ],
)
def test_the_encoding_of_a_short_table_is_guessed_and_told(table, text, encoding):
    raw = f"source,relation,target\n{text}".encode(encoding)
    guessed, given = table(raw), table(raw, encoding=encoding)
    assert links(guessed) == links(given) == sorted(text.replace(",", "|").splitlines())
    assert "which is a guess" in notes(guessed) and not notes(given)


def test_an_encoding_that_no_guess_would_find(table):
    raw = "from,to\nИван,Ольга\n".encode("koi8_r")
    assert links(table(raw, encoding="KOI8-R")) == ["Иван|related to|Ольга"]
    for encoding, message in (("utf-8", "line 2: the text is not utf-8"), ("hex", "no encoding")):
        with pytest.raises(recap.UsageError, match=message):
            table(raw, encoding=encoding)


@pytest.mark.parametrize(
    ("config", "relations"),
    [
        ('search.ignore = ["born in", "died in"]', {"knows"}),
        ('search.allow = ["born in"]', {"born_in"}),
        ('profiles.g.ignore = ["Knows"]', {"born_in"}),
    ],
)
def test_a_config_names_relations_as_a_flag_does(tmp_path, config, relations):
    (tmp_path / "g.csv").write_text("s,p,o\nAda,born in,Oslo\nBen,born in,Oslo\nAda,knows,Ben\n")
    (tmp_path / "c.toml").write_text(f'profiles.g.files = ["g.csv"]\n{config}')
    for graphs in (["g"], ["g", "demo"]):
        paths = recap.open_graph(graphs, config=tmp_path / "c.toml").paths("Ada", "Ben")
        assert {e.predicate.rpartition("/")[2] for p in paths for e in p.edges} == relations
        assert ("names 'died in'" in "".join(paths.warnings)) == ("died" in config)


def test_a_config_that_allows_what_the_graph_lacks_is_named(table, tmp_path):
    (tmp_path / "c.toml").write_text('search.allow = ["born in"]')
    with pytest.raises(recap.ConfigError, match=r"'search\.allow' in the config"):
        table("s,p,o\nAda,knows,Ben\n", config=tmp_path / "c.toml")


def test_columns_that_do_nothing_or_look_like_a_slip_are_noted(table):
    slip = table("from,to,Bond\na,b,owns\n", columns="relation=Bonds")
    assert links(slip) == ["a|Bonds|b"] and "relation=Bond'" in notes(slip)
    network = table('{"nodes": [], "edges": [["a", "b"]]}', "a.json", columns="relation=owns")
    assert "has no table, so the columns" in notes(network)
