"""The namespaces in which the readers of other file formats state what they read."""

from recap.vocabulary import PREFIXES

DCT = PREFIXES["dct"]
FTM = PREFIXES["ftm"]
GEDCOM = PREFIXES["gedcom"]
OBO = PREFIXES["obo"]
OBO_IN_OWL = PREFIXES["oboInOwl"]
SCHEMA = PREFIXES["schema"]
STIX = PREFIXES["stix"]
