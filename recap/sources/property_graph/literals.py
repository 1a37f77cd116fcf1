"""The values of cells as nodes of the graph."""

import re
from collections.abc import Sequence

import numpy as np

from recap.model.arrays import Ints
from recap.model.facts import Literal
from recap.sources.nodes import Nodes
from recap.sources.property_graph.columns import Value, text_of
from recap.sources.sparql import is_iri, is_language, term

BATCH = 20_000
_NEEDS_CARE = re.compile('["\\\\\x00-\x1f]')


def number_texts(nodes: Nodes, texts: Sequence[str], datatype: str = "") -> Ints:
    end = f'"^^<{datatype}>' if datatype else '"'
    numbers = np.empty(len(texts), dtype=np.int32)
    for start in range(0, len(texts), BATCH):
        batch = texts[start : start + BATCH]
        if _NEEDS_CARE.search("".join(batch)):
            tokens = [term(Literal(text, "", datatype)).encode() for text in batch]
        else:
            tokens = ('"' + f'{end}\n"'.join(batch) + end).encode().split(b"\n")
        numbers[start : start + BATCH] = nodes.number(tokens)
    return numbers


def number_values(nodes: Nodes, values: Sequence[Value]) -> Ints:
    """Text as it is, and a `Literal` with its language or datatype."""
    if set(map(type, values)) <= {str}:
        return number_texts(nodes, values)  # type: ignore[arg-type]
    batches = (values[start : start + BATCH] for start in range(0, len(values), BATCH))
    return np.concatenate([nodes.add(map(_literal, batch)) for batch in batches])


def _literal(value: Value) -> Literal:
    """A malformed language or datatype is no reason to lose the text."""
    if isinstance(value, Literal) and is_language(value.lang):
        return Literal(value.text, value.lang.lower())
    if isinstance(value, Literal) and is_iri(value.datatype):
        return Literal(value.text, "", value.datatype)
    return Literal(text_of(value))
