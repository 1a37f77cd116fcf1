"""What the questions make of folded facts."""

import pyoxigraph as ox
import pytest

import recap
from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.model.facts import Edge, Meaning
from recap.model.paths import PathSet
from recap.model.periods import Period
from recap.run import Run
from tests.shapes.support import EX, HEAD, NAMESPACES, every_fact, line, lines, routes, short, view
from tests.support.cli import recap_json

MEMBERS = """
:ana rdfs:label "Ana" . :ben rdfs:label "Ben" . :cy rdfs:label "Cy" . :lab rdfs:label "Lab" .
:m1 a org:Membership ; org:member :ana ; org:organization :lab ; :since 1990 ; :until 1994 ;
  org:role :chair .
[] a org:Membership ; org:member :ben ; org:organization :lab ; :since 2018 ; org:role :chair .
"""
CY = "[] org:member :cy ; org:organization :lab ; :since 1994 ; :until 2000 ."


def test_a_folded_fact_is_one_link_for_every_question(graph_of):
    graph = graph_of(MEMBERS + CY)
    assert routes(graph, "Ana", "Ben", k=6) == ["ana lab ben"]
    assert len(graph.routes("Ana", "Ben")) == 1
    assert [n.entity for n in graph.near("Lab").neighbours] == [
        EX + e for e in ("ana", "ben", "cy")
    ]
    assert "memberOf" in graph.compare("Ana", "Ben").similarity.query
    similar = graph.similar("Ana", "Ben")
    rows = graph._source.select(similar.query, Run())
    assert {"source": EX + "cy", "target": EX + "ben"} in rows


def test_a_folded_node_that_is_asked_about_has_its_links(graph_of):
    for graph in (graph_of(MEMBERS), graph_of(MEMBERS, CY)):
        assert routes(graph, ":m1", "Ben", k=2) == ["m1 lab ben"]
        assert routes(graph, ":m1", "Ben", k=2, ignore=["org:organization"]) == []
        assert routes(graph, "Ana", "Lab") == ["ana lab"]
        naming = graph._source.facts_naming([EX + "chair"], Run(), 5)
        assert sorted(fact.edge.subject for fact in naming) == [EX + "ana", EX + "ben"]
    statement = graph_of("wd:Q1 p:P6 :st . :st ps:P6 wd:Q2 ; wikibase:rank wikibase:NormalRank .")
    assert routes(statement, ":st", "wd:Q2", k=1) == ["st Q2"]


def test_a_node_with_more_to_offer_keeps_it_and_is_no_second_path(graph_of):
    graph = graph_of(
        MEMBERS
        + """:m1 :site :oslo . :memo :cites :m1 , :st . :pill :cures :flu .
        :st rdf:subject :pill ; rdf:predicate :cures ; rdf:object :flu ."""
    )
    assert routes(graph, "Ana", "Lab", k=4) == ["ana lab"]
    assert routes(graph, ":oslo", "Lab") == ["oslo m1 ana lab"]
    assert routes(graph, ":memo", "Ana") == ["memo m1 ana"]
    assert routes(graph, ":memo", ":flu") == ["memo st pill flu"]
    assert routes(graph, ":pill", ":flu") == ["pill flu"]


def test_blank_nodes_that_look_alike_stay_apart(graph_of):
    deep = "[ :p " * 8 + "[]" + " ]" * 8
    graph = graph_of(f":a :p {deep} . :b :p {deep} .")
    assert graph.routes(EX + "a", EX + "b").paths == ()
    assert len(graph._source.adjacency.edge_table()[0]) == 18


def test_compare_looks_through_blank_nodes_with_queries_that_any_engine_runs(graph_of):
    turtle = ":ana :job [ :at :lab ] ; :in _:c . :ben :job [ :at :lab ], [ :at :mill ] ; :in _:c ."
    answer, store = graph_of(turtle).compare(EX + "ana", EX + "ben"), ox.Store()
    store.load(HEAD + turtle, ox.RdfFormat.TURTLE)

    def found(query):
        return {short(row["x"].value) for row in store.query(query)}

    assert "/lab>" in answer.similarity.query and found(answer.similarity.query) == {"ana", "ben"}
    assert [found(difference.query) for difference in answer.differences] == [{"ben"}]


def test_subclass_links_count_between_classes(graph_of):
    ontology = """:spoke rdfs:subClassOf :rod . :rung owl:equivalentClass
        [ owl:intersectionOf ( :rod [ owl:onProperty :partOf ; owl:someValuesFrom :ladder ] ) ] .
        :ana :made :spoke . :ben :made :rung ."""
    for graph in (graph_of(ontology), graph_of(ontology, CY)):
        assert routes(graph, ":spoke", ":rung") == ["spoke rod rung"]
        assert routes(graph, ":spoke", ":rung", ignore=["rdfs:subClassOf"]) == []
        assert routes(graph, ":ana", ":ben", k=4) == []
    assert (
        routes(
            graph_of(ontology + ":rung rdfs:subClassOf :rod .", as_stored=True), ":spoke", ":rung"
        )
        == []
    )


def test_editors_link_only_if_followed_or_asked_about(graph_of):
    graph = graph_of(
        ":oak a skos:Concept ; dct:creator :ed . :elm a skos:Concept ; dct:creator :ed ."
    )
    assert routes(graph, ":oak", ":elm") == []
    assert routes(graph, ":oak", ":elm", follow=["dct:creator"]) == ["oak ed elm"]
    assert routes(graph, ":oak", ":ed") == ["oak ed"]


def test_what_is_not_asserted_is_no_link_and_matches_no_query(graph_of):
    graph = graph_of(
        """:pill :cures :flu {| :negated true |} ; :dose 5 {| :negated true |} .
        [] rdf:subject :tea ; rdf:predicate :cures ; rdf:object :flu .
        << :tea owl:sameAs :pill >> :source :rumour ."""
    )
    assert routes(graph, ":pill", ":flu") == routes(graph, ":tea", ":flu") == []
    assert routes(graph, ":tea", ":flu", follow=["rdf:Statement"]) == ["tea flu"]
    assert graph._source.select(f"SELECT * {{ ?s <{EX}cures>|<{EX}dose> ?o }}", Run()) == []


@pytest.mark.parametrize("union", [False, True])
def test_a_view_keeps_the_facts_of_a_period(graph_of, union):
    texts = [MEMBERS, CY + ":cy :knows :ana . :ben a :Person ."]
    graph = graph_of(*texts) if union else graph_of("".join(texts))
    during = Period.parse("1995..2017")
    assert lines(graph, during=during) == ["cy knows ana", "cy memberOf lab 1994..2000"]
    strict = view(graph, during=during, dated_only=True)
    assert list(map(line, every_fact(strict))) == ["cy memberOf lab 1994..2000"]
    assert {t.predicate for t in strict.triples(Run(), subjects=[EX + "ben"])} == {
        NAMESPACES["rdf"] + "type",
        NAMESPACES["rdfs"] + "label",
    }
    assert strict.degrees([EX + "lab"], Run()) == {EX + "lab": 1}


@pytest.mark.parametrize("union", [False, True])
def test_the_timeline_tells_which_paths_could_have_held_at_once(graph_of, union):
    texts = [MEMBERS, CY + ":cy :knows :ben ."]
    source = (graph_of(*texts) if union else graph_of("".join(texts)))._source
    found = find_paths(source, EX + "ana", EX + "ben", PathLimits(3, 100, None), Run())
    for paths in (found, PathSet.joined([found])):
        timeline = source.timeline(paths, Run())
        assert [len(path) for path in paths] == [2, 3]
        assert timeline.concurrent(paths.edge_index[1]).tolist() == [False, True]
        assert timeline.dated.tolist() == ["member" in e.predicate for e in paths.distinct_edges()]


def test_rows_of_a_table_are_facts_of_their_own(graph_of):
    graph = graph_of(
        "source,relation,target,Start Date,end_date,amount,negated\n"
        "Ana,paid,Ben,2020-01-05,,10,\nAna,paid,Ben,2019,2019,20,no\n\nAna,paid,Cy,,,,TRUE\n",
        extension="csv",
    )
    facts = every_fact(view(graph, unasserted=True))
    assert [(line(f), *(e.row for e in f.evidence)) for f in facts] == [
        ("Ana paid Ben 2019 amount=20", 3),
        ("Ana paid Ben 2020-01-05.. amount=10", 2),
        ("Ana paid Cy negated", 5),
    ]
    assert facts[0].values(Meaning.AMOUNT)[0].text == "20"
    assert routes(graph, "Ana", "Cy") == []


QUADS = f"""<{EX}a> <{EX}p> <{EX}b> <{EX}g1> .\n<{EX}a> <{EX}p> <{EX}b> <{EX}g2> .
<{EX}b> <{EX}p> <{EX}g1> .\n<{EX}b> <{EX}q> "x <y> z" <{EX}g2> .\n<{EX}b> <{EX}q> "x <y>" .
"""


@pytest.mark.parametrize(
    ("extension", "text"),
    [
        ("trig", ':b :p :g1 ; :q "x <y>" . :g1 { :a :p :b } :g2 { :a :p :b . :b :q "x <y> z" }'),
        ("nq", QUADS),
        ("nq", QUADS * 3000),
    ],
    ids=["trig", "quads", "many quads"],
)
def test_evidence_names_the_graphs_that_hold_a_fact(graph_of, extension, text):
    source = graph_of(text, extension=extension)._source
    graphs = {line(f): [e.graph for e in f.evidence] for f in every_fact(source)}
    assert graphs == {"a p b": [EX + "g1", EX + "g2"], "b p g1": [""]}
    assert {t.object.text for t in source.triples(Run(), predicates=[EX + "q"])} == {
        "x <y>",
        "x <y> z",
    }


@pytest.mark.parametrize("graph_name", ["", f"<{EX}g> "])
def test_older_rdf_star_in_lines(graph_of, graph_name):
    triple = f"<{EX}a> <{EX}p> <{EX}b>"
    text = f'<< {triple} >> <{EX}since> "1990" {graph_name}.\n{triple} {graph_name}.\n'
    graph = graph_of(text, extension="nq" if graph_name else "nt")
    [fact] = every_fact(graph._source)
    assert line(fact) == "a p b 1990.." and graph._source.loading.complete
    assert f"<<( {triple} )>>" in [evidence.triple.object for evidence in fact.evidence]


def test_a_union_gives_the_facts_of_all_its_graphs(graph_of):
    graph = graph_of(":a :p :b . :b owl:sameAs :c .", ":a :p :c .", ":a :p :c {| :since 1990 |} .")
    edge = Edge(EX + "a", EX + "p", EX + "b")
    dated, plain = graph._source.facts([edge], Run())[edge]
    assert line(dated) == "a p b 1990.."
    assert [(e.document, e.triple.object) for e in plain.evidence] == [
        ("g0.ttl", EX + "b"),
        ("g1.ttl", EX + "c"),
    ]


def cells(count, last):
    rests = [f"_:c{n}" for n in range(1, count)] + [last]
    return "".join(f"_:c{n} rdf:first :m{n} ; rdf:rest {r} .\n" for n, r in enumerate(rests))


@pytest.mark.parametrize(
    ("count", "last", "told"),
    [(3, "_:c1", "runs in a circle"), (12_000, "rdf:nil", "12,000 members")],
)
def test_a_cyclic_or_very_long_list_is_read_whole_and_told(graph_of, count, last, told):
    paths = graph_of(":a :p _:c0 ." + cells(count, last)).paths(EX + "a", f"{EX}m{count - 1}", k=1)
    assert len(paths) == 1 and paths.complete and told in paths.warnings[0]


@pytest.mark.parametrize("entry", ["_:c{n}", "_:c0"])
def test_lists_that_share_their_cells_cannot_explode(graph_of, monkeypatch, entry):
    monkeypatch.setattr("recap.sources.shapes.lists._MOST_STEPS", 100)
    owners = "".join(f":a{n} :p {entry.format(n=n)} ." for n in range(100))
    paths = graph_of(owners + cells(100, "rdf:nil")).paths(EX + "a0", EX + "m1", k=1)
    assert not paths.complete and "not all of them were read" in paths.warnings[0]


def test_as_stored_is_a_flag_an_argument_and_a_setting(write, tmp_path):
    file, config = write(MEMBERS), tmp_path / "c.toml"
    config.write_text("as_stored = true")
    for options, expected in (
        ({"config": config}, ["ana m1 lab"]),
        ({"config": config, "as_stored": False}, ["ana lab"]),
        ({"as_stored": True}, ["ana m1 lab"]),
    ):
        assert routes(recap.open_graph(file, **options), "Ana", "Lab") == expected
    answer = recap_json("paths", "Ana", "Lab", "--graph", file, "--as-stored")
    assert len(answer["paths"][0]["edges"]) == 2


def test_a_vocabulary_of_ones_own_declares_relations(write, tmp_path):
    file = write(
        """:l1 a :Loan ; :giver :ana ; :taker :ben ; :signed 800 . :g1 :giver :cy ; :taker :ben ."""
    )
    assert routes(recap.open_graph(file), ":ana", ":ben") == ["ana l1 ben"]
    (tmp_path / "own.toml").write_text(
        f'prefixes.ex = "{EX}"\ngives.start = ["ex:signed"]\n'
        'relations."ex:Loan" = { ends = ["ex:giver", "ex:taker"], predicate = "ex:lentTo" }'
    )
    (tmp_path / "c.toml").write_text('vocabularies = ["own.toml"]')
    graph = recap.open_graph(file, config=tmp_path / "c.toml")
    assert lines(graph) == ["ana lentTo ben 0800..", "g1 giver cy", "g1 taker ben"]
