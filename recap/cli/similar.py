"""`recap similar`."""

from collections.abc import Sequence
from typing import Any, TypeVar

import click

from recap.api.graph import Graph
from recap.cli.call import COUNT, Call, command, edge_options
from recap.cli.terminal import QUOTE_NAMES
from recap.config import LONGEST_PATH
from recap.errors import UsageError
from recap.similar.answer import Similar

T = TypeVar("T")


@command
@click.argument("example", nargs=-1, metavar="A B")
@click.option("--top", type=COUNT, default=5, metavar="M", help="Pairs to show. Default: 5.")
@click.option(
    "-k", type=click.IntRange(1, LONGEST_PATH), help="Most links on a path of A and B. Default: 3."
)
@click.option(
    "--path",
    "paths",
    type=COUNT,
    multiple=True,
    metavar="N",
    help="Use only this path, as `recap explain A B` numbers them. Repeatable.",
)
@click.option(
    "--pattern",
    "patterns",
    type=COUNT,
    multiple=True,
    metavar="N",
    help="Use only this one of the explanation's patterns. Repeatable.",
)
@click.option(
    "--keep", multiple=True, metavar="ENTITY", help="Keep this entity of the example fixed."
)
@click.option(
    "--type",
    "types",
    type=(str, str),
    multiple=True,
    metavar="ENTITY CLASS",
    help="Whatever replaces this entity must have this type.",
)
@click.option(
    "--at-least",
    type=click.IntRange(min=0),
    default=5,
    metavar="N",
    help="Relax the pattern until this many pairs match; 0 never does. Default: 5.",
)
@click.option(
    "--query",
    metavar="FILE",
    help="Run this SELECT of ?source ?target instead; - is standard input. A and B are optional.",
)
@click.option(
    "--budget",
    "--sample",
    "budget",
    type=COUNT,
    metavar="N",
    help="Most answers to read. Default on endpoints: 5,000.",
)
@click.option(
    "--like", "liked", nargs=2, multiple=True, metavar="C D", help="Rank pairs like this higher."
)
@click.option(
    "--unlike", "disliked", nargs=2, multiple=True, metavar="C D", help="And pairs like this lower."
)
@edge_options
def similar(
    call: Call,
    example: tuple[str, ...],
    k: int | None,
    paths: tuple[int, ...],
    patterns: tuple[int, ...],
    types: tuple[tuple[str, str], ...],
    query: str | None,
    **choices: Any,
) -> int:
    """Find other pairs that are related as A and B are."""
    if len(example) != 2 and (example or query is None or paths or patterns):
        raise UsageError(f"Name two entities as the example, not {len(example)}. {QUOTE_NAMES}")
    if len(dict(types)) < len(types):
        raise UsageError("An entity can be given one type. For more, edit the query.")
    text = None if query is None else call.read_text(query, "--query")
    choices |= {"types": dict(types), "query": text}

    def question(graph: Graph) -> Similar:
        if not (paths or patterns):
            return graph.similar(*example, k=k, **choices, **call.options)
        explanation = graph.explain(*example, k=k, **call.options)
        return graph.similar(
            explanation,
            paths=_numbered(explanation.paths, paths, "path"),
            patterns=_numbered(explanation.patterns, patterns, "pattern"),
            **choices,
            **call.options,
        )

    return call.ask(question)


def _numbered(items: Sequence[T], numbers: Sequence[int], noun: str) -> list[T]:
    if max(numbers, default=0) > len(items):
        raise UsageError(
            f"There is no {noun} {max(numbers)}: the explanation has {len(items)}. "
            "See them with `recap explain`."
        )
    return [items[number - 1] for number in sorted(set(numbers))]
