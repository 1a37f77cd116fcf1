"""Opening a case, and asking its questions again."""

import dataclasses
import json
import os
import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import partial
from typing import Any, NamedTuple

from msgspec.structs import replace

from recap.api.asking import repeat
from recap.api.graph import Graph, open_graph
from recap.api.session import Options
from recap.case.case import Case, opened
from recap.case.changes import Stated, board_change, change_of
from recap.case.file import Contents
from recap.case.questions import Change, Question, question_of
from recap.case.state import Repeats
from recap.config import Config, load_config
from recap.errors import RecapError, StoppedError, UsageError
from recap.export.saved import Work
from recap.model.asked import now
from recap.model.facts import Edge
from recap.model.ledger import affirmed
from recap.run import Progress
from recap.sources.opening import profile_of


class _Opening(NamedTuple):
    """What a graph is opened with. `columns` is JSON, so that this can be a key."""

    graphs: tuple[str, ...]
    as_stored: bool = False
    lang: str = ""
    columns: str = "[]"
    encoding: str = ""


def open_case(path: str | os.PathLike[str]) -> Case:
    """The case in a file. No graph is contacted.

    Args:
        path: A case file. Saved work of one answer gives a new case with that answer as its one
            question, which `case.questions[0].saved().answer` gives whole.

    Raises:
        FileError: It cannot be read, is damaged, or needs a newer RECAP.

    Example:
        >>> recap.save(graph.explain("Fritz Lang", "Thea von Harbou"), "lang.recap")
        >>> recap.open_case("lang.recap").questions[0].title
        'How Fritz Lang and Thea von Harbou are related'
    """
    return opened(path)


def ask_again(
    case: Case,
    graph: Graph | None = None,
    *,
    config: str | os.PathLike[str] | Config | None = None,
    timeout: float | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> tuple[Change, ...]:
    """Repeat a case's questions, and tell which facts came or went since each was last asked.

    Gives a change for each question, and last one for the facts on the board. Each has a `title`;
    the statements that `came` into the answer, `went` from the graph, or only `left` the answer;
    its `doubts`; and a `failure` if it could not be asked. The new answers are recorded. A link on
    the board that the graph has ceased to state is marked as `gone`, and nothing is removed.

    Args:
        case: It is changed, but not saved.
        graph: The graph to ask. By default each question's own, opened anew, and with no cache
            between RECAP and an endpoint.
        config: The settings file for opening those. By default the user's own, if there is one.
        timeout: Seconds for each question.
        cancel: Set it from any thread to stop. The questions that are left fail.
        on_progress: Called with a `Progress` before each question.

    Example:
        >>> case = recap.Case()
        >>> finding = case.add(graph.explain("Fritz Lang", "Thea von Harbou"))
        >>> [(change.came, change.went) for change in recap.ask_again(case)]
        [((), ()), ((), ())]
    """
    settings = config if isinstance(config, Config) else load_config(config)
    options = Options(timeout=timeout, cancel=cancel, on_progress=on_progress)
    case.state.take_repeats(repeats_of(case.state.contents, settings, options, graph))
    return case.changes


def repeats_of(
    contents: Contents, config: Config, options: Options, graph: Graph | None = None
) -> Repeats:
    """It changes no case, so any thread may call it."""
    date = now()
    tell = options.get("on_progress") or (lambda progress: None)
    steering = Options(timeout=options.get("timeout"), cancel=options.get("cancel"))
    latest = list({question.call: question for question in contents.questions}.values())
    superseded = {question.repeats for question in contents.questions}
    latest = [q for q in latest if q.number not in superseded]
    questions, changes = [], []
    opening: AbstractContextManager[Callable[[_Opening], Graph]]
    opening = nullcontext(lambda _: graph) if graph else _opener(config, steering)
    with opening as graph_for:
        for done, old in enumerate(latest):
            tell(Progress("Asking again", done, len(latest)))
            try:
                _require_wanted(steering)
                asked = graph_for(_opening_of(old))
                answer = repeat(asked, old.asked, old.view, steering)
                look_up = partial(_stated, asked, options=steering | _following(old))
                changes.append(change_of(old, answer, date, look_up))
                questions.append(replace(question_of(Work(answer)), repeats=old.number))
            except RecapError as error:
                failed = Change(question=old.number, title=old.title, date=date, failure=str(error))
                changes.append(failed)
        stated, failures = _board_stated(contents, graph_for, steering)
    if contents.board.edges:
        changes.append(board_change(contents.board, stated, date, failures))
    return Repeats(date, questions, changes, {edge: bool(facts) for edge, facts in stated.items()})


def _board_stated(
    contents: Contents, graph_for: Callable[[_Opening], Graph], options: Options
) -> tuple[Stated, list[str]]:
    asked_of = {question.graphs: question for question in contents.questions}
    by_graphs = defaultdict(list)
    for each in contents.board.edges:
        by_graphs[each.graphs].append(each.edge)
    stated: dict[Edge, Any] = {}
    failures = []
    for graphs, edges in by_graphs.items():
        how = _opening_of(asked_of[graphs]) if graphs in asked_of else _Opening(graphs)
        try:
            _require_wanted(options)
            stated |= _stated(graph_for(how), edges, options)
        except RecapError as error:
            failures.append(str(error))
    return stated, failures


def _stated(graph: Graph, edges: Collection[Edge], options: Options) -> Stated:
    """At any time, and whether or not their predicates are ignored: neither makes a fact go."""
    run = graph._start(options)
    ends = {end for edge in edges for end in edge[::2]}
    view = graph._view(ends, options, run)
    if ignored := {edge.predicate for edge in edges if not view.rule.admits(edge.predicate)}:
        view = view.under(view.rule.changed(follow=ignored))
    name = view.canonical(ends, run)
    now = {edge: Edge(name[edge.subject], edge.predicate, name[edge.object]) for edge in edges}
    subjects, objects = ({edge[end] for edge in now.values()} for end in (0, 2))
    found = set(view.between(subjects, objects, run)).intersection(now.values())
    facts = view.facts(found, run)
    run.absorb(graph._source.loading)  # A row that cannot be read has not gone.
    if not run.complete:
        return {}
    return {
        edge: tuple(dataclasses.replace(f, edge=edge) for f in affirmed(facts.get(form, ())))
        for edge, form in now.items()
    }


def _opening_of(question: Question) -> _Opening:
    asked, as_stored = question.asked, question.scope.as_stored
    return _Opening(
        question.graphs, as_stored, asked.lang, json.dumps(asked.columns), asked.encoding
    )


def _following(question: Question) -> Options:
    return Options(follow=question.asked.settings.get("follow", ()))


def _require_wanted(options: Options) -> None:
    if (cancel := options.get("cancel")) and cancel.is_set():
        raise StoppedError("Cancelled before it was asked.")


@contextmanager
def _opener(config: Config, options: Options) -> Iterator[Callable[[_Opening], Graph]]:
    """Opens each graph once, and tries one that fails only once."""
    opened_graphs: dict[_Opening, Graph | RecapError] = {}

    def graph_for(how: _Opening) -> Graph:
        names, as_stored, lang, columns, encoding = how
        if how not in opened_graphs:
            try:
                graph = open_graph(
                    _require_named(names),
                    config=config,
                    lang=lang or None,
                    as_stored=as_stored,
                    columns=json.loads(columns) or None,
                    encoding=encoding,
                    cache=not any(profile_of(name, config).url for name in names),
                    cancel=options.get("cancel"),
                )
                opened_graphs[how] = stack.enter_context(graph)
            except RecapError as error:
                opened_graphs[how] = error
        if isinstance(found := opened_graphs[how], RecapError):
            raise found
        return found

    with ExitStack() as stack:
        yield graph_for


def _require_named(names: Sequence[str]) -> Sequence[str]:
    """With no name, `open_graph` would take the default graph, which is another."""
    if not names:
        raise UsageError("The case does not say which graph answered. Give the graph to ask.")
    return names
