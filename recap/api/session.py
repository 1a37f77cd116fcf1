"""What all questions share: the source, the settings, and how an answer is finished."""

import datetime
import math
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from types import TracebackType
from typing import Self, TypeAlias, TypedDict, TypeVar

from recap.api.asking import stamp_questions
from recap.config import Config
from recap.errors import UsageError
from recap.model.answer import Answer
from recap.model.periods import Period
from recap.run import Progress, Run
from recap.sources.base import Source
from recap.sources.cache import Cache
from recap.sources.column_choices import TableOptions
from recap.sources.ledgers import scope_of
from recap.sources.names.resolver import resolve, resolve_predicate
from recap.sources.prefixes import Prefixes

A = TypeVar("A", bound=Answer)
T = TypeVar("T")
_Date: TypeAlias = str | int | datetime.date
During: TypeAlias = _Date | tuple[_Date | None, _Date | None] | Period

SEARCH_SHARE = 0.8
"""Of the time budget. The rest is kept for naming and ranking what was found."""


class Options(TypedDict, total=False):
    """Keywords that every question takes."""

    timeout: float | None
    """Seconds for the whole question."""
    cancel: threading.Event | None
    """Set it from any thread to get what has been found so far."""
    on_progress: Callable[[Progress], None] | None
    """Called from any thread."""
    ignore: Sequence[str]
    """Predicates or namespaces that make no edges."""
    allow: Sequence[str]
    """If given, the only ones that do."""
    follow: Sequence[str]
    """Ones that do, although they are ignored by default."""
    during: During | None
    """Only facts that held at some time in this period count, and those with no date."""
    dated_only: bool


class Session:
    def __init_subclass__(cls) -> None:
        stamp_questions(cls)

    def __init__(
        self,
        source: Source,
        graphs: Sequence[str],
        config: Config,
        cache: Cache,
        tables: TableOptions | None = None,
    ) -> None:
        self._source = source
        self._graphs = tuple(graphs)
        self._config = config
        self._cache = cache
        self._tables = tables or TableOptions()
        self._closed = False

    @property
    def name(self) -> str:
        """What messages call the graph. It never holds a secret."""
        return self._source.name

    def close(self) -> None:
        """Release its connections and files, as leaving a `with` block does. Answers stay usable.

        Example:
            >>> answer = graph.explain("Fritz Lang", "Thea von Harbou")
            >>> graph.close()
            >>> answer.refine(top=1).chosen
            1
        """
        self._closed = True
        self._source.close()
        self._cache.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self.close()

    def _start(self, options: Options, *, hasty: bool = False) -> Run:
        """A `hasty` question calls `_settle` itself if the source `is_unexplored`."""
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        period_of(options.get("during"))  # A slip must not wait for the first request.
        timeout = given(options.get("timeout"), self._config.timeout)
        if timeout is not None and not timeout > 0:
            raise UsageError(f"The timeout must be more than 0 seconds, not {timeout}.")
        timeout = timeout or self._source.default_timeout
        budget = None if timeout == math.inf else timeout
        run = Run(budget, options.get("cancel"), options.get("on_progress"))
        if not (hasty and self._source.is_unexplored):
            self._settle(run)
        return run

    def _settle(self, run: Run) -> None:
        source = self._source
        if (settled := source.settled(run)) is not source:
            self._source = settled

    def _begin(self, names: Sequence[str], options: Options) -> tuple[Source, tuple[str, ...], Run]:
        """The usual start of a question: (the source under its edge rule, the IRIs, the run)."""
        run = self._start(options)
        entities = self._resolve(names, options, run)
        return self._view(entities, options, run), entities, run

    def _resolve(self, names: Sequence[str], options: Options, run: Run) -> tuple[str, ...]:
        """Which IRI stands for an entity depends on whether owl:sameAs is followed or ignored."""
        source = self._view((), options, run) if self._source.renames_entities else self._source
        return resolve(source, names, run)

    def _view(self, entities: Iterable[str], options: Options, run: Run) -> Source:
        source = self._source.about(list(entities), run)

        def entries(names: Sequence[str]) -> list[str]:
            return [
                Prefixes(source.prefixes).predicate(name) or resolve_predicate(source, name, run)
                for name in as_list(names)
            ]

        rule = source.rule.changed(
            entries(options.get("ignore", ())),
            entries(options.get("allow", ())),
            entries(options.get("follow", ())),
        )
        during, dated_only = period_of(options.get("during")), bool(options.get("dated_only"))
        return source.under(replace(rule, during=during, dated_only=dated_only))

    def _predicates(self, names: Sequence[str], run: Run) -> tuple[str, ...]:
        """The IRIs and namespaces that these stand for."""
        allowed = self._view((), Options(allow=names), run).rule.allowed if names else None
        return tuple(sorted(allowed.entries)) if allowed else ()

    def _finish(
        self, answer: A, run: Run, to_label: Iterable[str] = (), view: Source | None = None
    ) -> A:
        """Add names for `to_label`; stamp the answer with the `view`'s scope and the run's gaps."""
        rule = (view or self._source).rule
        ignore, allow = (tuple(sorted(each.entries)) for each in (rule.ignored, rule.allowed))
        narrowing = replace(answer.narrowing, ignore=ignore, allow=allow)
        missing = set(to_label) - answer.labels.keys()
        if missing or answer.labels:
            missing |= set(narrowing.iris) - answer.labels.keys()
        labels = answer.labels | self._source.labels(sorted(missing), run) if missing else None
        self._source.conclude(run)
        run.absorb(self._source.loading)
        run.note_remarks(labels or answer.labels)
        return replace(
            answer,
            completeness=run.completeness,
            graphs=self._graphs,
            scope=scope_of(view or self._source, concurrent=answer.scope.concurrent),
            narrowing=narrowing,
            labels=labels or answer.labels,
        )


def period_of(during: During | None) -> Period | None:
    """None for any time."""
    if isinstance(during, tuple | list):
        during = "..".join("" if side is None else str(side) for side in during)
    return None if during in (None, "", "..") else Period.parse(str(during))


def given(value: T | None, default: T) -> T:
    return default if value is None else value


def require_counts(**values: int | None) -> None:
    for name, value in values.items():
        if value is not None and (not isinstance(value, int) or value < 1):
            raise UsageError(f"{name} must be a whole number of at least 1, not {value!r}.")


def as_list(names: str | Iterable[str]) -> list[str]:
    """One name is a list of one, not a list of its letters."""
    return [names] if isinstance(names, str) else list(names)
