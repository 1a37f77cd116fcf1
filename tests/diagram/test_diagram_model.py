from recap.export.diagram import Fact, Link, Node, diagram_of
from recap.model.facts import Edge


def test_parallel_facts_share_a_link_and_read_once():
    edges = [
        Edge("a", "o:spouse", "b"),
        Edge("a", "p:spouse", "b"),
        Edge("b", "p:spouse", "a"),
    ]
    diagram = diagram_of(edges, ends=["a", "b"], label=lambda iri: iri.split(":")[-1])
    facts = (Fact("o:spouse", "spouse", True), Fact("p:spouse", "spouse", False))
    assert diagram.links == (Link("a", "b", facts),)


def test_ends_come_first_even_without_an_edge():
    diagram = diagram_of(
        [Edge("?x", "p", "a")],
        ends=["b", "a"],
        label=str.upper,
        kinds={"a": "Film"},
        chains=[["a", "?x"]],
        variables={"?x"},
    )
    assert diagram.nodes == (
        Node("b", "B", end=True),
        Node("a", "A", "Film", end=True),
        Node("?x", "?X", variable=True),
    )
    assert diagram.chains == (("a", "?x"),)
