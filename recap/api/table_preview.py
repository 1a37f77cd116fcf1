"""What a way of reading some tables would give, before they are opened."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from msgspec import structs

from recap import vocabulary
from recap.api.graph import Graph
from recap.config import Config
from recap.errors import FileError
from recap.model.answer import Completeness
from recap.model.facts import Edge
from recap.run import Run
from recap.sources.base import Source
from recap.sources.cache import Cache
from recap.sources.column_choices import TableOptions
from recap.sources.files.tables.preview import Sample, try_reading
from recap.sources.files.trials import trial_source
from recap.sources.reports import DocumentReport

_SENTENCES = 3
_MOST_TRIED = 12


@dataclass(frozen=True)
class Preview:
    tables: list[Sample]
    sentences: list[str] = field(default_factory=list)
    remarks: Completeness = field(default_factory=Completeness)
    """What every answer would say about the reading."""
    problem: FileError | None = None
    """Why they would not open by themselves."""
    only_tables: bool = True


def preview_tables(
    graphs: Sequence[str], options: TableOptions, config: Config, run: Run, table: int = 0
) -> Preview:
    """The tables among `graphs`, with sentences from the one at the place `table` if it has any."""
    config = structs.replace(config, cache=structs.replace(config.cache, enabled=False))
    meanings = vocabulary.BUILT_IN.plus(config.vocabularies)
    trial = try_reading(graphs, options, config, meanings, run)
    if trial.graph is None or not trial.samples:
        return Preview(trial.samples, problem=trial.problem, only_tables=trial.only_tables)
    source = trial_source(trial.graph, config, meanings, options)
    report = trial.samples[min(table, len(trial.samples) - 1)].report
    sentences: list[str] = []
    with Graph(source, graphs, config, Cache(config.cache)) as graph:
        for _, edge in zip(range(_MOST_TRIED), _examples(source, report, run), strict=False):
            one, relation, other = (f"<{iri}>" for iri in edge)
            told = graph.explain(one, other, k=1, top=1, allow=[relation]).sentences
            sentences += [each for each in told[:1] if each not in sentences]
            if len(sentences) == _SENTENCES:
                break
    return Preview(trial.samples, sentences, source.loading)


def _examples(source: Source, report: DocumentReport, run: Run) -> Iterator[Edge]:
    """In the order of their rows, but each relation once before any comes again."""
    triples = source.triples(run, predicates=source.predicate_counts(run))
    edges = [Edge(s, p, o) for s, p, o in triples if isinstance(o, str) and s != o]
    rows = {
        edge: evidence.row
        for edge, facts in source.facts(edges, run).items()
        for evidence in facts[0].evidence[:1]
        if (evidence.document, evidence.sheet) == (report.document, report.sheet)
        or not report.links
    }
    in_order = sorted(rows, key=lambda edge: (rows[edge], edge))
    firsts = {edge.predicate: edge for edge in reversed(in_order)}
    yield from sorted(in_order, key=lambda edge: firsts[edge.predicate] != edge)
