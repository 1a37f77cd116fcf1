"""An endpoint gives the facts that a file gives, whether it is read whole or a part at a time."""

import random
import re

import pytest

import recap
from recap.run import Run
from tests.shapes.samples import SAMPLES
from tests.shapes.support import EX, HEAD, every_edge, line, short, view

QUOTING = [name for name, (text, _) in SAMPLES.items() if re.search(r"<<|\{\|", text)]


def apart(names):
    """The samples as one graph, in which each has its own entities."""
    texts = (
        re.sub(r"_:(\w)", rf"_:s{n}\1", f"PREFIX : <{EX}{n}/>\n{SAMPLES[name][0]}\n")
        for n, name in enumerate(names)
    )
    return HEAD + "".join(texts)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    (folder / "all.ttl").write_text(apart(SAMPLES))
    (folder / "unquoted.ttl").write_text(apart(n for n in SAMPLES if n not in QUOTING))
    return folder


@pytest.fixture(params=["whole", "in parts"])
def way(request):
    if request.param == "in parts":
        request.getfixturevalue("large")
    return request.param


def settled(url, **rule):
    graph = recap.open_graph(url)
    graph._start({})
    return view(graph, **rule)


def lines_of(source, edges, run):
    return sorted(line(fact) for own in source.facts(edges, run).values() for fact in own)


def test_every_sample_has_the_facts_of_its_file(engine, files, way):
    file = files / ("all.ttl" if engine.name == "oxigraph" else "unquoted.ttl")
    local = view(recap.open_graph(file), unasserted=True)
    served = settled(engine.serve(file), unasserted=True)
    entities = sorted({end for edge in every_edge(local) for end in edge[::2] if short(end) != "_"})
    dice = random.Random(1)
    some = set(dice.sample(entities, len(entities) // 2))
    reads = [
        lambda source, run: source.edges(some, run),
        lambda source, run: source.edges(set(entities) - some, run),
        lambda source, run: source.between(some, set(entities) - some, run),
    ]
    for read in reads:
        run = Run()
        found, wanted = (lines_of(source, read(source, run), run) for source in (served, local))
        if way == "in parts":
            found, wanted = ([text for text in own if not unread(text)] for own in (found, wanted))
        assert (found, run.completeness.warnings) == (wanted, ())


def unread(fact):
    """What a large endpoint lacks: see docs/facts.md."""
    return fact.startswith(("job7", "spoke partOf wheel"))
