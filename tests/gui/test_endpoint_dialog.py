import pytest
from PySide6.QtWidgets import QLineEdit

from recap.config import Config, Profile, load_config
from recap.gui.endpoint_dialog import EndpointDialog
from recap.gui.state.connection import Setup
from recap.sources import secrets
from tests.support.window import ask, click, in_next_dialog, type_in


@pytest.fixture
def dialog(window, monkeypatch):
    monkeypatch.setattr(secrets, "_until_exit", {})
    window.menus.actions["Add an endpoint"].trigger()
    return window.findChild(EndpointDialog)


def log_in(dialog, url, kind, **fields):
    type_in(dialog.address, url)
    dialog.login.setCurrentIndex(dialog.login.findData(kind))
    assert not dialog.add_button.isEnabled()
    for key, text in fields.items():
        type_in(dialog.fields[key], text)
    click(dialog.add_button)


def guarded(header, value):
    return lambda r: r.forwarded() if r.headers.get(header) == value else (401, {}, b"")


@pytest.mark.parametrize(
    ("kind", "fields", "header", "value"),
    [
        ("basic", {"user": "ann"}, "Authorization", "Basic YW5uOnMzY3JldA=="),
        ("header", {"header": "X-Key"}, "X-Key", "s3cret"),
    ],
)
def test_a_login_is_checked_and_kept(
    kind, fields, header, value, window, dialog, demo_endpoint, proxy, settle, keyring, tmp_path
):
    url = proxy(demo_endpoint, guarded(header, value)).url
    log_in(dialog, url, kind, secret="wrong", **fields)
    settle()
    assert "refused access" in dialog.findings.text() and not load_config().profiles
    type_in(dialog.fields["secret"], "s3cret")
    click(dialog.add_button)
    settle()
    ask(window.tab, "Fritz Lang", "Thea von Harbou")
    settle()
    assert window.tab.answer.graphs == tuple(load_config().profiles) == ("127-0-0-1",)
    assert keyring.get_password("recap", url) == "s3cret"
    assert "s3cret" not in (tmp_path / "empty.toml").read_text()


def test_without_a_keyring_the_user_is_told(window, dialog, demo_endpoint, proxy, settle):
    url = proxy(demo_endpoint, guarded("Authorization", "Bearer t0ken")).url
    log_in(dialog, url, "bearer", secret="t0ken")
    settle()
    assert "the token is kept until RECAP closes" in dialog.banner.notice.text
    click(dialog.banner.buttons["Go on"])
    settle()
    ask(window.tab, "Fritz Lang", "Thea von Harbou")
    settle()
    assert window.tab.answer.found == 49


def test_a_contact_is_asked_for_before_the_first_request(open_window, demo_endpoint, proxy, settle):
    front = proxy(demo_endpoint)
    config = Config(profiles={"own": Profile(url=front.url, wants_contact=True)})
    window = open_window(setup=Setup(config))

    def answer(question):
        type_in(question.findChild(QLineEdit), "ann@example.org")
        question.accept()

    in_next_dialog(answer)
    window.use(["own"])
    settle()
    ask(window.tab, "Fritz Lang", "Thea von Harbou")
    settle()
    assert {"ann@example.org" in r.headers["User-Agent"] for r in front.requests} == {True}
    assert load_config().endpoints.contact == "ann@example.org"
