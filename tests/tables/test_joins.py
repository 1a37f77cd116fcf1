"""Tables that make sense only together, or only once their cells are looked at."""

import pytest

import recap
from tests.tables.support import about, facts, gaps, links, notes

WORK = ["Ada|knows|Ben", "Ada|works at|Kite", "Ben|works at|Kite"]
ENTITIES, RELATIONS = "Ada\t0\nBen\t1\nKite\t2\n", "works at\t0\nknows\t1\n"


def turned(text):
    return "".join("\t".join(line.split("\t")[::-1]) + "\n" for line in text.splitlines())


@pytest.fixture
def opened(folder):
    return lambda columns=None, **files: recap.open_graph(
        folder(**files), cache=False, columns=columns
    )


@pytest.mark.parametrize(
    "files",
    [
        {"entity2id_txt": f"3\n{ENTITIES}", "relation2id_txt": f"2\n{RELATIONS}"}
        | {"train2id_txt": "3\n0 2 0\n1 2 0\n0 1 1\n"},
        {"entities_dict": turned(ENTITIES), "relations_dict": turned(RELATIONS)}
        | {"train_txt": "0\t0\t2\n1\t0\t2\n0\t1\t1\n"},
        {"entity2id_txt": ENTITIES, "relation2id_txt": RELATIONS}
        | {"train_txt": "0\t0\t2\t24\t0\n1\t0\t2\t24\t0\n0\t1\t1\t48\t0\n"},
        {"entity2id_txt": ENTITIES, "relation2id_txt": RELATIONS}
        | {"train_txt": "Ada\tKite\tworks at\nBen\tKite\tworks at\nAda\tBen\tknows\n"},
        {"kg_entity_txt": "E1\tAda\tA. Holm\tHolm\nE2\tBen\nE3\tKite\tKite Ltd\n"}
        | {"kg_relation_txt": "R1\tworks at\temployer\tjob\nR2\tknows\tfriend\tmet\n"}
        | {"train_txt": "E1\tR1\tE3\nE2\tR1\tE3\nE1\tR2\tE2\n"},
        {"entity2text_txt": "E1\tAda\nE2\tBen\nE3\tKite\n"}
        | {"entity2textlong_txt": "E1\tAn engineer.\nE2\tA clerk.\n"}
        | {"train_txt": "E1\tworks at\tE3\nE2\tworks at\tE3\nE1\tknows\tE2\n"},
        {"nodes_csv": "id,name\n1,Ada\n2,Ben\n3,Kite\n"}
        | {"edges_csv": "source,target,type\n1.0,3,works at\n2.0,3,works at\n1.0,2,knows\n"},
        {"nodes_csv": "id,name\n1,Ada\n2,Ben\n3,Kite\n"}
        | {"edges_csv": "from,to,type\nAda,Kite,works at\nBen,Kite,works at\nAda,Ben,knows\n"},
        {"person_0_0_csv": "id|name\n1|Ada\n2|Ben\n", "company_0_0_csv": "id|name\n1|Kite\n"}
        | {"person_knows_person_0_0_csv": "Person.id|Person.id\n1|2\n"}
        | {"person_works_at_company_0_0_csv": "Person.id|Company.id\n1|1\n2|1\n"},
    ],
)
def test_ids_find_their_names(opened, files):
    graph = opened(**files)
    assert [link.replace("_", " ") for link in links(graph)] == WORK and not gaps(graph)
    assert graph.resolve("Ada")


def test_a_file_names_its_relation_only_if_its_name_reads_as_one(opened):
    ends = ":START_ID,:END_ID\n"
    graph = opened(
        nodes_csv=":ID,name\n1,Ada\n2,Ben\n3,Kite\n",
        works_at_csv=f"{ends}1,3\n",
        rels_FOUNDED_csv=f"{ends}2,3\n",
        owners_csv=f"{ends}1,2\n",
    )
    assert links(graph) == ["Ada|related to|Ben", "Ada|works_at|Kite", "Ben|FOUNDED|Kite"]
    assert "so its name gives 'works_at'" in notes(graph)


def test_person_1_is_not_company_1(table):
    graph = table("person_id,company_id\n1,2\n2,3\n", columns="source=person_id,target=company_id")
    assert not graph.paths("person 1", "company 3", k=4)
    doubtful = table("giver,taker\n1,2\n2,3\n", columns="source=giver,target=taker")
    assert len(doubtful.paths("1", "3")) == 1 and "a number is the same entity" in notes(doubtful)


def test_a_table_that_refers_to_its_own_rows_keeps_their_names(table):
    text = "employee_id,name,office,manager_id\n1,Ada,Oslo,\n2,Ben,Rome,1\n3,Cy,Rome,2\n"
    with pytest.raises(recap.FileError) as refused:
        table(text)
    graph = table(text, columns=refused.value.remedies[0].value)
    assert links(graph) == ["Ben|related to|Ada", "Cy|related to|Ben"] and not gaps(graph)
    assert about(graph, "Ada") == {"office": "Oslo"}


def test_numbers_and_dates_among_triples_join_nobody(table):
    text = "s,p,o\nAda,age,80\nBen,age,80\nAda,born,1944-02-03\nAda,phone,5551234\nCy,phone,5551234"
    graph = table(text)
    assert links(graph) == ["Ada|phone|5551234", "Cy|phone|5551234"]
    assert about(graph, "Ada") == {"age": "80", "born": "1944-02-03"}
    assert "'age' and 'born' are attributes" in notes(graph)
    assert len(links(table(text, columns="source=s,target=o,relation=p"))) == 5


def test_cells_that_list_several_entities_are_noted_and_can_be_split(table):
    text, columns = "Film,Cast\nDune,Ada; Ben\nUp,\nAlien,Ben\n", "source=Cast,target=Film"
    assert "'Ada; Ben', each of which was taken for one" in notes(table(text, columns=columns))
    graph = table(text, columns=f"{columns},relation=in,split=;")
    assert links(graph) == ["Ada|in|Dune", "Ben|in|Alien", "Ben|in|Dune"]
    assert "1 row with no 'Cast'" in notes(graph) and not gaps(graph)


def test_a_matrix_is_undirected_if_it_is_symmetric(table):
    both = table(",Ada,Ben,Cy\nAda,0,1,0\nBen,1,0,2\nCy,0,2,0\n")
    assert [fact["weight"] for fact in facts(both)] == ["1", "2"]
    assert both.explain("Cy", "Ben").sentences[0].endswith("(weight 2).")
    one_way = table(";A;B;C\nA;0;1;0\nB;1;0;0\nC;1;0;0\n", columns="relation=likes")
    assert links(one_way) == ["A|likes|B", "B|likes|A", "C|likes|A"]


def test_a_table_can_be_skipped_and_unknown_headings_of_nodes_get_a_suggestion(opened):
    files = {"a_csv": "Nr,Wer,Land\n1,Ada,DE\n2,Ben,FR\n", "b_csv": "source,target\n1,2\n"}
    skip, read = (each.value for each in opened(**files)._source.loading.gaps[0].remedies)
    assert not gaps(graph := opened(skip)) and links(graph) == ["1|related to|2"]
    assert links(opened(read)) == ["Ada|related to|Ben"]


@pytest.mark.parametrize(
    ("text", "link"),
    [
        ("rel,x_index,x_name,y_index,y_name\nbinds,0,P53,1,MDM2\n", "P53|binds|MDM2"),
        ("score,note,protein1,protein2\n7,new,P53,MDM2\n", "P53|related to|MDM2"),
        ('n.name,type(r),m.name\n"""Ada""","""KNOWS""","""Ben"""\n', "Ada|KNOWS|Ben"),
        ("item,itemLabel,child,childLabel\nx:1,Ada,x:2,Ben\n", "Ada|related to|Ben"),
        ("Toimija,Side,Kohdeyhtiö\nAda,omistaa,Kite\n", "Ada|omistaa|Kite"),
    ],
)
def test_the_suggested_columns_fit_usual_exports(table, text, link):
    with pytest.raises(recap.FileError) as refused:
        table(text)
    assert links(table(text, columns=refused.value.remedies[0].value)) == [link]


def test_a_merged_cell_makes_answers_partial(table):
    text = "Donor,Party\nAda,Green\n,Blue\nBen,Blue\nCy,Red\nDi,Red\n"
    assert not table(text, columns="source=Donor,target=Party").paths("Ada", "Ben").complete


def test_keys_that_make_no_links_are_never_passed_over_in_silence(opened):
    files = {
        "persons_csv": "id,name,company_id\n1,Ada,2\n2,Ben,\n",
        "companies_csv": "id,name\n1,Kite\n2,Hawk\n",
        "roles_csv": "person_id,company_id\n2,2\n",
        "stakes_csv": "owner_id,company_id,share\n1,1,50\n",
    }
    graph = opened(**files)
    assert "stakes.csv: its headings do not tell" in gaps(graph)
    choice = 'table=persons,source=id,target=company_id,relation="related to"'
    assert choice in notes(graph)
    assert links(opened(choice, **files)) == ["Ada|related to|Hawk", "Ben|related to|Hawk"]
