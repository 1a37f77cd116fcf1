"""A new kind of source touches no question."""

import json
import re
from collections import Counter

import pyoxigraph as ox
import pytest

import recap
from recap.config import load_config
from recap.export.formats.json import pieces
from recap.export.report import report_of
from recap.model.facts import Edge, Literal, Role, Triple
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.cache import Cache
from recap.sources.endpoint.source import EndpointSource
from recap.sources.folding import fold
from recap.sources.nodes import parse_literal
from recap.sources.union import unite
from tests.conftest import ROOT
from tests.engines.support import WIKIDATA_QUESTIONS, answered, write_wikidata
from tests.support.graphs import (
    EX,
    edge_lists,
    ends_of,
    multigraph,
    networkx_paths,
    random_edges,
    write_graph,
)


class Listed(Source):
    """The abstract reads and nothing else, over a list."""

    def __init__(self, file):
        super().__init__(file.name)
        self.store = ox.Store()
        self.store.load(path=file)
        self.listed = [Triple(*map(plain, quad.triple)) for quad in self.store]

    @property
    def identity(self):
        return self.name

    def triples(self, run, *, subjects=None, predicates=None, objects=None, limit=None):
        wanted = (subjects, predicates, objects)
        return [
            triple
            for triple in self.listed
            if all(some is None or part in some for part, some in zip(triple, wanted, strict=True))
        ][:limit]

    def edges(self, entities, run, limit=None):
        return [
            Edge(s, p, o)
            for s, p, o in self.listed
            if (s in entities or o in entities) and isinstance(o, str) and s != o
            if self.rule.admits(p)
        ][:limit]

    def degrees(self, entities, run):
        return {
            entity: len({end for edge in self.edges([entity], run) for end in edge[::2]} - {entity})
            for entity in entities
        }

    def role_counts(self, entities, run):
        return {
            entity: Counter(Role(p, o == entity) for _, p, o in self.edges([entity], run))
            for entity in entities
        }

    def predicate_counts(self, run):
        subjects = {triple.subject for triple in self.listed}
        return Counter(edge.predicate for edge in self.edges(subjects, run))

    def known(self, iris, run):
        return {part for triple in self.listed for part in triple}.intersection(iris)

    def named(self, name, run):
        return sorted({iri for iri, text in self.names(run) if text == fold(name)})

    def suggest(self, text, limit, run):
        return sorted({iri for iri, name in self.names(run) if name.startswith(fold(text))})[:limit]

    def select(self, query, run):
        rows = self.store.query(query)
        names = [variable.value for variable in rows.variables]
        return [{name: plain(row[name]) for name in names if row[name]} for row in rows]

    def names(self, run):
        naming = self.vocabulary.giving("name") + self.vocabulary.giving("alias")
        found = self.triples(run, predicates=naming)
        return [(s, fold(o.text)) for s, _, o in found if isinstance(o, Literal)]


def plain(term):
    return term.value if isinstance(term, ox.NamedNode) else parse_literal(str(term))


def graph_of(source):
    config = load_config(None)
    return recap.Graph(source, [source.name], config, Cache(config.cache))


def json_of(answer):
    text = "".join(pieces(report_of(answer)))
    return json.loads(text, parse_float=lambda digits: round(float(digits), 9))


@pytest.mark.parametrize("question", WIKIDATA_QUESTIONS)
def test_the_abstract_reads_answer_as_the_file_does(question, tmp_path):
    own = {name for name in vars(Listed) if name in vars(Source) and not name.startswith("_")}
    assert own == Source.__abstractmethods__
    key, ask = WIKIDATA_QUESTIONS[question]
    file = write_wikidata(tmp_path / "people.ttl")
    with graph_of(Listed(file)) as graph:
        answer = json_of(ask(graph))
    assert answer["complete"] and answer[key]
    assert answer == answered(file, ask)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["list", "union", "endpoint"])
def test_frontiers_find_every_path(kind, seed, tmp_path, serve):
    edges = random_edges(seed, entities=12, edges=24)
    if kind == "list":
        graph = graph_of(Listed(write_graph(tmp_path / "all.nt", edges)))
    elif kind == "union":
        halves = [Listed(write_graph(tmp_path / f"{n}.nt", edges[n::2])) for n in (0, 1)]
        graph = graph_of(unite(halves, halves[0].rule))
    else:
        graph = recap.open_graph(serve(write_graph(tmp_path / "all.nt", edges)))
        graph._source.abilities = Ability.NONE
    ends, whole = ends_of(edges), multigraph(edges)
    with graph:
        for k in range(1, 6):
            paths = graph.paths(*ends, k=k)
            assert paths.complete and set(edge_lists(paths)) == networkx_paths(edges, *ends, k)
        small = [path for path in paths if all(len(whole[n]) <= 4 for n in path.nodes[1:-1])]
        assert paths and list(graph.paths(*ends, k=5, max_degree=4)) == small


def test_a_new_source_is_joined_to_a_file(tmp_path):
    same = f"<{EX}b> <http://www.w3.org/2002/07/owl#sameAs> <{EX}c> .\n"
    first, second = Edge(EX + "a", EX + "p", EX + "b"), Edge(EX + "c", EX + "q", EX + "d")
    listed = Listed(write_graph(tmp_path / "one.nt", [first], same))
    with recap.open_graph(write_graph(tmp_path / "other.nt", [second])) as file:
        (path,) = graph_of(unite([listed, file._source], listed.rule)).paths(EX + "a", EX + "d")
    assert path.origins == ((("one.nt", first),), (("other.nt", second),))


def test_an_entity_that_cannot_be_counted_makes_the_answer_partial(tmp_path, monkeypatch):
    edges = [Edge(EX + "a", EX + "p", EX + "b"), Edge(EX + "b", EX + "p", EX + "c")]
    monkeypatch.setattr(Listed, "degrees", lambda *_: {})
    graph = graph_of(Listed(write_graph(tmp_path / "all.nt", edges)))
    assert len(graph.paths(EX + "a", EX + "c")) == 1
    limited = graph.paths(EX + "a", EX + "c", max_degree=5)
    assert not limited and not limited.complete and "cannot be counted" in limited.warnings[0]


@pytest.mark.parametrize("algorithm", ["e4d", "e4s"])
def test_an_ability_may_be_lost_during_a_question(algorithm, tmp_path, serve, monkeypatch):
    edges = random_edges(1)
    file = write_graph(tmp_path / "all.nt", edges)
    with recap.open_graph(file) as graph:
        wanted = graph.explain(*ends_of(edges), algorithm=algorithm)
    walked = []

    class Misleading:
        """A server whose triples turn out not to be the edges."""

        def gather(self, jobs, run, stage):
            walked.append(stage)
            run.gap(recap.Cause.FAILURE, "Its walks are of no use.")
            return iter(())

        rows = gather

        def nameable(self, iris, run):
            return list(iris)

    monkeypatch.setattr(EndpointSource, "server", Misleading())
    monkeypatch.setattr(
        EndpointSource, "can", lambda _, ability, run: ability is Ability.WALKS and not walked
    )
    with recap.open_graph(serve(file)) as graph:
        answer = graph.explain(*ends_of(edges), algorithm=algorithm)
    assert walked and answer.complete and answer.found == wanted.found > 0


def test_a_union_knows_the_origins_of_what_it_read(tmp_path, serve):
    edges = random_edges(2)
    files = [write_graph(tmp_path / f"{n}.nt", edges[n::2]) for n in (0, 1)]
    with recap.open_graph(files[0], serve(files[1])) as graph:
        run = Run()
        read = graph._source.edges(ends_of(edges), run)
        before = run.traffic.answers
        assert set(graph._source.origins(read, run)) == set(read) and read
        assert run.traffic.answers == before


def test_no_question_asks_what_kind_of_source_it_has():
    asking = re.compile(r"adjacency is|isinstance\([\w.]*source\b,|\b[A-Z]\w+(Source|Union)\b")
    found = [
        f"{file.relative_to(ROOT)}: {line.strip()}"
        for file in (ROOT / "recap").rglob("*.py")
        if ROOT / "recap" / "sources" not in file.parents
        for line in file.read_text(encoding="utf-8").splitlines()
        if asking.search(line)
    ]
    assert not found
