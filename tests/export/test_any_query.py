"""No text changes the structure of a query, whether it is sent or shown."""

import json
import random
import re
from functools import cache

import pyoxigraph
import pytest

import recap
from recap.compare.sparql import with_prefixes
from recap.config import Config
from recap.export.path_forms import path_query
from recap.model.facts import Literal
from recap.similar import search
from recap.sources.sparql import is_iri, is_language, term
from tests.support.awkward import EX, LEGAL_IN_IRIS, awkward, films, questions
from tests.support.proxy import JSON

MARK = "zqz"
"""Ends each awkward text, and so must never stand outside a term."""
TERM = re.compile(r'"(?:[^"\\\n\r]|\\.)*"|<[^<>"{}|^`\\\x00-\x20]*>|\?\w+|\b\w+:[\w-]+')


def check(query, *, parse=True):
    # Some engines expand these escapes before they parse.
    expanded = re.sub(r"(?i)\\u00(22|3E|5C)", lambda code: chr(int(code[1], 16)), query)
    for form in (query, expanded):
        assert not re.search(f"{MARK}|[\"'#\\\\]", TERM.sub("", form)), query
    if parse:
        pyoxigraph.Store().query(query)


def shown_queries(answer):
    if answer.kind == "compare":
        queries = [found.query for found in (answer.similarity, *answer.differences)]
        return [*queries, *map(with_prefixes, queries)]
    if answer.kind == "similar":
        return [answer.query]
    return list(map(path_query, answer.paths)) if answer.kind in ("explain", "routes") else []


@pytest.fixture(autouse=True)
def as_a_large_endpoint(monkeypatch):
    monkeypatch.setattr(search, "SMALL_GRAPH", 1)


def test_any_text_is_one_term_or_is_refused():
    dice, store = random.Random(0), pyoxigraph.Store()
    for _ in range(500):
        text = awkward(dice)
        (row,) = store.query(f"SELECT ?x {{ BIND({term(Literal(text))} AS ?x) }}")
        assert row["x"].value == text
        for value, legal in (
            (EX + text, is_iri(EX + text)),
            (Literal("a", "", EX + text), is_iri(EX + text)),
            (Literal("a", "en" + text), is_language("en" + text)),
        ):
            if legal:
                assert re.fullmatch(r'("a"\^\^)?<[^<>"{}\\ \n]*>|"a"@[a-zA-Z0-9-]+', term(value))
            else:
                with pytest.raises(recap.UsageError):
                    term(value)
        with pytest.raises(recap.UsageError, match="language tag"):
            recap.open_graph(config=Config(), lang=f"en{text}.")
    with pytest.raises(recap.UsageError, match="language tag"):
        recap.open_graph(config=Config(), lang="German")


@pytest.mark.parametrize("seed", range(2))
def test_awkward_iris_and_labels_stay_terms(seed, tmp_path, serve, proxy, demo_file):
    dice = random.Random(seed)
    iri = cache(lambda name: f"{EX}{name}~{awkward(dice, LEGAL_IN_IRIS)}{MARK}")
    file = tmp_path / "films.nt"
    file.write_text(films(iri, cache(lambda name: awkward(dice) + name + MARK)), encoding="utf-8")
    store = pyoxigraph.Store()
    store.load(path=file)
    front = proxy(serve(file))
    config = Config(prefixes={awkward(dice): EX, "ex": EX + awkward(dice)})
    graphs = [front.url, demo_file][: seed + 1]  # Alone, and in a union.
    with recap.open_graph(graphs, config=config, cache=False) as graph:
        for name, ask in questions(graph, iri).items():
            answer = ask()
            assert answer.complete, name
            for query in shown_queries(answer):
                check(query)
                assert list(store.query(query)), query
    for query in {request.query for request in front.requests}:
        check(query, parse="VALUES ?e" not in query)  # A lookup tries malformed spellings too.


@pytest.mark.parametrize("malformed", ["g.|a3|c1|thing", "writer|early|late"])
def test_a_lenient_servers_terms_stay_out_of_queries(malformed, tmp_path, serve, proxy):
    dice = random.Random(2)
    tail = cache(lambda _: awkward(dice) + "> }" + MARK)

    def lenient(request):
        result = request.result()
        for value in (v for row in result["results"]["bindings"] for v in row.values()):
            if not re.fullmatch(malformed, value["value"].removeprefix(EX)):
                continue
            if value["type"] == "uri":
                value["value"] += tail(value["value"])
            elif value["value"] == "early":
                value["xml:lang"] = "en" + tail("language")
            else:
                value["datatype"] = EX + tail("datatype")
        return 200, JSON, json.dumps(result).encode()

    (tmp_path / "films.nt").write_text(films())
    front = proxy(serve(tmp_path / "films.nt"), lenient)
    with recap.open_graph(front.url, cache=False) as graph:
        for ask in questions(graph).values():
            for query in shown_queries(ask()):
                check(query, parse=False)
    for request in front.requests:
        check(request.query, parse=False)
