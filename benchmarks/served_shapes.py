"""Shapes on Virtuoso 100 ms away, against a plain graph that is taken as stored."""

import random
import tempfile
from contextlib import closing
from pathlib import Path
from statistics import median

import recap
from benchmarks.common import empty_cache, target, timed
from recap.config import Config, EndpointSettings
from recap.vocabulary import RDF, RDFS
from tests.support.engines import Virtuoso
from tests.support.servers import Relay

DELAY, PAIRS = 0.1, 4
EX, ORG = "http://example.org/", "http://www.w3.org/ns/org#"
START = "<http://schema.org/startDate>"


def plain(person, firm, number):
    return [f"{person} <{EX}worksFor> {firm}"]


def few_memberships(person, firm, number):
    if number % 300:
        return plain(person, firm, number)
    parts = (f"<{ORG}member> {person}", f"<{ORG}organization> {firm}", f'{START} "2001"')
    return [f"_:m{number} {part}" for part in parts]


def statements(person, firm, number):
    parts = {"subject": person, "predicate": f"<{EX}worksFor>", "object": firm}
    said = [*(f"<{RDF}{part}> {value}" for part, value in parts.items()), f'{START} "2001"']
    return [*plain(person, firm, number), *(f"_:s{number} {part}" for part in said)]


def wikibase(person, firm, number):
    """Every other job is a past one, with no direct claim."""
    node, ontology = f"<{EX}statement/{number}>", "http://wikiba.se/ontology#"
    return [
        f"{person} <{EX}prop/P1> {node}",
        f"{node} <{EX}prop/statement/P1> {firm}",
        f"{node} <{ontology}rank> <{ontology}NormalRank>",
        *[f"{person} <{EX}prop/direct/P1> {firm}"] * (number % 2),
    ]


GRAPHS = {
    "large and plain": (plain, 52_000),
    "small, with statements": (statements, 2_000),
    "large, with a few memberships": (few_memberships, 52_000),
    "large, with statements": (statements, 20_000),
    "a large Wikibase": (wikibase, 32_000),
}


def write(file, shape, people):
    """Each person has two jobs, mostly at a few firms, and knows two others. Gives some pairs."""
    dice, firms = random.Random(1), range(people // 20)
    jobs = dice.choices(firms, [1 / (firm + 20) for firm in firms], k=2 * people)
    known = [dice.randrange(people) for _ in jobs]
    lines = [f'<{EX}p{n}> <{RDFS}label> "Person {n}"' for n in range(people)]
    for number, (firm, other) in enumerate(zip(jobs, known, strict=True)):
        person = f"<{EX}p{number // 2}>"
        lines += [*shape(person, f"<{EX}f{firm}>", number), f"{person} <{EX}knows> <{EX}p{other}>"]
    file.write_text("".join(f"{line} .\n" for line in lines))
    # A person, and an acquaintance of one of their colleagues.
    colleagues = {firm: number for number, firm in enumerate(jobs)}
    starts = range(0, 300 * (PAIRS + 1), 300)
    return [(f"{EX}p{n // 2}", f"{EX}p{known[colleagues[jobs[n]]]}") for n in starts]


def measure(relay, address, pairs, **opening):
    """(the first question's seconds, the others' median seconds and requests, all paths)."""
    config = Config(endpoints=EndpointSettings(seconds_per_minute=6000))
    seconds, requests, found = [], [], []
    with empty_cache():
        for pair in pairs:
            with recap.open_graph(address, config=config, **opening) as graph:
                taken, paths = timed(graph.paths, *pair, k=3)
            seconds.append(taken)
            requests.append(relay.stats()["requests"])
            found.append(list(paths) if paths.complete else None)
    return seconds[0], median(seconds[1:]), median(requests[1:]), found


def main():
    with tempfile.TemporaryDirectory() as folder, closing(Virtuoso(Path(folder, "db"))) as server:
        for number, (name, (shape, people)) in enumerate(GRAPHS.items()):
            pairs = write(file := Path(folder, f"{number}.nt"), shape, people)
            server.load(file, f"urn:graph:{number}")
            with empty_cache(), recap.open_graph(file) as graph:
                wanted = [list(graph.paths(*pair, k=3)) for pair in pairs]
            assert all(wanted)
            with Relay(server.url, "--delay", DELAY) as relay:
                address = f"{relay.url}?default-graph-uri=urn:graph:{number}"
                first, later, requests, found = measure(relay, address, pairs)
                if shape is plain:
                    _, stored, stored_requests, _ = measure(relay, address, pairs, as_stored=True)
            target(f"{name}: the paths of the file", found == wanted, found == wanted)
            target(
                f"{name}: time against as stored, once shapes are known",
                f"{later / stored:.1f}×",
                later < stored + DELAY / 2,
                f"{later:.2f} s and {requests:g} requests against {stored:.2f} s and "
                f"{stored_requests:g}; the first question took {first:.2f} s",
            )


if __name__ == "__main__":
    main()
