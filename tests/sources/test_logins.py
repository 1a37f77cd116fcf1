import base64
import hashlib
import urllib.request

import pytest

import recap
from tests.support import cli

PAIR = "demo:Fritz_Lang", "demo:Thea_von_Harbou"
SECRET = "s3cret-word"
BASIC = base64.b64encode(f"ann:{SECRET}".encode()).decode()


def md5(*parts):
    return hashlib.md5(":".join(parts).encode()).hexdigest()


def logged_in(kind, request):
    given = request.headers.get("Authorization", "")
    if kind != "digest":
        return given == {"basic": f"Basic {BASIC}", "bearer": f"Bearer {SECRET}"}[kind]
    if not given.startswith("Digest "):
        return False
    field = urllib.request.parse_keqv_list(urllib.request.parse_http_list(given[7:]))
    steps = ("n0nce", field["nc"], field["cnonce"], "auth")
    return field["response"] == md5(
        md5("ann", "kg", SECRET), *steps, md5(request.method, request.path)
    )


def guard(kind):
    def answer(request):
        if logged_in(kind, request):
            return request.forwarded()
        challenge = f'{kind.title()} realm="kg", nonce="n0nce", qop="auth"'
        said = f"You sent {request.headers.get('Authorization')}"
        return 401, {"WWW-Authenticate": challenge}, said.encode()

    return answer


@pytest.fixture
def profile(tmp_path, monkeypatch):
    def write(url, kind):
        monkeypatch.setenv("KG_SECRET", SECRET)
        settings = f'url = "{url}"\nauth = "{kind}"\nuser = "ann"\nsecret_env = "KG_SECRET"'
        (tmp_path / "empty.toml").write_text(f"[profiles.work]\n{settings}")

    return write


@pytest.mark.parametrize("kind", ["basic", "digest", "bearer"])
def test_a_login_works_and_is_stored_nowhere(kind, demo_endpoint, proxy, profile, tmp_path):
    profile(proxy(demo_endpoint, guard(kind)).url, kind)
    done = cli.recap("explain", *PAIR, "--graph", "work", "-o", tmp_path / "work.recap")
    assert done.returncode == 0, done.stderr
    stored = b"".join(file.read_bytes() for file in tmp_path.rglob("*") if file.is_file())
    assert b"Fritz Lang" in stored
    assert SECRET.encode() not in stored
    assert BASIC.encode() not in stored


@pytest.mark.parametrize("kind", ["basic", "digest", "bearer"])
def test_a_wrong_secret_is_named_but_not_shown(kind, demo_endpoint, proxy, profile, monkeypatch):
    profile(proxy(demo_endpoint, guard(kind)).url, kind)
    monkeypatch.setenv("KG_SECRET", "wr0ng")
    with pytest.raises(recap.EndpointError, match="refused access") as caught:
        recap.open_graph("work").paths(*PAIR)
    assert "wr0ng" not in str(caught.value)
    assert base64.b64encode(b"ann:wr0ng").decode() not in str(caught.value)


@pytest.mark.parametrize("kind", ["basic", "digest", "bearer"])
def test_a_login_does_not_follow_a_redirect_elsewhere(kind, demo_endpoint, proxy, profile):
    elsewhere = proxy(demo_endpoint, guard(kind))
    profile(proxy(demo_endpoint, lambda _: (307, {"Location": elsewhere.url}, b"")).url, kind)
    with pytest.raises(recap.EndpointError, match="refused access"):
        recap.open_graph("work").paths(*PAIR)
    assert elsewhere.requests
    assert not any("Authorization" in request.headers for request in elsewhere.requests)


def test_a_missing_secret_and_a_login_in_the_url_are_refused(profile, monkeypatch):
    profile("http://127.0.0.1:9/sparql", "bearer")
    monkeypatch.delenv("KG_SECRET")
    with pytest.raises(recap.ConfigError, match="KG_SECRET"):
        recap.open_graph("work")
    with pytest.raises(recap.UsageError, match="secret_env") as caught:
        recap.open_graph(f"http://ann:{SECRET}@127.0.0.1:9/sparql")
    assert SECRET not in str(caught.value)
