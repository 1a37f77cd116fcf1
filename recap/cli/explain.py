"""`recap paths` and `recap explain`."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import click

from recap.cli.call import COUNT, Call, command, concurrent_option, edge_options, options
from recap.cli.predicates import formula_option
from recap.cli.terminal import QUOTE_NAMES
from recap.config import LONGEST_PATH, REFERENCES, STRATEGIES, load_config
from recap.errors import EntityError, UsageError

search_options = options(
    click.option(
        "-k", type=click.IntRange(1, LONGEST_PATH), help="Most links on a path. Default: 3."
    ),
    click.option("--avoid", multiple=True, metavar="ENTITY", help="Never pass through this."),
    click.option("--via", metavar="ENTITY", help="Always pass through this."),
    click.option(
        "--max-degree", type=COUNT, metavar="N", help="Pass no entity with more neighbours."
    ),
    click.option(
        "--max-paths", type=COUNT, metavar="N", help="Stop at this many. Default: 500,000."
    ),
    edge_options,
    concurrent_option,
)

require_option = click.option(
    "--require",
    multiple=True,
    metavar="P",
    help="Keep only paths that use one of these predicates.",
)

pair_list_options = options(
    click.option("--pairs", metavar="FILE", help="Ask about each row of a CSV, TSV or xlsx file."),
    click.option(
        "--resume", is_flag=True, help="With --pairs and -o: ask only what the file lacks."
    ),
)


def wants_pair_list(entities: Sequence[str], pairs: str | None, resume: bool) -> bool:
    if pairs is not None and entities:
        raise UsageError("Give either entities or --pairs, not both.")
    if pairs is None and resume:
        raise UsageError("--resume goes on with a pair list. Add --pairs FILE and -o FILE.")
    return pairs is not None


@command
@click.argument("source", metavar="A")
@click.argument("target", metavar="B")
@require_option
@search_options
def paths(call: Call, source: str, target: str, **limits: Any) -> int:
    """List every path between two entities."""
    return call.ask(
        lambda graph: graph.paths(source, target, labels=True, **limits, **call.options)
    )


@command
@click.argument("entities", nargs=-1, metavar="A B [C]...")
@click.option("--top", type=COUNT, metavar="M", help="Paths or patterns to show. Default: 5.")
@click.option("--strategy", type=click.Choice(STRATEGIES), help="Default: best.")
@click.option(
    "--reference", type=click.Choice(REFERENCES), help="What pfitf counts over. Default: paths."
)
@click.option(
    "--diversity", type=click.FloatRange(0, 1), help="Range of the diverse strategies: 0.25."
)
@click.option(
    "--algorithm",
    type=click.Choice(["e4d", "e4s"]),
    default="e4d",
    help="e4d finds all paths; e4s only those that the schema suggests. Default: e4d.",
)
@click.option("--predicate", "predicates", multiple=True, metavar="P", help="A seed for e4s.")
@click.option(
    "--related",
    type=click.IntRange(min=0),
    metavar="N",
    help="Related predicates for each seed of e4s. Default: 10, or 5 with --predicate.",
)
@formula_option
@click.option("--ontology", metavar="FILE", help="A schema for e4s, if the graph lacks its own.")
@click.option(
    "--quick/--no-quick",
    default=None,
    help="Seek the best paths without listing the rest. Default: for text on a terminal.",
)
@click.option(
    "--score/--no-score", default=None, help="Also say how related they are. Default: on files."
)
@pair_list_options
@require_option
@search_options
def explain(
    call: Call, entities: tuple[str, ...], pairs: str | None, resume: bool, **choices: Any
) -> int:
    """Explain how two to ten entities are related, or each pair of a list."""
    call.protect(choices["ontology"], "the ontology")
    if wants_pair_list(entities, pairs, resume):
        from recap.cli.pairs import ask_pairs

        choices["quick"] = bool(choices["quick"])
        return ask_pairs("explain", call, pairs or "", resume, choices)
    if choices["quick"] is None:
        choices["quick"] = _starts_quickly(call, choices)
    try:
        return call.ask(
            lambda graph: graph.explain(
                *entities, details=call.wants_details, **choices, **call.options
            )
        )
    except EntityError as error:
        single_words = not any(" " in name or ":" in name for name in entities)
        if len(entities) > 2 and single_words and error.name in entities:
            raise UsageError(*error.parts, f"\n{QUOTE_NAMES}") from error
        raise


def _starts_quickly(call: Call, choices: Mapping[str, Any]) -> bool:
    """A person wants the best paths soon. A script gets them all, unless it asks."""
    if call.format != "text" or call.output or not sys.stdout.isatty():
        return False
    strategy = choices["strategy"] or load_config(call.config).explain.strategy
    return (strategy, choices["algorithm"]) == ("best", "e4d") and not choices["require"]
