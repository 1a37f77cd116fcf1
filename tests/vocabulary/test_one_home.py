"""Graph-specific IRIs and hosts stand only in `recap/vocabulary` and the built-in profiles."""

import ast
import re
from pathlib import Path

import recap

PACKAGE = Path(recap.__file__).parent
PROFILES = "sources/opening.py"

HOST = re.compile(r"(?:https?://|\b)((?:[a-z][\w-]*\\?\.)+(?:org|com|net|se|io|edu))\b")
ANY_GRAPHS = re.compile(r"(.+\.)?(w3\.org|example\.(org|com)|graphdrawing\.org)")


def specific(tree):
    """Hosts in strings that are no comment, and namespaces picked out by their prefix."""
    notes = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in notes:
            yield from (host for host in HOST.findall(node.value) if not ANY_GRAPHS.fullmatch(host))
        elif isinstance(node, ast.Subscript) and "PREFIXES['" in ast.unparse(node):
            yield ast.unparse(node)


def test_the_check_sees_each_way_to_name_a_graph():
    code = r"""a = 'http://dbpedia.org/x'; b = r'wikidata\.org'; c = PREFIXES['dbo']; 'a.org'"""
    assert len(list(specific(ast.parse(code)))) == 3


def test_no_other_module_knows_a_particular_graph():
    found = {
        name: sorted(set(specific(ast.parse(path.read_text(encoding="utf-8")))))
        for path in PACKAGE.rglob("*.py")
        if not (name := path.relative_to(PACKAGE).as_posix()).startswith("vocabulary/")
    }
    assert {name: hosts for name, hosts in found.items() if hosts and name != PROFILES} == {}
