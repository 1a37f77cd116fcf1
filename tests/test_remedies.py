"""The library says what would help, and each front end says it in its own words."""

import ast
import inspect
import pickle
import re

import pytest

import recap
from recap.api.session import Options
from recap.cli.main import recap as commands
from recap.cli.terminal import flags
from recap.export.saved_remedies import _ENDINGS, with_remedies
from recap.gui.state.notices import NO_CONTROLS, Controls, told
from recap.model.answer import Cause, Completeness, Gap
from recap.remedies import Remedy, worded
from recap.run import Run
from tests.conftest import ROOT
from tests.support import cli

PAIR = "Fritz Lang", "Thea von Harbou"
CUT = "The search stopped at its limit of 2 paths; shorter paths came first."
IN_FLAGS = f"{CUT} Lower -k, set --max-degree, or raise --max-paths."
IN_KEYWORDS = f"{CUT} Lower `k`, set `max_degree`, or raise `max_paths`."


def library():
    """(file, node) for all code but the front ends."""
    for file in (ROOT / "recap").rglob("*.py"):
        if file.relative_to(ROOT).parts[1] not in ("cli", "gui"):
            tree = ast.parse(file.read_text(encoding="utf-8"))
            yield from ((file, node) for node in ast.walk(tree))


@pytest.fixture(scope="module")
def nodes():
    return list(library())


def test_no_library_message_holds_a_flag_or_a_command(nodes):
    names = "|".join(commands.list_commands(None))
    flag = re.compile(rf"(?<![\w<!\[-])(--[a-z]|-[ko]\b)|`recap ({names})\b")
    docstrings = {node.value for _, node in nodes if isinstance(node, ast.Expr)}
    found = {
        file.name
        for file, node in nodes
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if node not in docstrings and flag.search(node.value)
    }
    assert found == {"saved_remedies.py"}


def test_every_remedy_names_a_real_keyword_and_a_real_flag(nodes):
    functions = [*dict(inspect.getmembers(recap.Graph, inspect.isfunction)).values()]
    functions += [recap.open_graph, recap.save]
    known = {name for f in functions for name in inspect.signature(f).parameters}
    known |= Options.__annotations__.keys()
    every = [commands.get_command(None, name) for name in commands.list_commands(None)]
    options = {flag for command in every for option in command.params for flag in option.opts}
    calls = [n for _, n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func) == "Remedy"]
    assert len(calls) > 30
    for call in calls:
        given = dict(zip(("phrase", "setting"), call.args, strict=False))
        given |= {keyword.arg: keyword.value for keyword in call.keywords}
        if "setting" in given:
            setting = given["setting"].value
            assert setting in known and flags(Remedy("{}", setting)) in options
        if "question" in given:
            question = given["question"].value
            assert hasattr(recap.Graph, question) and commands.get_command(None, question)


def test_each_voice():
    parts = [
        "It was cut.",
        Remedy("use {}", "algorithm", "e4d"),
        Remedy("raise {}", "max_paths"),
        Remedy("try {}", question="routes"),
        "\nSee {} below.",
    ]
    controls = Controls({"algorithm": "Search"}, {("algorithm", "e4d"): "Every path"})
    assert [worded(parts), worded(parts, flags), worded(parts, controls)] == [
        f"It was cut. {advice}.\nSee {{}} below."
        for advice in (
            "Use `algorithm='e4d'`, raise `max_paths`, or try `Graph.routes`",
            "Use --algorithm e4d, raise --max-paths, or try `recap routes`",
            "Use “Search: Every path” or try the Routes tab",
        )
    ]


def test_a_gap_keeps_its_remedies_through_saved_work(tmp_path):
    with recap.open_graph("demo") as graph:
        answer = graph.explain(*PAIR, k=2, max_paths=2)
    recap.save(answer, tmp_path / "cut.recap")
    for each in (answer, recap.load(tmp_path / "cut.recap")):
        (gap,) = each.completeness.gaps
        assert each.warnings == (IN_KEYWORDS,) and gap == Gap(Cause.PATH_LIMIT, IN_KEYWORDS)
        assert [remedy.setting for remedy in gap.remedies] == ["k", "max_degree", "max_paths"]
    assert cli.recap_json("show", tmp_path / "cut.recap", status=3)["warnings"] == [IN_FLAGS]


def test_a_note_keeps_its_remedy():
    run, later = Run(), Run()
    run.part().note("Some were tried.", Remedy("raise {}", "top"))
    later.absorb(run.completeness)
    assert later.complete and later.completeness.notes == ("Some were tried. Raise `top`.",)
    assert later.completeness.worded(flags).notes == ("Some were tried. Raise --top.",)


def test_an_error_keeps_the_remedies_of_its_gaps():
    with pytest.raises(recap.StoppedError, match="Allow more with `timeout`") as caught:
        Run(timeout=1e-9).check()
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == str(caught.value) and error.remedies[0].setting == "timeout"
    done = cli.recap("explain", *PAIR, "--predicate", "director")
    assert "Add --algorithm e4s." in done.stderr


def test_a_pair_list_is_written_in_the_words_of_the_command_line(tmp_path):
    (tmp_path / "pairs.csv").write_text(",".join(PAIR))
    asking = ("explain", "--pairs", tmp_path / "pairs.csv", "--max-paths", 2)
    done = cli.recap(*asking, "-o", tmp_path / "out.csv")
    assert IN_FLAGS in done.stderr and IN_FLAGS in (tmp_path / "out.csv").read_text("utf-8")


def test_text_that_looks_like_a_flag_stays():
    gap = Gap(Cause.SKIPPED, "Row 3 was skipped. It holds 'a --b'.")
    assert told(recap.Answer(completeness=Completeness((gap,)))) == gap.message


def test_released_saved_work_keeps_its_messages_and_gains_their_remedies():
    answer = recap.load(ROOT / "tests" / "saved" / "partial-v1.recap")
    assert answer.warnings == answer.completeness.worded(flags).warnings == (IN_FLAGS,)
    assert told(answer) == CUT
    assert told(answer, Controls({"k": "Distance"})) == f"{CUT} Lower “Distance”."
    for ending in _ENDINGS:
        message = f"It was cut. {ending}"
        stored = with_remedies(Completeness((Gap(Cause.BUDGET, message),), (message,)))
        assert stored.worded(flags).warnings == (message, message)
        assert not any(" -" in warning for warning in stored.worded(NO_CONTROLS).warnings)
