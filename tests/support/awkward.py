"""Text that means something in SPARQL, Turtle, XML, CSV or a terminal, and a graph to put it in."""

from pyoxigraph import Literal

EX = "http://example.org/"
FRAGMENTS = [
    *("<script>", "</svg>", "&amp;", "]]>", "<!--", '"', "'", '"""', "\\", "\\u0022"),
    *("\\U00000022", "\\u003E", "\n", "\r", "\t", "\0", "\x1b[31m", "\x9b", "\u2028", "\u202e"),
    *(
        "=1+1",
        "@",
        "-",
        " +",
        ",",
        ";",
        "{}",
        "{0}",
        "%s",
        "} #",
        "> .",
        "é",
        "東京",
        "🙂",
        "\uffff",
    ),
]
LEGAL_IN_IRIS = [
    *"'()*+,;=@&$!~.:/é東\xa0\u2028",
    "%22",
    "%3E",
    "%0A",
    "&amp;",
    "--",
    "?x",
    "/SERVICE",
]


def awkward(dice, fragments=FRAGMENTS):
    return "".join(dice.choices(fragments, k=dice.randint(1, 6)))


def films(iri=lambda name: EX + name, text=lambda name: name):
    """N-Triples of six couples who made two films each. Every question has an answer here."""
    facts, rdfs = [], "http://www.w3.org/2000/01/rdf-schema#"
    for n in range(6):
        a, b = f"a{n}", f"b{n}"
        facts += [(a, "spouse", b), (a, "home", f"c{min(n, 2)}"), (b, "home", "c2")]
        for film in (f"f{n}", f"g{n}"):
            facts += [(film, "director", a), (film, "writer", b)]
    lines = [" ".join(f"<{iri(name)}>" for name in fact) for fact in facts]
    for name in sorted({name for fact in facts for name in fact} | {"person", "thing"}):
        lines += [f"<{iri(name)}> <{rdfs}label> {Literal(text(name), language='en')}"]
        if name[-1].isdigit():
            motto = "early" if name[1] in "01" else "late"
            kind = iri("person" if name[0] in "ab" else "thing")
            lines += [
                f"<{iri(name)}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <{kind}>",
                f"<{iri(name)}> <{rdfs}comment> {Literal(text('about'))}",
                f"<{iri(name)}> <{iri('motto')}> {Literal(text(motto))}",
            ]
    return "".join(f"{line} .\n" for line in lines)


def questions(graph, iri=lambda name: EX + name):
    """Each question about `films`, ready to be asked."""
    a, b, other, film = map(iri, ("a0", "b0", "a1", "f0"))
    return {
        "search": lambda: graph.search(a),
        "paths": lambda: graph.paths(a, b, k=3, labels=True, avoid=[film], ignore=[iri("motto")]),
        "explain": lambda: graph.explain(a, b, k=2, details=True, reference="graph"),
        "several": lambda: graph.explain(a, b, other, k=2, details=True),
        "e4s": lambda: graph.explain(a, b, k=2, algorithm="e4s"),
        "predicates": lambda: graph.predicates(iri("director")),
        "similar": lambda: graph.similar(a, b, k=2, types={"target": iri("person")}),
        "kept": lambda: graph.similar(b, iri("c2"), k=1, keep=["target"]),
        "routes": lambda: graph.routes(a, b, top=2, avoid=[film], details=True),
        "near": lambda: graph.near(a, top=4, details=True),
        "screen": lambda: graph.screen([a, other], [b, other], k=2),
        "compare": lambda: graph.compare(a, other),
        "notable": lambda: graph.notable(a, other, walks=500, size=4),
    }
