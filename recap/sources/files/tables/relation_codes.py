"""What the abbreviations in the relation column of Hetionet and SIF files stand for."""

from recap.model.arrays import Mask
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.property_graph import Column, Part

# The phrases below are model-written.
_PHRASES = {
    Dialect.HETIONET: {
        "downregulates": "AdG CdG DdG",
        "upregulates": "AuG CuG DuG",
        "expresses": "AeG",
        "binds to": "CbG",
        "causes": "CcSE",
        "palliates": "CpD",
        "treats": "CtD",
        "resembles": "CrC DrD",
        "is associated with": "DaG",
        "is located in": "DlA",
        "presents with": "DpS",
        "is correlated with": "GcG",
        "interacts with": "GiG",
        "participates in": "GpBP GpCC GpMF GpPW",
        "regulates": "Gr>G",
        "includes": "PCiC",
    },
    Dialect.SIF: {"interacts with": "pp", "binds to": "pd"},
}
_UNDIRECTED = {
    Dialect.HETIONET: {"CrC", "DrD", "GcG", "GiG"},
    Dialect.SIF: {"pp", "interacts-with", "in-complex-with", "neighbor-of", "reacts-with"},
}


def apply(layout: Layout, relations: Column | None, part: Part) -> Mask | bool:
    """Name those among `relations`, and tell which rows have no direction."""
    if relations is None or layout.dialect not in _PHRASES:
        return False
    used = set(relations.texts())
    phrases = _PHRASES[layout.dialect].items()
    names = {code: phrase for phrase, codes in phrases for code in codes.split() if code in used}
    part.name_relations(names.keys(), names.values())
    return relations.where(_UNDIRECTED[layout.dialect].__contains__)
