import random
from collections import Counter
from itertools import combinations

import pytest

import recap
from recap.model.facts import Role
from recap.notable.facts import Facts
from recap.notable.settings import Settings
from recap.notable.significance import characteristics
from recap.run import Run
from tests.notable.support import X, characteristic, person, population, written
from tests.notable.test_multinomial import brute_force

GROUP = [person(n) for n in range(5)]


def ask(people, folder, more="", group=GROUP, **choices):
    with recap.open_graph(written(people, folder, more)) as graph:
        return graph.notable(*group, walks=20_000, **choices)


@pytest.mark.parametrize("method", ["metapaths", "pagerank"])
@pytest.mark.parametrize(
    ("predicate", "values", "sentence"),
    [
        ("child", [], "All 5 have no recorded child, against none of the 100 peers."),
        (
            "birthPlace",
            [":Atlantis"],
            "All 5 have the birth place Atlantis, against none of the 100 peers.",
        ),
        ("eyes", ['"green"'], "All 5 have green among their eyes, against none of the 100 peers."),
    ],
)
def test_a_planted_anomaly_is_the_only_finding(tmp_path, method, predicate, values, sentence):
    people = population()
    for member in GROUP:
        people[member][predicate] = values
    answer = ask(people, tmp_path, method=method)
    assert answer.complete
    assert set(answer.context) < set(people) - set(GROUP)
    assert [(c.predicate, c.sentence) for c in answer.findings] == [(X + predicate, sentence)]


def test_one_shared_value_is_found_among_many(tmp_path):
    people = population()
    for member in [*GROUP[:4], person(200)]:
        people[member]["award"] += [":Grail"]
    (found,) = ask(people, tmp_path).findings
    assert found.computation == "each-value"
    assert found.sentence.startswith("4 of the 5 have the award Grail, against")


def test_incoming_numbers_are_compared_in_ranges(tmp_path):
    books = [
        f":book{n}_{k} :author <{person(n)}> ."
        for n in range(300)
        for k in range(20 + n if n < 5 else 1)
    ]
    answer = ask(population(), tmp_path, "\n".join(books))
    assert answer.findings == (characteristic(answer, "author", "cardinality", inverse=True),)
    assert answer.findings[0].sentence == (
        "All 5 are authors of at least 17 entities, against none of the 100 peers."
    )
    assert [(b.value, len(b.members), b.peers) for b in answer.findings[0].buckets] == [
        ("", 0, 0),
        ("1", 0, 100),
        ("17–32", 5, 0),
    ]
    assert (X + "book0_0", X + "author", person(0)) in answer.facts


def test_values_of_ones_own_are_no_finding_but_are_in_the_papers_test(tmp_path):
    pooled = characteristic(ask(population(), tmp_path), "child", "instance")
    paper = characteristic(ask(population(), tmp_path, test="paper"), "child", "instance")
    assert (pooled.p_value, pooled.notable) == (1, False)
    assert (paper.p_value, paper.notable) == (0, True)


@pytest.mark.parametrize("test", ["pooled", "paper"])
def test_p_values_follow_from_the_distributions(tmp_path, test):
    people = population()
    peers = [person(n) for n in range(5, 45)]
    answer = ask(people, tmp_path, context=peers, test=test)
    for predicate, kind in [("club", "instance"), ("eyes", "instance"), ("child", "cardinality")]:
        found = characteristic(answer, predicate, kind)
        observed = [len(bucket.members) for bucket in found.buckets]
        weights = [b.peers + len(b.members) * (test == "pooled") for b in found.buckets]
        assert found.p_value == pytest.approx(brute_force(observed, weights))
    for bucket in characteristic(answer, "club", "instance").buckets[1:]:
        club = [":" + bucket.value.removeprefix(X)]
        assert bucket.members == tuple(m for m in GROUP if people[m]["club"] == club)
        assert bucket.peers == sum(people[peer]["club"] == club for peer in peers)
    assert all(c.p_value <= c.p_corrected <= 1 for c in answer.characteristics)


def test_random_groups_seldom_raise_an_alarm(tmp_path):
    people, draw = population(), random.Random(1)
    alarms = {"pooled": 0, "paper": 0}
    with recap.open_graph(written(people, tmp_path)) as graph:
        for size in [1, 2, 5, 10] * 25:
            sample = draw.sample(sorted(people), size + 100)
            alarms["pooled"] += bool(graph.notable(*sample[:size], context=sample[size:]).findings)
        for size in [1, 2, 3] * 3:
            sample = draw.sample(sorted(people), size + 100)
            answer = graph.notable(*sample[:size], context=sample[size:], test="paper")
            alarms["paper"] += bool(answer.findings)
    assert alarms["pooled"] <= 5
    assert alarms["paper"] == 9


@pytest.mark.parametrize("seed", range(3))
def test_no_level_is_exceeded_over_all_possible_groups(seed):
    draw, entities = random.Random(seed), "abcdefghijklmn"
    facts = Facts()
    for name, most in (("one", 1), ("several", 4), ("more", 6)):
        values = {
            e: set(draw.sample("uvwxyz"[: most + 2], draw.randint(1, most))) for e in entities
        }
        facts.values[Role(name, False)] = values
        facts.counts[Role(name, False)] = {entity: len(each) for entity, each in values.items()}
    answers = [characteristics(facts, g, 11, Settings(), Run()) for g in combinations(entities, 3)]
    assert any(c.computation == "each-value" and c.p_value < 0.2 for a in answers for c in a)
    for level in (0.01, 0.05, 0.1, 0.2):
        raw = Counter((c.role, c.kind) for a in answers for c in a if c.p_value <= level)
        assert max(raw.values(), default=0) <= level * len(answers) + 1e-6
        assert sum(a[0].p_corrected <= level for a in answers) <= level * len(answers) + 1e-6


def test_two_entities_that_share_a_rare_value_are_notable(tmp_path):
    people = population()
    for member in GROUP[:2]:
        people[member]["award"] += [":Grail"]
    (found,) = ask(people, tmp_path, group=GROUP[:2]).findings
    assert (
        found.sentence
        == "person000 and person001 have the award Grail, against none of the 100 peers."
    )


def test_one_entity_unlike_all_peers_is_told(tmp_path):
    people = population()
    people[person(0)]["child"] = []
    answer = ask(people, tmp_path, group=[person(0)])
    told = [found.sentence for found in (*answer.findings, *answer.hints)]
    assert "person000 has no recorded child, against none of the 100 peers." in told


def test_ignored_predicates_and_names_are_not_tested(tmp_path):
    label = f'<{person(0)}> <http://www.w3.org/2000/01/rdf-schema#label> "Ada" .'
    answer = ask(population(), tmp_path, label, ignore=[X + "eyes", X + "award"])
    names = {c.predicate.removeprefix(X) for c in answer.characteristics}
    assert names == {"club", "birthPlace", "child"}
