"""A seeded graph of people, films, companies and places, with hubs as real graphs have them."""

import gzip
from pathlib import Path

import numpy as np

ENTITY, TERM = "http://example.org/entity/", "http://example.org/term/"
RDF_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"

CLASSES = {
    "Person": 50_000,
    "Film": 20_000,
    "Company": 8_000,
    "City": 4_000,
    "Band": 3_000,
    "Country": 150,
    "Genre": 100,
}
PREDICATES = {
    # name: (subject's class, object's class, facts for each subject)
    "birthPlace": ("Person", "City", 0.9),
    "residence": ("Person", "City", 0.4),
    "nationality": ("Person", "Country", 0.6),
    "spouse": ("Person", "Person", 0.2),
    "employer": ("Person", "Company", 0.6),
    "director": ("Film", "Person", 1.0),
    "writer": ("Film", "Person", 1.2),
    "starring": ("Film", "Person", 4.0),
    "distributor": ("Film", "Company", 0.8),
    "genre": ("Film", "Genre", 1.2),
    "country": ("City", "Country", 1.0),
    "founder": ("Company", "Person", 1.0),
    "owner": ("Company", "Company", 0.5),
    "location": ("Company", "City", 1.0),
    "member": ("Band", "Person", 3.5),
    "hometown": ("Band", "City", 0.9),
}
SYLLABLES = [first + vowel for first in "bdfgklmnprstvz" for vowel in "aeiou"]
_LOCAL_SHARE, _LOCAL_SPREAD = 0.5, 8
"""Half of the facts point to something close by, which makes communities and parallel facts."""


def write_graph(file: Path, seed: int = 0) -> None:
    dice = np.random.default_rng(seed)
    with gzip.open(file, "wt", compresslevel=1, encoding="utf-8") as out:
        for kind, size in CLASSES.items():
            for number, sounds in enumerate(dice.choice(SYLLABLES, (size, 6)).tolist()):
                name = f"{''.join(sounds[:2])} {''.join(sounds[2:])}".title()
                out.write(f"<{ENTITY}{kind}{number}> {RDF_TYPE} <{TERM}{kind}> .\n")
                out.write(f'<{ENTITY}{kind}{number}> <{RDFS}label> "{name}"@en .\n')
        for name, (domain, range_, rate) in PREDICATES.items():
            out.write(f"<{TERM}{name}> <{RDFS}domain> <{TERM}{domain}> .\n")
            out.write(f"<{TERM}{name}> <{RDFS}range> <{TERM}{range_}> .\n")
            out.writelines(
                f"<{ENTITY}{domain}{subject}> <{TERM}{name}> <{ENTITY}{range_}{value}> .\n"
                for subject, value in _facts(dice, CLASSES[domain], CLASSES[range_], rate)
            )


def _facts(dice: np.random.Generator, subjects: int, objects: int, rate: float) -> list[list[int]]:
    count = int(subjects * rate)
    starts = dice.integers(subjects, size=count)
    popularity = 1 / (np.arange(objects) + 1 + objects / 2_000)  # Zipf's law, with a flatter top.
    popular = dice.choice(objects, count, p=popularity / popularity.sum())
    close = (starts * objects // subjects + dice.integers(_LOCAL_SPREAD, size=count)) % objects
    ends = np.where(dice.random(count) < _LOCAL_SHARE, close, popular)
    return np.unique(np.column_stack([starts, ends]), axis=0).tolist()
