"""Well-known IRIs. They apply on every source, so a bare URL or file needs no profile."""

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
SCHEMA = "http://schema.org/"
FOAF = "http://xmlns.com/foaf/0.1/"
DCT = "http://purl.org/dc/terms/"
PROV = "http://www.w3.org/ns/prov#"
DBR = "http://dbpedia.org/resource/"
DBO = "http://dbpedia.org/ontology/"
DBP = "http://dbpedia.org/property/"
WD = "http://www.wikidata.org/entity/"
WDT = "http://www.wikidata.org/prop/direct/"
WIKIBASE = "http://wikiba.se/ontology#"
DEMO = "https://recap.example/demo/"
DEMO_SCHEMA = "https://recap.example/schema/"

PREFIXES = {
    "rdf": RDF,
    "rdfs": RDFS,
    "owl": OWL,
    "xsd": XSD,
    "skos": SKOS,
    "schema": SCHEMA,
    "foaf": FOAF,
    "dct": DCT,
    "prov": PROV,
    "dbr": DBR,
    "dbo": DBO,
    "dbp": DBP,
    "wd": WD,
    "wdt": WDT,
    "wikibase": WIKIBASE,
    "demo": DEMO,
    "ds": DEMO_SCHEMA,
}

_SCHEMA_HTTPS = "https://schema.org/"

LABEL = RDFS + "label"
SAME_AS = OWL + "sameAs"
DIRECT_CLAIM = WIKIBASE + "directClaim"
REDIRECT = DBO + "wikiPageRedirects"

LABELS = (LABEL, SKOS + "prefLabel", SCHEMA + "name", _SCHEMA_HTTPS + "name", FOAF + "name")
"""What an entity is called, most trusted first."""
ALIASES = (SKOS + "altLabel",)
DESCRIPTIONS = (
    SCHEMA + "description",
    _SCHEMA_HTTPS + "description",
    DBO + "description",
    RDFS + "comment",
    DCT + "description",
    SKOS + "definition",
    DBO + "abstract",
)
TYPES = (RDF + "type", WDT + "P31")
SUBCLASSES = (RDFS + "subClassOf", WDT + "P279")
