"""The docstrings of the public names are their specification, and their examples run."""

import dataclasses
import doctest
import inspect
import re

import pytest

import recap

PUBLIC = {name: getattr(recap, name) for name in recap.__all__}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
RECORDS = {name: value for name, value in CLASSES.items() if dataclasses.is_dataclass(value)}
MEMBERS = {
    f"{base.__name__}.{name}": getattr(base, name)
    for value in CLASSES.values()
    for base in value.__mro__
    if base.__module__.startswith("recap.")
    for name, member in vars(base).items()
    if not name.startswith("_") and hasattr(member, "__get__")
    if not inspect.ismemberdescriptor(member)
}
EVERYTHING = {"recap": recap} | PUBLIC | MEMBERS
FUNCTIONS = {
    name: value
    for name, value in EVERYTHING.items()
    if inspect.isfunction(value) or inspect.ismethod(value)
}


def listed(value, section):
    """The names that a section of its docstring explains."""
    found = re.search(rf"(?m)^{section}:\n((?: .*\n?)+)", inspect.cleandoc(value.__doc__))
    entries = re.findall(r"(?m)^    (\S[\w*, ]*):", found[1] if found else "")
    return [name.strip("*") for entry in entries for name in entry.split(", ")]


def test_everything_public_has_a_docstring_and_what_can_be_used_an_example():
    assert [name for name, value in EVERYTHING.items() if not value.__doc__] == []
    assert [
        name for name, value in (FUNCTIONS | RECORDS).items() if ">>>" not in value.__doc__
    ] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_parameter_is_explained(name):
    function = FUNCTIONS[name]
    parameters = [each for each in inspect.signature(function).parameters if each != "self"]
    assert listed(function, "Args") == parameters


@pytest.mark.parametrize("name", RECORDS)
def test_each_field_is_explained(name):
    record = RECORDS[name]
    shared = listed(recap.Answer, "Attributes") if issubclass(record, recap.Answer) else []
    fields = {field.name for field in dataclasses.fields(record)}
    assert {*listed(record, "Attributes"), *shared} == {*fields, *shared}


@pytest.mark.parametrize("name", [n for n, v in EVERYTHING.items() if ">>>" in (v.__doc__ or "")])
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with recap.open_graph("demo") as graph:
        names = {"recap": recap, "graph": graph}
        example = doctest.DocTestParser().get_doctest(EVERYTHING[name].__doc__, names, name, "", 0)
        failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert attempted and not failed
