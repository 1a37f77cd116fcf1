"""`recap check`, and the settings that it saves."""

import os
import pty
import subprocess
import sys

import pytest

import recap
from recap.api.settings import save_contact, save_profile
from recap.config import Config, Profile, load_config
from tests.support import cli
from tests.support.graphs import EX
from tests.support.servers import free_port


def found(checkup):
    return {finding.topic: finding for finding in checkup.findings}


def test_each_engine_is_named(engine, demo_file):
    checkup = recap.check(engine.serve(demo_file))
    assert checkup.works, checkup
    assert checkup.profile["engine"] == engine.name
    cap = "10,000 rows, its cap" if engine.name == "virtuoso" else "None up to 20,000"
    assert cap in found(checkup)["Row cap"].text
    assert found(checkup)["Text search"].text.startswith("None found")


def test_what_is_wrong_is_named(demo_endpoint, proxy, serve, tmp_path):
    (tmp_path / "bad.ttl").write_text("<a> <b")
    locked = proxy(demo_endpoint, lambda _: (401, {}, b"Who?")).url
    config = Config(profiles={"own": Profile(url=demo_endpoint, auth="bearer", secret_env="NONE")})
    for graph, topic, words in [
        (f"http://127.0.0.1:{free_port()}/sparql", "Reachable", "cannot be reached"),
        (demo_endpoint + "/page", "Reachable", "not a SPARQL query service"),
        (locked, "Login", "refused access"),
        ("own", "Login", "NONE"),
        (serve(), "Data", "empty"),
        (tmp_path / "bad.ttl", "Readable", "bad.ttl"),
    ]:
        checkup = recap.check(graph, config=config)
        assert not checkup.works
        assert found(checkup)[topic].verdict == "failure" and words in found(checkup)[topic].text


@pytest.mark.parametrize("name", ["oxigraph", "jena"])
def test_the_saved_profile_reaches_named_graphs(name, engines, tmp_path):
    (tmp_path / "g.trig").write_text(f"PREFIX : <{EX}> :g {{ :a :p :b }} :h {{ :b :p :c }}")
    done = cli.recap("check", engines[name].serve(tmp_path / "g.trig"), "--save", "mine")
    assert (done.returncode, "named graphs, which are searched" in done.stdout) == (0, True)
    assert len(recap.open_graph("mine").paths(EX + "a", EX + "c")) == 1


def test_the_profile_shown_can_be_pasted(demo_endpoint, tmp_path):
    text = cli.recap("check", "--graph", demo_endpoint).stdout
    (tmp_path / "pasted.toml").write_text(text[text.index("[profiles") :])
    (profile,) = load_config(tmp_path / "pasted.toml").profiles.values()
    assert profile == Profile(url=demo_endpoint, engine="oxigraph")
    assert cli.recap_json("check", demo_endpoint + "/page", status=1)["works"] is False


@pytest.mark.parametrize(
    "before",
    [
        "",
        "# Mine\nlang = 'de'\n[endpoints]\nthreads = 2 # few\n[profiles.old]\nurl = 'http://old'\n",
        "endpoints.threads = 2\nprofiles.old.url = 'http://old'\nlang = 'de'",
        "endpoints = { threads = 2 }\nprofiles = { old = { url = 'http://old' } }",
    ],
)
def test_saving_keeps_all_that_the_file_held(before, tmp_path):
    file = tmp_path / "c.toml"
    file.write_text(before, encoding="utf-16", newline="\r\n")
    old = load_config(file)
    save_contact("ann@example.org", file)
    save_profile("my graph", {"url": "http://new", "headers": {"X-Team": "é"}}, file)
    new = load_config(file)
    assert (new.lang, new.endpoints.threads) == (old.lang, old.endpoints.threads)
    assert new.endpoints.contact == "ann@example.org"
    added = {"my graph": Profile(url="http://new", headers={"X-Team": "é"})}
    assert new.profiles == old.profiles | added
    assert file.read_text("utf-8").count("#") == before.count("#")
    with pytest.raises(recap.ConfigError, match="another name"):
        save_profile("my graph", {"url": "http://other"}, file)


@pytest.mark.parametrize("command", [["check"], ["search", "UFA"]])
def test_a_terminal_is_asked_for_a_contact_once(command, demo_endpoint, proxy, tmp_path):
    front = proxy(demo_endpoint)
    (tmp_path / "empty.toml").write_text(
        f"[profiles.own]\nurl = '{front.url}'\nwants_contact = true"
    )
    ours, theirs = pty.openpty()
    os.write(ours, b"ann@example.org\n")
    call = [sys.executable, "-m", "recap", *command, "--graph", "own", "--no-cache"]
    for _ in range(2):  # Asked again, it would wait for an answer that never comes.
        subprocess.run(
            call, stdin=theirs, stderr=theirs, stdout=subprocess.DEVNULL, check=True, timeout=60
        )
    assert b"e-mail address" in os.read(ours, 10_000)
    assert all("ann@example.org" in request.headers["User-Agent"] for request in front.requests)
    for end in (ours, theirs):
        os.close(end)
