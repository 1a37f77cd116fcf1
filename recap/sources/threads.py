"""Reading several things at once, where that saves round trips."""

from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import ParamSpec, TypeVar

from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source

P = ParamSpec("P")
T = TypeVar("T")


def side_by_side(source: Source, reads: int, run: Run) -> Executor:
    """Where reads are free, threads would only take turns, and cost more than the reads."""
    if source.can(Ability.FREE_READS, run):
        return _InTurn()
    return ThreadPoolExecutor(reads, thread_name_prefix="recap-details")


class _InTurn(Executor):
    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        done: Future[T] = Future()
        done.set_result(fn(*args, **kwargs))
        return done
