"""A made-up population, in which anomalies can be planted."""

import random

X = "http://example.org/"


def person(number):
    return f"{X}person{number:03}"


def population(seed=0, size=300):
    """{person: {predicate: [Turtle objects]}}, everyone drawn the same way."""
    draw = random.Random(seed)
    return {
        person(n): {
            "type": [":Person"],
            "club": [f":club{draw.randrange(4)}"],
            "birthPlace": [f":town{int(draw.paretovariate(0.7))}"],
            "child": [f":child{n}_{k}" for k in range(draw.randint(1, 3))],
            "award": [f":award{k}" for k in draw.sample(range(30), draw.randrange(6))],
            "eyes": [f'"{draw.choice(["brown", "brown", "blue"])}"'],
        }
        for n in range(size)
    }


def written(people, folder, more=""):
    lines = [f"@prefix : <{X}> ."]
    for subject, facts in people.items():
        for predicate, values in facts.items():
            verb = "a" if predicate == "type" else f":{predicate}"
            lines += [f"<{subject}> {verb} {value} ." for value in values]
    path = folder / "people.ttl"
    path.write_text("\n".join([*lines, more]), encoding="utf-8")
    return path


def characteristic(answer, predicate, kind, inverse=False):
    (found,) = [
        c
        for c in answer.characteristics
        if c.predicate.endswith("/" + predicate) and (c.kind, c.inverse) == (kind, inverse)
    ]
    return found
