def test_an_answer_is_saved_and_reopened(window, settle, tmp_path):
    window.shell.ask("explain", ["Fritz Lang", "Thea von Harbou"])
    settle()
    sentences = window.tab.answer.sentences
    window.keeper.write(str(tmp_path / "work.recap"))
    window.shell.ask("explain", ["Fritz Lang", "Metropolis"])
    settle()
    window.keeper.open([str(tmp_path / "work.recap")])
    settle()
    assert window.tab.answer.sentences == sentences
    assert window.tab.form.fields["target"].text() == "Thea von Harbou"
