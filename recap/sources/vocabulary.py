"""Names for the modules that do not yet ask `recap.vocabulary`."""

from recap.vocabulary import (
    ALIASES,
    BUILT_IN,
    DESCRIPTIONS,
    LABEL,
    LABELS,
    OWL,
    PREFIXES,
    RDF,
    RDFS,
    SAME_AS,
    SUBCLASSES,
    TYPES,
    XSD,
)

__all__ = ["ALIASES", "DESCRIPTIONS", "LABEL", "LABELS", "OWL", "PREFIXES", "RDF", "RDFS"]
__all__ += ["SAME_AS", "SUBCLASSES", "TYPES", "XSD"]

SKOS, SCHEMA, FOAF, DCT, PROV = (PREFIXES[p] for p in ("skos", "schema", "foaf", "dct", "prov"))
DBR, DBO, DBP, WD, WDT = (PREFIXES[p] for p in ("dbr", "dbo", "dbp", "wd", "wdt"))
WIKIBASE, DEMO, DEMO_SCHEMA = (PREFIXES[p] for p in ("wikibase", "demo", "ds"))
DIRECT_CLAIM = BUILT_IN.giving("claim")[0]
REDIRECT = BUILT_IN.giving("redirect")[0]
