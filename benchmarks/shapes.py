"""What reading shapes costs on files: `python -m benchmarks.shapes`.

Every figure comes from a fresh process, and leaves out the time to import RECAP.
"""

import gzip
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks import workload
from benchmarks.common import empty_cache
from benchmarks.opening import measure, median, ratio
from benchmarks.workload import graph_file

EX = "http://example.org/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
XSD = "http://www.w3.org/2001/XMLSchema#"
ORG = "http://www.w3.org/ns/org#"
WD = "http://www.wikidata.org/"
STATEMENTS_FOR_EACH_ENTITY = 5


def _dates(dice: random.Random, start: str, end: str, form: str) -> list[tuple[str, str]]:
    year = dice.randrange(1900, 2020)
    days = (f"{y}-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}" for y in (year, year + 4))
    return list(zip((start, end), map(form.format, days), strict=True))


def _day(dice: random.Random) -> list[tuple[str, str]]:
    return _dates(dice, f"<{EX}since>", f"<{EX}until>", f'"{{}}"^^<{XSD}date>')


def _lines(node: str, said: list[tuple[str, str]]) -> str:
    return "".join(f"{node} {predicate} {value} .\n" for predicate, value in said)


def annotation(n: int, s: str, p: int, o: str, dice: random.Random) -> str:
    said = " ; ".join(map(" ".join, _day(dice)))
    return f"{s} <{EX}p{p}> {o} {{| {said} |}} .\n"


def statement(n: int, s: str, p: int, o: str, dice: random.Random) -> str:
    parts = {"subject": s, "predicate": f"<{EX}p{p}>", "object": o}
    said = [(f"<{RDF}{part}>", value) for part, value in parts.items()]
    return f"{s} <{EX}p{p}> {o} .\n" + _lines(f"<{EX}statement{n}>", said + _day(dice))


def membership(n: int, s: str, p: int, o: str, dice: random.Random) -> str:
    said = [(f"<{RDF}type>", f"<{ORG}Membership>"), (f"<{ORG}member>", s)]
    said += [(f"<{ORG}organization>", o), (f"<{ORG}role>", f"<{EX}role{p}>")]
    return _lines(f"_:m{n}", said + _day(dice))


def wikibase(n: int, s: str, p: int, o: str, dice: random.Random) -> str:
    node, ontology = f"<{WD}entity/statement/{n}>", "http://wikiba.se/ontology#"
    said = [
        (f"<{WD}prop/statement/P{p + 1000}>", o),
        (f"<{ontology}rank>", f"<{ontology}NormalRank>"),
    ]
    start, end = (f"<{WD}prop/qualifier/{name}>" for name in ("P580", "P582"))
    said += _dates(dice, start, end, f'"{{}}T00:00:00Z"^^<{XSD}dateTime>')
    claims = [(f"<{WD}prop/direct/P{p + 1000}>", o), (f"<{WD}prop/P{p + 1000}>", node)]
    return _lines(s, claims) + _lines(node, said)


SHAPES = {annotation: "ttl", statement: "nt", membership: "nt", wikibase: "nt"}


def generate(shape: Callable[..., str], count: int, file: Path) -> None:
    dice, entities = random.Random(0), max(2, count // STATEMENTS_FOR_EACH_ENTITY)
    with gzip.open(file, "wt", encoding="utf-8", compresslevel=1) as out:
        for n in range(count):
            s, o = (f"<{EX}e{dice.randrange(entities)}>" for _ in range(2))
            out.write(shape(n, s, dice.randrange(20), o, dice))


def _shaped(count: int, rounds: int, cpu: bool) -> Iterator[bool]:
    for shape, extension in SHAPES.items():
        with empty_cache() as folder:
            generate(shape, count, file := folder / f"graph.{extension}.gz")
            runs = []
            for _ in range(rounds):
                with empty_cache():
                    runs.append([measure(task, file, cpu) for task in ("parse", "open", "open")])
        parse, first, later = map(median, zip(*runs, strict=True))
        name = f"{count:,} dated facts as {shape.__name__}, against a bare parse"
        yield ratio(name, first, parse, "seconds", 4)
        print(f"        {first['mb']:.0f} MB; a later open takes {later['seconds'] * 1000:.0f} ms")


def _plain(rounds: int, cpu: bool, before: Path | None) -> Iterator[bool]:
    """Against another checkout if there is one; else against this one with the readers off."""
    tasks = ("open", "open", "pairs")
    runs = []
    for _ in range(rounds):
        with empty_cache():
            ours = [measure(task, graph_file(), cpu) for task in tasks]
        with empty_cache() as folder:
            (folder / "config.toml").write_text("" if before else "as_stored = true")
            runs.append(ours + [measure(task, graph_file(), cpu, before) for task in tasks])
    figures = list(map(median, zip(*runs, strict=True)))
    names = ("first open", "later open", "all paths of the pairs, k=3")
    peer = "the other checkout" if before else "--as-stored"
    for name, ours, theirs in zip(names, figures, figures[len(tasks) :], strict=False):
        yield ratio(f"no shapes, {name}, against {peer}", ours, theirs, "seconds", 1.1)


def main() -> int:
    parser = workload.parser(__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="take the median of so many")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    parser.add_argument("--statements", type=int, default=1_000_000, help="0 leaves them out")
    parser.add_argument("--before", type=Path, help="a checkout of RECAP without the readers")
    options = parser.parse_args()
    results = list(_plain(options.rounds, options.cpu, options.before))
    if options.statements:
        results += _shaped(options.statements, options.rounds, options.cpu)
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
