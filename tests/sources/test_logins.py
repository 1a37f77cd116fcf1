import base64
import hashlib
import hmac
import json
import re
import ssl
import urllib.request
from urllib.parse import parse_qsl, quote, urlsplit

import pytest
import trustme

import recap
from recap.config import Config, Profile
from tests.support import cli
from tests.support.proxy import Request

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


def paths_with(**settings):
    with recap.open_graph("own", config=Config(profiles={"own": Profile(**settings)})) as graph:
        return graph.paths(*PAIR)


def test_a_secret_may_be_in_the_keyring(demo_endpoint, proxy, keyring):
    url = proxy(demo_endpoint, guard("bearer")).url
    with pytest.raises(recap.ConfigError, match=re.escape(f"keyring set recap {url}")):
        paths_with(url=url, auth="bearer")
    keyring.set_password("recap", url, SECRET)
    assert len(paths_with(url=url, auth="bearer")) == 49


def test_headers_go_to_the_endpoint_alone(demo_endpoint, proxy, monkeypatch):
    monkeypatch.setenv("KG_KEY", SECRET)
    elsewhere = proxy(demo_endpoint)
    moved = {"Location": elsewhere.url, "Set-Cookie": "session=1"}
    front = proxy(demo_endpoint, lambda _: (307, moved, b""))
    assert len(paths_with(url=front.url, headers={"X-Key": "k ${KG_KEY}", "X-Team": "a"})) == 49
    assert {(r.headers["X-Key"], r.headers["X-Team"]) for r in front.requests} == {
        (f"k {SECRET}", "a")
    }
    assert not any({"X-Key", "X-Team", "Cookie"} & r.headers.keys() for r in elsewhere.requests)


def test_a_secret_header_is_not_quoted_from_an_error(demo_endpoint, proxy, monkeypatch):
    monkeypatch.setenv("KG_KEY", SECRET)
    front = proxy(demo_endpoint, lambda r: (403, {}, f"Bad key {r.headers['X-Key']}".encode()))
    with pytest.raises(recap.EndpointError, match=r"Bad key \.\.\."):
        paths_with(url=front.url, headers={"X-Key": "${KG_KEY}"})


@pytest.mark.parametrize("in_form", [False, True])
def test_oauth2_gets_one_token_and_another_when_it_is_withdrawn(
    in_form, demo_endpoint, proxy, monkeypatch
):
    issued, withdrawn = [], set()

    def issue(request):
        form = {name: values[0] for name, values in request.parameters.items()}
        known = form.get("client_secret") == SECRET if in_form else logged_in("basic", request)
        if not known or (form["grant_type"], form["scope"]) != ("client_credentials", "read"):
            return 401, {}, b'{"error": "invalid_client"}'
        issued.append(f"token-{len(issued)}")
        return 200, {}, json.dumps({"access_token": issued[-1], "expires_in": 300}).encode()

    def answer(request):
        token = request.headers["Authorization"].removeprefix("Bearer ")
        return request.forwarded() if token in set(issued) - withdrawn else (401, {}, b"")

    login = {"auth": "oauth2", "user": "ann", "secret_env": "KG_SECRET", "scope": "read"}
    login |= {"url": proxy(demo_endpoint, answer).url, "token_url": proxy("", issue).url}
    monkeypatch.setenv("KG_SECRET", SECRET)
    graph = recap.open_graph("own", config=Config(profiles={"own": Profile(**login)}), cache=False)
    assert (len(graph.paths(*PAIR)), issued) == (49, ["token-0"])
    withdrawn.add("token-0")
    assert (len(graph.paths(*PAIR)), issued) == (49, ["token-0", "token-1"])
    monkeypatch.setenv("KG_SECRET", "wr0ng")
    with pytest.raises(recap.EndpointError, match=r"sent no token \(HTTP 401\)"):
        paths_with(**login)


def aws_signature(request, secret):
    """By AWS's description of Signature Version 4, without its library."""
    field = dict(re.findall(r"(\w+)=([^, ]+)", request.headers["Authorization"]))
    headers = {name.lower(): value for name, value in request.headers.items()}
    address, scope = urlsplit(request.path), field["Credential"].partition("/")[2]
    query = sorted(f"{quote(k, '')}={quote(v, '')}" for k, v in parse_qsl(address.query))
    signed = "".join(f"{name}:{headers[name]}\n" for name in field["SignedHeaders"].split(";"))
    body = hashlib.sha256(request.body.encode()).hexdigest()
    parts = [request.method, address.path, "&".join(query), signed, field["SignedHeaders"], body]
    digest = hashlib.sha256("\n".join(parts).encode()).hexdigest()
    key = f"AWS4{secret}".encode()
    for step in (
        *scope.split("/"),
        f"AWS4-HMAC-SHA256\n{headers['x-amz-date']}\n{scope}\n{digest}",
    ):
        key = hmac.digest(key, step.encode(), "sha256")
    return field["Signature"] == key.hex() and "/eu-west-1/neptune-db/" in scope


def test_requests_are_signed_for_aws(demo_endpoint, proxy, monkeypatch, tmp_path):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_CONFIG_FILE", str(tmp_path / "none"))
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", "AKIDEXAMPLE")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", SECRET)
    front = proxy(
        demo_endpoint, lambda r: r.forwarded() if aws_signature(r, SECRET) else (403, {}, b"")
    )
    profile = Profile(url=front.url, auth="sigv4", aws_region="eu-west-1")
    graph = recap.open_graph("own", config=Config(profiles={"own": profile}))
    assert len(graph.paths(*PAIR)) == 49
    assert graph.labels(["https://recap.example/demo/UFA"]) == {
        "https://recap.example/demo/UFA": "UFA"
    }
    assert {request.method for request in front.requests} == {"GET", "POST"}


@pytest.fixture
def authority(tmp_path):
    """`authority.server()` is a TLS context for a server. `pem` and `client` are files."""
    authority = trustme.CA()
    authority.pem, authority.client = str(tmp_path / "ca.pem"), str(tmp_path / "me.pem")
    authority.cert_pem.write_to_path(authority.pem)
    authority.issue_cert("ann@example.org").private_key_and_cert_chain_pem.write_to_path(
        authority.client
    )

    def server(clients=ssl.CERT_NONE):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert("127.0.0.1").configure_cert(context)
        authority.configure_trust(context)
        context.verify_mode = clients
        return context

    authority.server = server
    return authority


def test_a_private_authority_is_trusted_only_when_named(demo_endpoint, proxy, authority):
    url = proxy(demo_endpoint, Request.forwarded, authority.server()).url
    with pytest.raises(recap.EndpointError, match="ca_bundle"):
        paths_with(url=url)
    assert len(paths_with(url=url, ca_bundle=authority.pem)) == 49
    with pytest.raises(recap.ConfigError, match="PEM"):
        paths_with(url=url, ca_bundle=__file__)


def test_a_client_certificate_is_shown_to_the_endpoint_alone(demo_endpoint, proxy, authority):
    strict = proxy(demo_endpoint, Request.forwarded, authority.server(ssl.CERT_REQUIRED))
    login = {"ca_bundle": authority.pem, "client_cert": authority.client}
    assert len(paths_with(url=strict.url, **login)) == 49
    strict.requests.clear()
    front = proxy(demo_endpoint, lambda _: (307, {"Location": strict.url}, b""), authority.server())
    with pytest.raises(recap.EndpointError, match=r"client certificate|closed the connection"):
        paths_with(url=front.url, **login)
    assert front.requests and not strict.requests
