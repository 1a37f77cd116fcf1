"""Saved work whose messages are text alone, in the words of the command line."""

from dataclasses import replace

from recap.model.answer import Completeness
from recap.remedies import Part, Remedy

_LOWER_K = Remedy("lower {}", "k")
_LOWER_DEPTH = Remedy("lower {}", "depth")
_SKIP_HUBS = Remedy("set {}", "max_degree")
_MORE_PATHS = Remedy("raise {}", "max_paths")

_ENDINGS = {
    "Allow more with --timeout.": [Remedy("allow more with {}", "timeout")],
    "Allow more time with --timeout.": [Remedy("allow more time with {}", "timeout")],
    "Allow more with --budget.": [Remedy("allow more with {}", "budget")],
    "Raise it with --budget.": [Remedy("raise it with {}", "budget")],
    "Raise it with --budget to choose among more.": [
        Remedy("raise it with {} to choose among more", "budget")
    ],
    "Lower -k or set --max-degree.": [_LOWER_K, _SKIP_HUBS],
    "Lower -k, set --max-degree, or raise --max-paths.": [_LOWER_K, _SKIP_HUBS, _MORE_PATHS],
    "Lower --top, set --max-degree, or raise --max-paths.": [
        Remedy("lower {}", "top"),
        _SKIP_HUBS,
        _MORE_PATHS,
    ],
    "Lower -k, name other predicates, or raise --max-paths.": [
        _LOWER_K,
        Remedy("name other predicates"),
        _MORE_PATHS,
    ],
    "Use --algorithm e4d to try them all.": [Remedy("use {} to try them all", "algorithm", "e4d")],
    "Keep an entity fixed, add a type, or raise --sample.": [
        Remedy("keep an entity fixed"),
        Remedy("add a type"),
        Remedy("raise {}", "sample"),
    ],
    "A lower --depth may be exact.": [Remedy("a lower {} may be exact", "depth")],
    "Raise --max-patterns or lower --depth.": [Remedy("raise {}", "max_patterns"), _LOWER_DEPTH],
    "Raise --max-facts or lower --depth.": [Remedy("raise {}", "max_facts"), _LOWER_DEPTH],
}
"""Every remedy that version 0.1.0 wrote into an answer. New ones are saved as data."""


def with_remedies(stored: Completeness) -> Completeness:
    """The messages stay as they were stored; front ends can now word them anew."""
    gaps = tuple(
        gap if gap.remedies else replace(gap, parts=_parts(gap.message)) for gap in stored.gaps
    )
    notes = {note: parts for note in stored.notes if len(parts := _parts(note)) > 1}
    return Completeness(gaps, stored.notes, notes | stored.note_parts)


def _parts(message: str) -> tuple[Part, ...]:
    for ending, remedies in _ENDINGS.items():
        if message.endswith(f" {ending}"):
            return (message.removesuffix(f" {ending}"), *remedies)
    return (message,)
