import recap

EX = "http://example.org/"
HEAD = f"""
@prefix : <{EX}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix dbo: <http://dbpedia.org/ontology/> .
@prefix dbp: <http://dbpedia.org/property/> .
@prefix dbr: <http://dbpedia.org/resource/> .
@prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
"""


def written(folder, turtle):
    path = folder / "graph.ttl"
    path.write_text(HEAD + turtle, encoding="utf-8")
    return path


def opened(folder, turtle, **options):
    return recap.open_graph(written(folder, turtle), cache=False, **options)


def told(folder, turtle, **options):
    with opened(folder, turtle, **options) as graph:
        return graph.explain(EX + "A", EX + "B").sentences
