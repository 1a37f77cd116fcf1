from msgspec.structs import replace

from recap.config import Config
from recap.run import Run
from recap.sources.files import open_files

EX = "http://example.org/"
PREFIXES = f"""@prefix : <{EX}> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


def opened(*paths, run=None, lang="en", as_stored=False, **sections):
    """opened(file, cache={"enabled": False}) changes settings by section."""
    config = Config(as_stored=as_stored)
    changed = {name: replace(getattr(config, name), **new) for name, new in sections.items()}
    config = replace(config, **changed)
    return open_files(paths, run or Run(), name="test", lang=lang, config=config)


def facts(source):
    return set(source.triples(Run()))


def chain(count):
    """N-Triples lines, each a new edge."""
    return [f"<{EX}n{n}> <{EX}p> <{EX}n{n + 1}> .\n" for n in range(count)]
