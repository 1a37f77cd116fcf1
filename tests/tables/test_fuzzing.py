"""Seeded tables: cells come back as written, and damage gives a graph or one clear error."""

import csv
import io
import random

import pytest

import recap
from tests.tables.support import links

PIECES = ["Ada", "é", "张", " b", '"', ",", ";", "\t", "|", "\n", "'", "=", "#", "\\", "<", "-1"]
FOLDERS = [
    {"n.csv": "Id,Label\n1,Ada\n2,Ben\n", "e.csv": "Source,Target,Type,Weight\n1,2,Undirected,2\n"},
    {"n.csv": ":ID(P),name,:LABEL\n1,Ada,A;B\n", "e.csv": ":START_ID(P),:END_ID,:TYPE\n1,2,R\n"},
    {"a.csv": '_id,_labels,name,_start,_end,_type\n1,:P,"[""x""]",,,\n,,,1,2,R\n'},
    {"a.tsv": "id\tnode1\tlabel\tnode2\ne\tQ1\tP1\tQ2\nf\tQ1\tlabel\t'A'@en\ng\te\tP580\t^2010\n"},
    {"a.sif": "A pp B C\nB pd D\nE\n"},
    {"a.csv": ",A,B,C\nA,0,1,0\nB,1,0,2\nC,0,2,0\n"},
    {"a.csv": "s,p,o,date,amount\nA,age,80,,\nA,paid,B; C,1/2/2020,$1\nB,paid,C,1990-,(5)\n"},
    {"entity2id.txt": "2\nA\t0\nB\t1\n", "relation2id.txt": "1\nr\t0\n", "t2id.txt": "1\n0 1 0\n"},
    {"names.txt": "E1\tA\tB\tC\nE2\tD\n", "t.txt": "E1\tR1\tE2\nE2\tR1\tE3\n"},
    {"person.csv": "id|name\n1|A\n2|B\n", "person_knows_person.csv": "Person.id|Person.id\n1|2\n"},
    {"a.csv": "Who,x_id,y_id,Sum\nAda,1,2,5\nBen,2,3,6\n"},
]


@pytest.mark.parametrize("seed", range(4))
def test_what_the_csv_module_writes_is_read_back(table, seed):
    chance = random.Random(seed)

    def name():
        return "X" + "".join(chance.choices(PIECES, k=chance.randrange(4))) + "Z"

    for _ in range(5):
        rows = [[name() + "1", "knows", name() + "2"] for _ in range(30)]
        text = io.StringIO(newline="")
        quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        writer = csv.writer(text, delimiter=chance.choice(",;\t|"), quoting=quoting)
        writer.writerows([["source", "relation", "target"], *rows])
        graph = table(text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])))
        assert links(graph) == sorted({"|".join(" ".join(c.split()) for c in row) for row in rows})


@pytest.mark.parametrize("place", range(len(FOLDERS)))
def test_damage_anywhere_gives_a_graph_or_a_file_error(folder, place):
    chance, opened = random.Random(place), 0
    for _ in range(15):
        files = {name: bytearray(text.encode()) for name, text in FOLDERS[place].items()}
        for raw in chance.choices(list(files.values()), k=chance.randint(1, 2)):
            at, odd = chance.randrange(len(raw) + 1), bytes([chance.choice(b'",;\t|\n\r :0\xff')])
            raw[at : at + chance.choice([0, 1, 4, 99])] = chance.choice(
                [b"", odd, raw[at // 2 : at]]
            )
        columns = chance.choice([None, None, "source=1,target=2", "split=bar", "header=no", "id=1"])
        try:
            opened += bool(recap.open_graph(folder(files), cache=False, columns=columns).name)
        except recap.FileError as error:
            assert str(error).replace("\n", "").isprintable()
    assert opened
