"""No sentence reverses its fact."""

import random
import re
from itertools import pairwise

import pytest

from recap.model.facts import Edge, Role
from recap.model.glossary import Glossary
from recap.vocabulary import BUILT_IN
from recap.wording import phrases
from recap.wording.lexicon import words as listed_words
from recap.wording.paths import Teller
from recap.wording.words import Words

ENTRIES = [
    file.expanded(term, BUILT_IN.prefixes)
    for file in BUILT_IN.files
    for term in file.whole.predicates
]
VERBS = ("treats", "causes", "follows", "influences", "directed", "wrote", "owns", "supplies")
NOUNS = ("anthem", "owner", "issue", "parent", "capital", "successor", "member", "director")


def sentence(words, *links):
    return Teller(words).sentence([[Edge(*fact)] for fact in links])


def random_label(rng):
    pools = [listed_words(group) for group in ("prepositions", "passive", "verb_or_noun")]
    pools += [VERBS, NOUNS, ("is", "has", "was", "not", "zork", "été")]
    parts = [rng.choice(rng.choice(pools)) for _ in range(rng.randint(1, 3))]
    return parts, rng.choice([" ".join(parts), "_".join(parts).upper(), "ex:" + "_".join(parts)])


@pytest.mark.parametrize("seed", range(5))
def test_any_label_is_said_of_its_subject_in_its_own_words(seed):
    rng = random.Random(seed)
    for _ in range(600):
        parts, label = random_label(rng)
        text = sentence(Words({"p": label}, Glossary()), ("Sss", "p", "Ooo"))
        before, between, after = re.fullmatch(r"(.*)Sss(.*)Ooo(.*)\.", text).groups()
        if before:  # "The p of S is O" keeps the direction of a noun.
            assert re.fullmatch(r"The .+ (of|by) ", before), (label, text)
            assert between in (" is ", " include "), (label, text)
        own = re.findall(r"\w+", (before + between + after).lower())
        assert all(any(word.startswith(p[:-1]) for word in own) for p in parts), (label, text)
        assert between.split().count("by") <= parts.count("by"), (label, text)


def test_every_entry_reads_differently_backwards_unless_it_is_symmetric():
    words = Words({}, Glossary())
    for predicate in ENTRIES:
        forth, back = (words.verb(Role(predicate, inverse)) for inverse in (False, True))
        assert forth.count("{}") == back.count("{}") == 1, predicate
        assert (forth == back) == words.sense(predicate).symmetric, predicate
        assert not words.sense(predicate).phrase.unsure, predicate


def test_an_inverse_has_the_words_of_its_twin_turned_round():
    words = Words({}, Glossary())
    inverses = {p: entry for p in ENTRIES if (entry := BUILT_IN.predicate(p)).inverse_of}
    for predicate, entry in inverses.items():
        if not (entry.phrase or entry.noun or entry.inverse):
            assert words.verb(Role(predicate, False)) == words.verb(Role(entry.inverse_of, True))
        fact = Edge("s", predicate, "o")
        assert words.same_fact(fact) == words.same_fact(Edge("o", entry.inverse_of, "s"))
    assert len(inverses) > 150


def read_back(text):
    """The facts of a sentence about VERBS and NOUNS, by a parser that knows nothing of `Teller`."""
    stored = {verb.removesuffix("s"): verb for verb in VERBS} | {"supply": "supplies"}
    stored |= {verb: verb for verb in VERBS}
    name = r"E\d"
    names = rf"(?:both )?{name}(?: and {name})?"
    claim = rf"(?:is the|are both) (\w+?)s? of ({names})|(\w+) ({names})"
    for clause in re.split(r"; |, and ", text.rstrip(".")):
        if found := re.fullmatch(rf"[Tt]he (\w+) of ({name}) is ({name})", clause):
            yield found[2], found[1], found[3]
            continue
        head, rest = re.fullmatch(rf"({names}) (.*)", clause).groups()
        for noun, owners, verb, values in re.findall(claim, rest.removeprefix("both ")):
            for one in re.findall(name, head):
                yield from ((other, noun, one) for other in re.findall(name, owners))
                yield from ((one, stored[verb], other) for other in re.findall(name, values))


@pytest.mark.parametrize("seed", range(5))
def test_a_path_reads_back_as_its_facts(seed):
    rng, words = random.Random(seed), Words({}, Glossary())
    for _ in range(400):
        predicates = rng.sample(VERBS + NOUNS, 2)
        nodes = [f"E{number}" for number in range(rng.randint(2, 5))]
        hops = (rng.sample(hop, 2) for hop in pairwise(nodes))
        facts = [(one, rng.choice(predicates), other) for one, other in hops]
        text = sentence(words, *facts)
        assert sorted(read_back(text)) == sorted(facts), text


@pytest.mark.parametrize("seed", range(3))
def test_any_text_as_a_label_gives_phrases_with_one_gap(seed):
    rng = random.Random(seed)
    pieces = [*"_-:/{}'1é\n ", "", "{}", "is", "has", "a", "the", "of", "by", "not", "been", "P7"]
    pieces += ["same", "one", "that", "part", "uses", "owned", "ly", "Co", "isa"]
    for _ in range(1500):
        label = rng.choice(["", " "]).join(rng.choices(pieces, k=rng.randint(1, 4)))
        predicate = rng.choice(["p", "http://dbpedia.org/ontology/zork"])
        words = Words({predicate: label}, Glossary())
        assert "Ooo" in sentence(words, ("Sss", predicate, "Ooo"), ("Ttt", predicate, "Ooo"))
        for verb in (words.verb(Role(predicate, inverse)) for inverse in (False, True)):
            forms = (verb, phrases.plural(verb), phrases.past(verb), phrases.infinitive(verb))
            assert [form.count("{}") for form in forms] == [1] * 4, label
