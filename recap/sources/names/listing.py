"""Candidates for a name, as lines that a person can choose from."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from textwrap import shorten

from recap.model.text import printable
from recap.run import Run
from recap.sources.base import Source
from recap.sources.prefixes import Prefixes
from recap.vocabulary import Vocabulary

MOST_LISTED = 8


def listing(source: Source, iris: Sequence[str], run: Run) -> str:
    """One indented line each: name, description or type, and a prefixed name to copy."""
    shown = iris[:MOST_LISTED]
    asking = run.part(0.25, optional=True)  # Bare IRIs are a usable list too.
    with ThreadPoolExecutor(1, thread_name_prefix="recap-details") as pool:
        describing = pool.submit(source.descriptions, shown, asking)
        types = {
            iri: _telling(kinds, source.vocabulary)
            for iri, kinds in source.types(shown, asking).items()
        }
        labels = source.labels(
            {*shown, *(kind for kinds in types.values() for kind in kinds)}, asking
        )
        descriptions = describing.result()
    prefixes = Prefixes(source.prefixes)
    lines = []
    for iri in shown:
        kinds = ", ".join(dict.fromkeys(labels[kind].lower() for kind in types.get(iri, ())))
        about = shorten(descriptions.get(iri, kinds), 70, placeholder="…")
        name = f"{labels[iri]} – {about}" if about else labels[iri]
        lines.append(printable(f"  {name}  {prefixes.shorten(iri)}"))
    if len(iris) > len(shown):
        lines.append(f"  and {len(iris) - len(shown):,} more")
    return "\n".join(lines)


def _telling(kinds: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """A graph that states its types in several vocabularies would repeat itself."""
    telling = [kind for kind in kinds if not vocabulary.has_mark(kind, "vague")]
    return ([kind for kind in telling if vocabulary.has_mark(kind, "settled")] or telling)[:3]
