import json
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import recap
from recap.case.drafts import Autosaver, drafts_folder

SAVED = Path(__file__).parents[1] / "saved"
WORK = sorted(path for path in SAVED.glob("*.recap") if not path.name.startswith("case"))


def ignore(error):
    pass


def test_a_case_opens_without_its_graph(case, terms, tmp_path):
    case.note("Ana Berg", "<b>陈</b> & عمر\nsecond line")
    case.tag(("Cy Dunn", "Ben Cole"), "cash")
    case.summary = "Look again in May."
    case.save(tmp_path / "case.recap")
    terms.unlink()
    again = recap.open_case(tmp_path / "case.recap")
    assert again.state.contents == case.state.contents
    assert again.questions[0].saved().answer.sentences[0] == (
        case.board.findings[0].statements[0].sentence
    )


@pytest.mark.parametrize("path", WORK, ids=lambda path: path.stem)
def test_saved_work_of_the_release_opens_whole_and_is_never_written_over(path):
    case, answer = recap.open_case(path), recap.load(path)
    (question,) = case.questions
    assert question.saved().answer.to_records() == answer.to_records()
    assert (question.completeness, question.graphs) == (answer.completeness, answer.graphs)
    assert not case.file


@pytest.mark.parametrize("name", ["explain", "paths", "routes", "near", "compare"])
def test_saved_work_of_the_release_is_asked_again_with_a_doubt(name, demo):
    (change,) = recap.ask_again(recap.open_case(SAVED / f"{name}-v1.recap"), demo)
    assert not change.failure and "Not all its settings" in change.doubts[-1]


def test_a_case_of_format_1_opens_whole():
    case = recap.open_case(SAVED / "case-v1.recap")
    board, lake = case.board, case.entity("Lake Ltd")
    assert (case.title, case.summary, board.during) == ("The lake", "Nothing so far.", "1990..2021")
    assert lake.note and lake.pinned and lake.position and case.entity("Cy Dunn").tags
    assert board.findings[0].note and board.link_notes[0].note == "What for?"
    assert sorted(e.row for k in board.edges for f in k.facts for e in f.evidence) == [*range(2, 9)]
    assert [question.complete for question in case.questions[:3]] == [True, True, False]
    assert case.questions[0].saved().answer.found == 2 and len(case.changes) == 4


DAMAGE = {
    "newer RECAP": lambda data: data.update(version=2),
    "not on the board": lambda data: data["board"]["entities"].popitem(),
    "names a question": lambda data: data["questions"].pop(),
    "not a period": lambda data: data["board"].update(during="soon"),
    "damaged": lambda data: data.update(board=[]),
}


@pytest.mark.parametrize("said", DAMAGE)
def test_a_damaged_case_is_named(case, tmp_path, said):
    case.save(path := tmp_path / "case.recap")
    DAMAGE[said](data := json.loads(path.read_text()))
    path.write_text(json.dumps(data))
    with pytest.raises(recap.FileError, match=said):
        recap.open_case(path)


def test_a_case_is_not_taken_for_an_answer_nor_written_over_its_graph(case, terms, tmp_path):
    case.save(tmp_path / "case.recap")
    with pytest.raises(recap.FileError, match="is a whole case"):
        recap.load(tmp_path / "case.recap")
    with pytest.raises(recap.FileError, match="is a graph of this case"):
        case.save(terms)


KILLED = """
import sys, time, recap
from recap.case.drafts import Autosaver
case = recap.open_case(sys.argv[1])
case.file = ""
Autosaver(case, lambda error: print("written", error, flush=True))
case.note("Ana Berg", "Before the kill")
time.sleep(60)
"""


def test_a_draft_is_recovered_after_a_kill_and_not_before(case, tmp_path):
    case.save(path := tmp_path / "case.recap")
    with subprocess.Popen([sys.executable, "-c", KILLED, path], stdout=subprocess.PIPE) as program:
        try:
            assert program.stdout.readline() == b"written None\n"
            assert Autosaver.recover(ignore) is None
        finally:
            program.send_signal(signal.SIGKILL)
    saver = Autosaver.recover(ignore)
    assert saver.case.entity("Ana Berg").note == "Before the kill"
    saver.save_as(str(tmp_path / "named.recap"))
    saver.close()
    assert list(drafts_folder().iterdir()) == []


def test_a_case_with_a_file_is_written_there_unless_another_program_has(case, tmp_path):
    case.save(path := tmp_path / "case.recap")
    written = threading.Event()
    saver = Autosaver(case, lambda error: written.set())
    case.note("Ana Berg", "Mine")
    assert written.wait(10) and recap.open_case(path).entity("Ana Berg").note == "Mine"
    other = recap.open_case(path)
    other.note("Ana Berg", "A colleague's")
    other.save()
    case.state.listeners.clear()
    case.note("Ana Berg", "Mine again")
    with pytest.raises(recap.FileError, match="Another program has changed"):
        saver.flush()
    saver.close()
    assert recap.open_case(path).entity("Ana Berg").note == "A colleague's"
    recovered = Autosaver.recover(ignore)
    assert recovered.case.entity("Ana Berg").note == "Mine again"
    recovered.close(discard=True)
