"""Graphs that are Python objects, and Parquet."""

import datetime
import gzip
import io
import random
import sys

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rdflib
from pyarrow import parquet

import recap
from recap.run import Run
from tests.formats.support import details, facts, opened, said

ROWS = {
    "source": ["Ada", "Ada", "Ben", None],
    "relation": ["paid", "paid", "advises", None],
    "target": ["Ben", "Ben", "Cy", None],
    "amount": [10.5, 20, None, None],
    "date": [datetime.date(2020, 1, 2), datetime.date(2021, 3, 4), None, None],
    "role": [["agent", "friend"], None, None, None],
}


def as_parquet(table, **options):
    parquet.write_table(table, raw := io.BytesIO(), **options)
    return raw.getvalue()


TABLES = {
    "pandas": lambda write: pd.DataFrame(ROWS),
    "pandas with other types": lambda write: (
        pd.DataFrame(ROWS)
        .astype({"relation": "category", "amount": "Float64", "date": "datetime64[ns]"})
        .set_index("source")
    ),
    "polars": lambda write: pl.DataFrame(ROWS, strict=False),
    "lazy polars": lambda write: pl.LazyFrame(ROWS, strict=False).with_columns(
        pl.col("relation").cast(pl.Categorical)
    ),
    "parquet": lambda write: write("a.bin", as_parquet(pa.table(ROWS), row_group_size=1)),
    "parquet in a folder": lambda write: (
        (
            write(
                "in/a.parquet.gz", gzip.compress(pd.DataFrame(ROWS, index=[*"wxyz"]).to_parquet())
            )
        ).parent
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_frame_is_a_table(write, kind):
    graph = opened(TABLES[kind](write))
    assert said(graph) == {"Ada paid Ben", "Ben advises Cy"}
    first, second = facts(graph, "Ada", "Ben")
    assert (str(first.period), str(second.period)) == ("2020-01-02", "2021-03-04")
    assert details(graph, first) == {("amount", "10.5"), ("role", "agent"), ("role", "friend")}
    assert graph.info().complete


def test_a_frame_takes_columns_and_a_frame_of_nodes():
    gifts = pd.DataFrame({"Donor": [1, 2], "Party": [3, 3], "Note": ["x", "y"]})
    names = pl.DataFrame({"id": [1, 2, 3], "name": ["Ada", "Ben", "Green"]})
    with pytest.raises(recap.FileError, match="Donor"):
        opened(gifts)
    graph = opened(gifts, names, columns='source=Donor,target=Party,relation="gave to"')
    assert said(graph) == {"Ada gave to Green", "Ben gave to Green"}


def test_an_rdflib_graph_is_read_as_its_file_is(demo_file):
    given = rdflib.Graph().parse(demo_file)
    graph, file = opened(given), opened(demo_file)
    assert set(graph._source.triples(Run())) >= {
        triple for triple in file._source.triples(Run()) if "genid" not in str(triple)
    }
    pair = "demo:Alan_Turing", "Ernest Rutherford"
    assert graph.explain(*pair).sentences == file.explain(*pair).sentences


def test_a_dataset_keeps_its_graphs_and_loses_only_what_is_no_rdf():
    ex, given = rdflib.Namespace("http://example.org/"), rdflib.Dataset()
    for number in range(5):
        given.add((ex.a, ex.knows, ex[f"b{number}"]))
    given.graph(ex.g).add((ex.a, ex.pays, ex.c))
    given.add((ex.a, ex.knows, rdflib.URIRef("http://example.org/b c")))
    graph = opened(given)
    [fact] = facts(graph, str(ex.a), str(ex.c))
    assert fact.evidence[0].graph == str(ex.g)
    assert facts(graph, str(ex.a), str(ex.b0))[0].evidence[0].graph == ""
    assert "Skipped 1 of 7 triples in <rdflib graph>" in graph.info().warnings[0]


def test_networkx_nodes_that_read_alike_stay_apart_and_a_key_may_be_the_relation():
    given = nx.MultiDiGraph()
    given.add_edge("Ada", 1, key="pays")
    given.add_edge("1", ("Ben", 2))
    graph = opened(given)
    assert said(graph) == {"Ada pays 1 (1)", "1 (2) links to ('Ben', 2)"}


def test_objects_and_files_combine_and_the_answer_is_saved(write, tmp_path):
    network = nx.DiGraph([("Ben", "Cy", {"relation": "employs"})])
    rdf = rdflib.Graph().parse(data="<http://example.org/Di> <urn:sues> <http://example.org/Ed> .")
    frame = pd.DataFrame([["Ada", "pays", "Ben"]], columns=["source", "relation", "target"])
    table = write("a.csv", "source,relation,target\nCy,knows,http://example.org/Di\n")
    answer = recap.open_graph(frame, [network, rdf], table).explain("Ada", "Ed", k=4)
    assert answer.sentences == ["Ada pays Ben; Ben employs Cy; Cy knows Di; Di sues Ed."]
    recap.save(answer, tmp_path / "a.recap")
    loaded = recap.load(tmp_path / "a.recap")
    assert loaded.sentences == answer.sentences
    assert loaded.graphs[:3] == ("<pandas frame>", "<networkx graph>", "<rdflib graph>")
    with pytest.raises(recap.FileError, match="an object in a Python program"):
        recap.open_graph(loaded.graphs)


def test_a_changed_object_is_read_anew():
    network = nx.Graph([("Ada", "Ben")])
    first = recap.open_graph(network)
    network.add_edge("Ben", "Cy")
    assert (first.info().links, recap.open_graph(network).info().links) == (1, 2)


@pytest.mark.parametrize("given", [3, {"a": ["b"]}, [("a", "b")], pd.Series([1])])
def test_what_is_no_graph_is_named(given):
    with pytest.raises(recap.UsageError, match="A graph cannot be of the type"):
        recap.open_graph(given)


def test_parquet_within_limits_and_without_pyarrow(write, monkeypatch):
    ends = pa.repeat(pa.scalar(True), 5_000_000)
    with pytest.raises(recap.FileError, match=r"files\.max_expansion"):
        opened(write("bomb.parquet", as_parquet(pa.table({"source": ends, "target": ends}))))
    file = write("a.parquet", as_parquet(pa.table(ROWS)))
    with pytest.raises(recap.FileError, match=r"files\.max_nesting"):
        opened(file, config=write("config.toml", "[files]\nmax_nesting = 2"))
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(recap.FileError, match=r"Parquet.*recap-kg\[parquet\]"):
        opened(file)


def test_damaged_parquet_gives_a_graph_or_a_file_error(write):
    rng, whole, refused = random.Random(1), as_parquet(pa.table(ROWS)), 0
    for _ in range(60):
        at = rng.randrange(4, len(whole))
        raw = whole[:at] + rng.randbytes(2) + whole[at + rng.choice([2, 2, 2, 9999]) :]
        try:
            opened(write("a.parquet", raw))
        except recap.FileError:
            refused += 1
    assert 10 < refused < 60


def test_a_predicate_may_have_a_prefix_that_only_rdflib_knows(write):
    graph = opened(write("a.nt", "<urn:a> <http://www.w3.org/ns/dcat#theme> <urn:b> .\n"))
    assert (graph.info().links, graph.info(ignore=["dcat:"]).links) == (1, 0)
