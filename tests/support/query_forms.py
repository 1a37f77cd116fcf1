"""The forms of SPARQL that every known engine answers rightly and without a scan."""

from rdflib import Variable
from rdflib.paths import Path
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.parserutils import CompValue

TESTS = ("Builtin_EXISTS", "Builtin_NOTEXISTS")


def faults(query):
    """What is wrong with the form of `query`; empty if nothing is."""
    return sorted(set(_faults(prepareQuery(query).algebra, limited=False)))


def _faults(node, limited):
    """`limited`: a LIMIT stops this part, with no filter or aggregate in between."""
    if node.name == "Extend" and _holds(node.expr, TESTS):
        yield "EXISTS as a value"  # Unbound on Blazegraph, wrong on Virtuoso, a scan on QLever.
    if node.name == "LeftJoin" and getattr(node.expr, "name", "") != "TrueFilter":
        yield "a filter in an OPTIONAL"  # QLever reads the whole of the optional part.
    if node.name in ("ServiceGraphPattern", "Minus"):
        yield node.name
    if node.name == "Group" and not _is_bounded(node.p) and not _finds_middles(node):
        yield "a count with no limit"
    if node.name == "Join" and _is_subquery(node.p1) and node.p2.name == "BGP":
        yield "a triple after a subquery"  # Blazegraph scans for it.
    if node.name == "BGP":
        if any(isinstance(predicate, Path) for _, predicate, _ in node.triples):
            yield "a property path"
        if node.triples and not limited and not _has_constant(node):
            yield "a scan of all triples"
    if node.name == "Join" and _is_values(node.p1) and node.p2.name == "BGP":
        limited = True
    elif node.name in ("Filter", "Group", "Distinct", "OrderBy"):
        limited = False
    elif node.name == "Slice":
        limited = True
        if _reads_everything(node):
            return
    for child in _children(node):
        yield from _faults(child, limited)


def _children(node):
    for value in node.values():
        yield from (
            v for v in (value if type(value) is list else [value]) if isinstance(v, CompValue)
        )


def _holds(node, names):
    return isinstance(node, CompValue) and (
        node.name in names or any(_holds(child, names) for child in _children(node))
    )


def _is_bounded(node):
    if node.name in ("Slice", "BGP"):
        return node.name == "Slice" or not node.triples
    return all(_is_bounded(node[part]) for part in ("p", "p1", "p2") if part in node)


def _finds_middles(group):
    """The search for long paths groups walks between two given entities, and counts no hub."""
    return group.expr == [Variable("middle")]


def _reads_everything(node):
    """The download of a small graph, whose only filter drops blank nodes."""
    while node.name in ("Slice", "Distinct", "Project"):
        node = node.p
    return (
        node.name == "Filter"
        and node.p.name == "BGP"
        and not _holds(node.expr, ("Builtin_REGEX", "Builtin_STRSTARTS", "Builtin_IF"))
        and _holds(node.expr, ("Builtin_isBLANK",))
    )


def _is_values(node):
    return node.name == "ToMultiSet" and getattr(node.p, "name", "") == "values"


def _is_subquery(node):
    return node.name == "ToMultiSet" and not _is_values(node)


def _has_constant(bgp):
    return any(not isinstance(term, Variable) for triple in bgp.triples for term in triple)
