import pytest

import recap
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.endpoint.source import EndpointSource
from tests.notable.support import characteristic, person, population, written
from tests.notable.test_context import ACTORS
from tests.support.namespaces import DBR, DEMO

CURIES = [DEMO + "Marie_Curie", DEMO + "Pierre_Curie"]


def ask(source, group=CURIES, **choices):
    with recap.open_graph(source) as graph:
        return graph.notable(*group, walks=20_000, **choices)


def essence(answer):
    return answer.context, answer.metapaths, answer.characteristics, answer.facts


@pytest.mark.parametrize("method", ["metapaths", "pagerank"])
def test_an_endpoint_answers_as_the_file_does(plain_demo_file, demo_endpoint, method):
    remote = ask(demo_endpoint, method=method)
    assert remote.complete
    assert essence(remote) == essence(ask(plain_demo_file, method=method))


def test_a_small_budget_is_told_and_leaves_the_tests_true(plain_demo_file, demo_endpoint):
    remote = ask(demo_endpoint, budget=300, size=40)
    assert {gap.cause for gap in remote.completeness.gaps} == {Cause.BUDGET}
    assert "`budget`" in remote.warnings[0]
    whole = ask(plain_demo_file, context=remote.context)
    truth = {(c.role, c.kind): (c.buckets, c.p_value) for c in whole.characteristics}
    assert 0 < len(remote.characteristics) < len(truth)
    assert all((c.buckets, c.p_value) == truth[c.role, c.kind] for c in remote.characteristics)


def test_the_values_of_a_hub_are_counted_but_not_fetched(tmp_path, serve):
    fans = "\n".join(f":fan{n} :likes <{person(0)}> ." for n in range(3000))
    url = serve(written(population(size=30), tmp_path, fans))
    answer = ask(url, [person(0)], budget=1000)
    assert not answer.complete
    assert len(answer.context) == 29
    assert characteristic(answer, "likes", "cardinality", True).buckets[-1].value == "2049–4096"
    assert [c.kind for c in answer.characteristics if c.inverse] == ["cardinality"]


@pytest.mark.parametrize("read", ["role_counts", "triples"])
def test_a_cut_read_is_never_taken_for_none(plain_demo_file, demo_endpoint, monkeypatch, read):
    peers = ask(plain_demo_file).context
    truth = {
        (c.role, c.kind): c.buckets for c in ask(plain_demo_file, context=peers).characteristics
    }
    whole = getattr(EndpointSource, read)

    def cut(*arguments, **keywords):
        found = whole(*arguments, **keywords)
        (run,) = [argument for argument in arguments if isinstance(argument, Run)]
        run.gap(Cause.ROW_CAP, "Cut.")
        return dict(list(found.items())[::2]) if isinstance(found, dict) else found[::2]

    monkeypatch.setattr(EndpointSource, read, cut)
    answer = ask(demo_endpoint, context=peers)
    assert not answer.complete
    assert bool(answer.characteristics) == (read == "triples")
    assert all(c.buckets == truth[c.role, c.kind] for c in answer.characteristics)


def test_virtuoso_agrees_with_the_file_on_the_same_peers(virtuoso, dbpedia):
    group = [DBR + name for name in ACTORS]
    remote = ask(virtuoso, group, budget=12_000, timeout=600)
    assert {gap.cause for gap in remote.completeness.gaps} == {Cause.BUDGET}
    assert len(remote.context) == 100
    local = dbpedia.notable(*group, context=remote.context)
    assert [(c.role, c.buckets, c.p_value) for c in remote.characteristics] == [
        (c.role, c.buckets, c.p_value) for c in local.characteristics
    ]
