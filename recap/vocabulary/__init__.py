"""What terms mean, as data. The only home of graph-specific IRIs.

The built-in files apply on every source, so a bare URL or file needs no profile. A source's
`vocabulary` also has the user's files; the constants here are those of the built-in ones alone.
"""

from recap.vocabulary.lookup import Vocabulary
from recap.vocabulary.namespaces import CLASSES, LABEL, OWL, RDF, RDFS, SAME_AS, SKOS, TYPE, XSD

__all__ = ["CLASSES", "LABEL", "OWL", "RDF", "RDFS", "SAME_AS", "SKOS", "TYPE", "XSD", "Vocabulary"]

BUILT_IN = Vocabulary.built_in()

PREFIXES = BUILT_IN.prefixes
LABELS = BUILT_IN.giving("name")
ALIASES = BUILT_IN.giving("alias")
DESCRIPTIONS = BUILT_IN.giving("description")
TYPES = BUILT_IN.giving("type")
SUBCLASSES = BUILT_IN.giving("superclass")
