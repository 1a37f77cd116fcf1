import gzip

import pytest

from recap import vocabulary as v
from recap.errors import FileError
from recap.run import Run
from tests.files.support import EX, facts, opened
from tests.files.test_formats import zipped
from tests.files.test_tables import workbook
from tests.support.namespaces import DBO

ROWS = [
    ("Amélie", "directed by", "Jeunet"),
    ("AC/DC", "plays", "50% <rock>"),
    ("1984", "by", "a_b"),
]
HEADER = ("Source", "Relation", "Target")


def text(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def in_words(source):
    edges = source.triples(Run(), predicates=source.predicate_counts(Run()))
    labels = source.labels({iri for edge in edges for iri in edge}, Run())
    return sorted(tuple(labels[iri] for iri in edge) for edge in edges)


SAVED = {
    "a.csv": text([HEADER, *ROWS]),
    "bare.csv": text(ROWS),
    "bare.txt": text(ROWS, "\t"),
    "excel.CSV": text([["sep=;"], ["Films"], [], HEADER, [], *ROWS], ";").encode("cp1252"),
    "unicode.txt": text([HEADER, *ROWS], "\t").encode("utf-16"),
    "wrong.ttl": text([HEADER, *ROWS]),
    "order.csv": text(
        [("to", "Type", "from", "Label")] + [(o, "Directed", s, p) for s, p, o in ROWS]
    ),
    "titled.csv": text([("Exported", "3 May"), HEADER, *ROWS]),
    "fenced.csv": f"```csv\n{text([HEADER, *ROWS])}```\n",
    "wiki.md": text([("", *row, "") for row in (HEADER, ("---", ":---", "---:"), *ROWS)], "|"),
    "middle.csv": text([("subject", "verb", "object"), *ROWS]),
    "a.csv.gz": gzip.compress(text([HEADER, *ROWS]).encode()),
    "a.xlsx": workbook(Edges=[["Films"], HEADER, *ROWS[:2], [1984, "by", "a_b"]]),
    "book.csv": workbook(Edges=ROWS),
    "a.zip": zipped({"a.xlsx": workbook(Edges=[HEADER, *ROWS])}),
}


@pytest.mark.parametrize("name", SAVED)
def test_every_saved_form_gives_the_same_edges(write, name):
    source = opened(write(name, SAVED[name]))
    assert in_words(source) == sorted(ROWS)
    assert source.loading.complete
    assert len(source.named("amelie", Run())) == 1


def test_cells_may_be_iris(write):
    rows = [HEADER, (EX + "a", "dbo:spouse", f"<{EX}b>"), (EX + "a", "rdfs:label", "Ada")]
    source = opened(write("a.csv", text(rows)))
    assert source.edges([EX + "a"], Run()) == [(EX + "a", DBO + "spouse", EX + "b")]
    assert source.named("ada", Run()) == [EX + "a"]


def test_names_are_one_entity_only_if_they_are_spelled_alike(write):
    rows = [("a b", "p", "a_b"), ("a\u00a0 b", "p", "a%20b"), ("é", "p", "e\u0301")]
    source = opened(write("a.csv", text(rows)))
    assert in_words(source) == [("a b", "p", "a%20b"), ("a b", "p", "a_b"), ("é", "p", "é")]
    assert len([fact for fact in facts(source) if fact.predicate == v.LABEL]) == 5


def test_guesses_about_columns_are_told(write):
    source = opened(write("a.csv", "a,b\nb,c\n"))
    assert in_words(source) == [("a", "related to", "b"), ("b", "related to", "c")]
    assert "no header, so its columns were read as source, target" in source.loading.notes[0]


def test_a_gephi_table_without_labels_has_plain_edges(write):
    source = opened(write("a.csv", "Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,1\n"))
    assert in_words(source) == [("a", "related to", "b")]


def test_an_edge_that_reads_like_a_header_drops_nothing_above_it(write):
    rows = [*ROWS, ("start", "precedes", "end")]
    assert in_words(opened(write("a.csv", text(rows)))) == sorted(rows)


def test_bad_rows_are_skipped_by_number(write):
    rows = [HEADER, ("a", "", "b"), *ROWS * 2, ("a", "p", "http://not legal")]
    source = opened(write("a.csv", text(rows)))
    assert in_words(source) == sorted(ROWS)
    assert "at rows 2 and 9 (first: the relation is empty)" in source.loading.gaps[0].message


@pytest.mark.parametrize(
    ("content", "problem"),
    [("a\nb\n", "one column"), ("a,b,c,d\ne,f,g,h\n", "columns="), (text([HEADER]), "no triples")],
)
def test_other_tables_are_refused(write, content, problem):
    with pytest.raises(FileError, match=problem):
        opened(write("a.csv", content))
