from dataclasses import replace
from xml.etree import ElementTree

from recap.export.diagram import Diagram, Fact, Link, Node, to_svg
from tests.support.diagrams import chained

SVG = "{http://www.w3.org/2000/svg}"


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(SVG + tag))


def test_names_predicates_and_legend_are_text():
    svg = to_svg(chained(["amb"], kinds={"a": "Person", "m": "Film"}))
    texts = sorted(text.text for text in elements(svg, "text"))
    assert texts == ["Film", "No type", "Person", "a", "b", "m", "p", "p"]
    assert len(elements(svg, "polygon")) == 2


def test_markup_and_control_characters_stay_text():
    odd = '<b>"&\x00\u202e'
    nodes = (Node("a", odd, odd, end=True), Node("b", "long " * 99))
    svg = to_svg(Diagram(nodes, (Link("a", "b", (Fact("p", odd, True),)),)))
    assert [text.text for text in elements(svg, "text")].count('<b>"&\ufffd\ufffd') == 3
    assert "long " * 99 in [title.text for title in elements(svg, "title")]
    assert not elements(svg, "b")


def test_given_positions_are_used_and_missing_ones_found():
    svg = to_svg(chained(["amb"]), {"a": (900, 0), "b": (0, 0)})
    x = {text.text: float(text.get("x")) for text in elements(svg, "text")}
    assert x["b"] < x["m"] < x["a"]


def test_dropped_links_are_dashed_and_variables_hollow():
    diagram = chained(["amb"], kinds={"m": "Film"}, variables={"m"})
    first, second = diagram.links
    svg = to_svg(replace(diagram, links=(first, replace(second, dropped=True))))
    assert [bool(path.get("stroke-dasharray")) for path in elements(svg, "path")] == [False, True]
    assert ("#ffffff", "#0072b2") in [
        (r.get("fill"), r.get("stroke")) for r in elements(svg, "rect")
    ]


def test_an_empty_diagram_is_a_blank_page_in_either_theme():
    pages = [elements(to_svg(Diagram((), ()), dark=dark), "rect") for dark in (False, True)]
    assert [[rect.get("fill") for rect in page] for page in pages] == [["#ffffff"], ["#171a21"]]
