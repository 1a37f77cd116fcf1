"""What each tool writes, with made-up people."""

import gzip
import json

import pytest

import recap
from tests.files.test_formats import zipped
from tests.files.test_tables import workbook
from tests.tables.support import about, edges, facts, gaps, links, notes

NODES = "Id,Label,Type,Country\n1,Ada Holm,Person,NO\n2,Ben Ruiz,Person,ES\n3,Kite Ltd,Company,\n"
EDGES = "Source,Target,Label\n1,3,owns\n2,3,works for\n"
LINKS = ["Ada Holm|owns|Kite Ltd", "Ben Ruiz|works for|Kite Ltd"]


def rows(text):
    return [line.split(",") for line in text.splitlines()]


@pytest.mark.parametrize("way", ["files", "reversed", "folder", "zip", "workbook", "profile"])
def test_node_and_edge_tables_are_one_graph_however_they_come(folder, tmp_path, way):
    home = folder(nodes_csv=NODES, edges_csv=EDGES, LICENSE_txt="Free,as in\nfree,speech\n")
    files = [home / "nodes.csv", home / "edges.csv"]
    (tmp_path / "a.zip").write_bytes(zipped({"x/nodes.csv": NODES, "x/edges.csv": EDGES}))
    sheets = {"About": [["Made by", "me"], ["Version", "two"]], "N": rows(NODES), "E": rows(EDGES)}
    (tmp_path / "a.xlsx").write_bytes(workbook(**sheets))
    (tmp_path / "c.toml").write_text('[profiles.mine]\nfiles = ["graph"]')
    given = {"files": files, "reversed": files[::-1], "folder": home, "profile": "mine"}
    given |= {"zip": tmp_path / "a.zip", "workbook": tmp_path / "a.xlsx"}
    graph = recap.open_graph(given[way], config=tmp_path / "c.toml")
    assert links(graph) == LINKS and not gaps(graph)
    assert about(graph, "Ada Holm") == about(graph, "1") == {"a": "Person", "Country": "NO"}


def test_tables_join_each_other_and_form_a_union_with_rdf(folder):
    entity = "https://recap.example/table/entity/"
    home = folder(n_csv=NODES, e_csv=EDGES, x_nt=f"<{entity}2> <urn:x:knows> <{entity}1> .\n")
    graph = recap.open_graph(home / "n.csv", home / "x.nt", home / "e.csv")
    (path,) = graph.paths("Ada Holm", "Ben Ruiz", k=1)
    assert graph.name == "n.csv + e.csv + x.nt" and path.origins[0][0].graph == "x.nt"


def test_gephi(folder):
    text = (
        "Source,Target,Type,Id,Label,timeset,Weight\n"
        '1,2,Undirected,0,,"<[2001.0, 2004.0]>",2.0\n1,3,Directed,1,owns,,1.5\n'
    )
    assert facts(recap.open_graph(folder(nodes_csv=NODES, edges_csv=text))) == [
        {"link": "Ada Holm|related to|Ben Ruiz", "period": "2001..2004", "weight": "2"},
        {"link": "Ada Holm|owns|Kite Ltd", "weight": "1.5"},
    ]


def test_neo4j_import_with_id_spaces_header_files_and_arrays(folder):
    files = {
        "people-header.csv": "personId:ID(Person),name,langs:string[],secret:IGNORE,:LABEL\n",
        "people-part1.csv": "1,Ada Holm,no;en,x,Person;Actor\n",
        "people-part2.csv": "2,Ben Ruiz,es,y,Person\n",
        "films.csv": "filmId:ID(Film){label:Film},title,year:int\n1,Low Tide,1999\n2,Salt,2003\n",
        "roles-header.csv": ":START_ID(Person),roles:string[],:END_ID(Film),:TYPE\n",
        "roles.csv": "1,Cook;Ghost,2,ACTED_IN\n2,,2,DIRECTED\n",
    }
    graph = recap.open_graph(folder(files))
    assert facts(graph) == [
        {"link": "Ada Holm|ACTED_IN|Salt", "role": "Cook; Ghost"},
        {"link": "Ben Ruiz|DIRECTED|Salt"},
    ]
    assert about(graph, "Ada Holm") == {"a": "Actor; Person", "langs": "en; no"}
    assert about(graph, "Salt") == {"a": "Film", "year": "2003"}
    assert "the column 'secret'" in notes(graph)


def test_neo4j_with_other_marks(folder):
    files = {
        "Gene-header.csv": ":ID;name;:LABEL",
        "Gene-part000.csv": "g1;'ABC';Gene|Entity\ng2;'XYZ';Gene|Entity\n",
        "Binds-header.csv": ":START_ID;id;:END_ID;:TYPE",
        "Binds-part000.csv": "g1;r1;g2;Binds\n",
    }
    graph = recap.open_graph(folder(files))
    assert links(graph) == ["ABC|Binds|XYZ"] and about(graph, "ABC") == {"a": "Entity; Gene"}


def test_apoc(table):
    graph = table(
        '"_id","_labels","born","name","title","_start","_end","_type","roles","born"\n'
        '"0",":Film","","","Salt",,,,,\n"1",":Person:Actor","1964","Ada Holm","",,,,,\n'
        ',,,,,"1","0","ACTED_IN","[""Cook"",""Ghost""]",""\n'
    )
    assert facts(graph) == [{"link": "Ada Holm|ACTED_IN|Salt", "role": "Cook; Ghost"}]
    assert about(graph, "Ada Holm") == {"a": "Actor; Person", "born": "1964"} and not gaps(graph)


def test_gremlin(folder):
    home = folder(
        v_csv="~id,~label,code:String,desc:String(single),gates:Int,tags:String[]\n"
        "1,port;place,NA,North Quay,4,old;deep\n2,port,SO,South Quay,2,\n",
        e_csv="~id,~from,~to,~label,dist:Int\n1,1,2,ferry to,12\n",
    )
    graph = recap.open_graph(home)
    assert facts(graph) == [{"link": "North Quay|ferry to|South Quay", "dist": "12"}]
    said = {"a": "place; port", "alias": "NA", "code": "NA", "gates": "4", "tags": "deep; old"}
    assert about(graph, "NA") == said


def test_icij(folder):
    files = {
        "nodes-officers.csv": "node_id,name,countries,sourceID\n11,ADA HOLM,Norway,Leak\n",
        "nodes-entities.csv": "node_id,name,former_name,incorporation_date,sourceID\n"
        "22,KITE LTD,HAWK LTD,26-SEP-2005,Leak\n",
        "nodes-addresses.csv": "node_id,address,name,sourceID\n33,1 Quay Road,,Leak\n",
        "relationships.csv": "node_id_start,node_id_end,rel_type,link,status,start_date,end_date,"
        "sourceID\n11,22,officer_of,shareholder of,,26-SEP-2005,01-FEB-2009,Leak\n"
        "22,33,registered_address,registered address,,,,Leak\n",
    }
    graph = recap.open_graph(folder(files))
    assert facts(graph)[0] == {
        "link": "ADA HOLM|officer_of|KITE LTD",
        "period": "2005-09-26..2009-02-01",
        "role": "shareholder",
        "source": "Leak",
    }
    assert links(graph)[1] == "KITE LTD|registered_address|1 Quay Road"
    assert about(graph, "HAWK LTD")["incorporation_date"] == "2005-09-26"
    assert about(graph, "ADA HOLM")["a"] == "officer"


def test_kgx(folder):
    home = folder(
        g_nodes_tsv="id\tcategory\tname\tsynonym\nX:1\tbiolink:Drug|biolink:Entity\tCalmol\tC1|C2\n"
        "Y:2\tbiolink:Disease\titch\t\nY:3\tbiolink:Disease\tcough\t\n",
        g_edges_tsv="id\tsubject\tpredicate\tobject\trelation\tpublications\tnegated\n"
        "e1\tX:1\tbiolink:treats\tY:2\tRO:1\tPMID:1|PMID:2\tFalse\n"
        "e2\tX:1\tbiolink:treats\tY:3\tRO:1\t\tTrue\n",
    )
    graph = recap.open_graph(home)
    assert facts(graph) == [
        {"link": "Calmol|treats|itch", "source": "PMID:1; PMID:2", "relation": "RO:1"},
        {"link": "Calmol|treats|cough", "standing": "negated", "relation": "RO:1"},
    ]
    assert about(graph, "C2") == {"a": "Drug; Entity", "alias": "C1; C2"}
    assert not graph.paths("Calmol", "cough")
    for treats in ("biolink:treats", "relation:biolink%3Atreats", "treats"):
        assert not graph.paths("Calmol", "itch", ignore=[treats])


def tabs(text):
    return "".join("\t".join(line.strip().split("  ")) + "\n" for line in text.splitlines())


def test_kgtk(folder):
    home = folder(
        claims_tsv=tabs("""id  node1  label  node2  rank
            e1  Q1  P108  Q3  normal
            e2  Q2  P108  Q3  deprecated
            e3  Q1  P1971  +2
            e4  Q2  P1971  +2
            e5  Q1  P31  Q5
            e6  Q2  P31  Q5
            e7  Q1  P569  ^1950-01-01T00:00:00Z/9
            e8  Q1  P1477  "A. \\"Addy\\" Holm"
            # a remark"""),
        qualifiers_tsv=tabs("""node1  label  node2
            e1  P580  ^1990-03-01T00:00:00Z/10
            e1  P39  Q7"""),
        labels_tsv=tabs("""node1  label  node2
            Q1  label  'Ada O\\'Holm'@en
            Q1  label  'Ада'@ru
            Q1  alias  'Addy'@en|'A'@en
            Q2  label  'Ben Ruiz'@en
            Q3  label  'Kite Ltd'@en
            Q5  label  'human'@en
            Q7  label  'treasurer'@en
            Q9  label  'Kite Ltd'@en
            P108  label  'employer'@en
            P1971  label  'number of children'@en"""),
    )
    graph = recap.open_graph(home)
    link = {"link": "Ada O'Holm|employer|Kite Ltd", "period": "1990-03..", "role": "treasurer"}
    assert facts(graph) == [link | {"rank": "normal"}] and not gaps(graph)
    assert about(graph, "Ада") == {
        "alias": "A; Addy",
        "number of children": "2",
        "P569": "1950",
        "P1477": 'A. "Addy" Holm',
    }
    assert not graph.paths("Addy", "Ben Ruiz")
    assert "work" in graph.explain("Addy", "Kite Ltd").sentences[0]
    assert "1 deprecated statement" in notes(graph) and "the names of 1 id" in notes(graph)


def test_ids_like_wikidatas_keep_the_meaning_that_their_own_names_give(table):
    text = "node1  label  node2\nQ1  P26  Q2\nQ1  P22  Q2\nP26  label  'supplies'@en"
    graph = table(tabs(text), "a.tsv")
    told = " ".join(graph.explain("Q1", "Q2").sentences)
    assert "supplies" in told and "father" not in told and "married" not in told


def test_hetionet(folder):
    text = "source\tmetaedge\ttarget\nCompound::D1\tCtD\tDisease::7\nGene::7\tGr>G\tGene::8\n"
    nodes = "id\tname\tkind\nCompound::D1\tCalmol\tCompound\nDisease::7\titch\tDisease\n"
    graph = recap.open_graph(folder({"e.sif.gz": gzip.compress(text.encode()), "n.tsv": nodes}))
    assert links(graph) == ["Calmol|treats|itch", "Gene::7|regulates|Gene::8"]


@pytest.mark.parametrize("space", " \t")
def test_sif(table, space):
    graph = table("A pp B C\nlone\nC pd D\n".replace(" ", space), "net.sif")
    assert links(graph) == ["A|interacts with|B", "A|interacts with|C", "C|binds to|D"]
    assert not graph.paths("A", "lone") and not gaps(graph)


TRIPLES = "/m/01\tr1\t/m/02\n/m/03\tr1\t/m/02\n"
NAMES = {"/m/01": "Ada Holm", "/m/02": "Kite Ltd", "/m/03": "Ben Ruiz", "/m/09": "Ada Holm"}


@pytest.mark.parametrize(
    "names",
    [
        {"a.txt": "".join(f"{key}\t{name}\n" for key, name in NAMES.items()), "b.txt": "r1\towns"},
        {
            "entity2id.txt": "".join(f"{n}\t{key}\n" for key, n in NAMES.items()),
            "r.json": '{"r1": "owns"}',
        },
        {"en.json": json.dumps({k: {"label": n} for k, n in (NAMES | {"r1": "owns"}).items()})},
    ],
    ids=["id first", "name first", "json"],
)
def test_bare_triples_with_names_apart(folder, names):
    graph = recap.open_graph(folder(names | {"train.txt": TRIPLES}))
    assert links(graph) == ["Ada Holm|owns|Kite Ltd", "Ben Ruiz|owns|Kite Ltd"]
    assert len(graph.paths("Ada Holm", "Ben Ruiz")) == 1


def test_relation_0_is_not_entity_0(folder):
    home = folder(
        train_txt="0\t0\t1\n2\t0\t3\n",
        entities_txt="0\tAda\n1\tKite\n2\tBen\n3\tHawk\n",
        relations_txt="0\towns\n",
    )
    assert links(recap.open_graph(home)) == ["Ada|owns|Kite", "Ben|owns|Hawk"]


PEOPLE = "id,name\n1,Ada Holm\n2,Ben Ruiz\n"
COMPANIES = "id,name\n1,Kite Ltd\n2,Hawk Ltd\n"


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("person_id,company_id,type\n1,2,owns\n", None),
        ("source,source_type,target,target_type,type\n1,Person,2,Company,owns\n", None),
        ("source,target,type\n1,2,owns\n", "source_table=people,target_table=companies"),
    ],
)
def test_tables_that_number_different_things_alike_stay_apart(folder, text, columns):
    home = folder(people_csv=PEOPLE, companies_csv=COMPANIES, links_csv=text)
    graph = recap.open_graph(home, columns=columns)
    assert links(graph) == ["Ada Holm|owns|Hawk Ltd"]
    assert not graph.paths("Ben Ruiz", "Ada Holm")


def test_an_id_that_may_be_of_either_table_is_not_guessed(folder):
    home = folder(people_csv=PEOPLE + "3,Cy\n", firms_csv=COMPANIES, e_csv="from,to\n3,2\n1,1\n")
    with pytest.raises(recap.FileError, match="use the same ids, such as '1'") as refused:
        recap.open_graph(home)
    graph = recap.open_graph(home, columns=refused.value.remedies[0].value)
    assert links(graph) == ["Ada Holm|related to|Kite Ltd", "Cy|related to|Hawk Ltd"]


def test_ids_beside_their_names_in_one_table(table):
    text = "pid,person,cid,company\n1,Ada,2,Hawk\n2,Ben,1,Kite\n"
    graph = table(text, columns="source=pid,target=cid,source_name=person,target_name=company")
    assert links(graph) == ["Ada|related to|Hawk", "Ben|related to|Kite"]


def test_two_tables_about_the_same_things_are_joined(folder):
    home = folder(a_csv=NODES, b_csv="id,age\n1,40\n2,50\n", c_csv=PEOPLE, edges_csv=EDGES)
    graph = recap.open_graph(home)
    assert links(graph) == LINKS and about(graph, "Ben Ruiz")["age"] == "50"


def test_a_table_of_names_and_attributes_needs_no_ids(folder):
    home = folder(e_csv="from,to\nAda,Ben\n", n_csv="Name,Age,City\nAda,40,Oslo\nBen,50,Oslo\n")
    graph = recap.open_graph(home)
    assert links(graph) == ["Ada|related to|Ben"]
    assert about(graph, "Ada") == {"Age": "40", "City": "Oslo"}


def test_nodes_alone_are_no_graph(table):
    with pytest.raises(recap.FileError, match="entities are listed here, but no links"):
        table(NODES)


def test_a_graph_in_two_formats_counts_once(folder):
    paid = "source,target,amount\nAda,Ben,5\nAda,Ben,5\nAda,Cy,2.50\n"
    book = workbook(E=[["source", "target", "amount"], ["Ada", "Ben", 5], ["Ada", "Cy", 2.5]])
    home = folder({"a.csv": paid, "a.csv.gz": gzip.compress(paid.encode()), "b.xlsx": book})
    graph = recap.open_graph(home)
    assert [fact["amount"] for fact in facts(graph)] == ["5", "5", "2.5"]
    assert "2 links that a.csv has too" in notes(graph)


def test_other_payments_between_the_same_people_are_no_copy(folder):
    book = workbook(E=[["source", "target", "amount"], ["Ada", "Ben", 7]])
    graph = recap.open_graph(folder(a_csv="source,target,amount\nAda,Ben,5\n", b_xlsx=book))
    assert sorted(fact["amount"] for fact in facts(graph)) == ["5", "7"]


def test_an_unclear_table_in_a_folder_makes_answers_partial_if_it_may_hold_links(folder):
    home = folder(n_csv=NODES, e_csv=EDGES, todo_csv="Task,Owner\nwash,me\ndry,you\n")
    graph = recap.open_graph(home)
    assert not gaps(graph) and "Passed over todo.csv" in notes(graph)
    graph = recap.open_graph(folder(gifts_csv="Donor,Party\nAda Holm,Green\nBen Ruiz,Green\n"))
    assert "table=gifts,source=Donor,target=Party" in gaps(graph)


def test_a_folder_is_read_again_when_a_file_comes_or_goes(folder):
    home = folder(edges_csv=EDGES)
    assert links(recap.open_graph(home))[0] == "1|owns|3"
    assert links(recap.open_graph(folder(nodes_csv=NODES))) == LINKS


def test_the_iris_of_the_first_release_stay(table):
    graph = table("source,relation,target\nAC/DC,plays_in,org:a b\nQ1,P26,Q2\norg:é,dbo:p,wd:Q5\n")
    minted = "https://recap.example/table/"
    assert sorted(edges(graph)) == [
        (minted + "entity/AC%2FDC", minted + "relation/plays%5Fin", minted + "entity/org%3Aa_b"),
        (minted + "entity/Q1", minted + "relation/P26", minted + "entity/Q2"),
        (
            minted + "entity/org%3A%C3%A9",
            "http://dbpedia.org/ontology/p",
            "http://www.wikidata.org/entity/Q5",
        ),
    ]


def test_how_each_file_was_read_is_recorded(folder):
    graph = recap.open_graph(folder(nodes_csv=NODES, edges_csv=EDGES, plot_png="x"))
    found = {r.document: (r.layout, r.entities, r.links, r.unread) for r in graph._source.documents}
    assert found == {
        "nodes.csv": ("nodes", 3, 0, []),
        "edges.csv": ("edges", 0, 2, []),
        "plot.png": ("", 0, 0, ["no graph extension"]),
    }
