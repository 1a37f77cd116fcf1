"""Adding an endpoint: its address, its login, and a check that it will work."""

from functools import partial

import msgspec
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from recap.api.checking import check_endpoint
from recap.api.settings import profile_name, save_profile
from recap.config import Profile
from recap.errors import RecapError, UsageError
from recap.gui.shell import Shell
from recap.gui.state.connection import is_web_address
from recap.gui.state.job import Job
from recap.gui.state.notices import NO_CONTROLS, Notice, error_text
from recap.gui.widgets.banner import Banner
from recap.gui.widgets.basics import abreast, button, choice, label, named
from recap.gui.worker import Worker
from recap.model.checkup import Checkup
from recap.model.text import printable
from recap.run import Run
from recap.sources.opening import profile_of
from recap.sources.secrets import keep_secret

_CHECK_SECONDS = 30
_LOGINS = {
    "": ("None", {}),
    "basic": ("User name and password", {"user": "User name", "secret": "Password"}),
    "digest": ("User name and password (digest)", {"user": "User name", "secret": "Password"}),
    "bearer": ("Token", {"secret": "Token"}),
    "header": ("Key in a header", {"header": "Header", "secret": "Key"}),
    "oauth2": (
        "OAuth2 client",
        {"token_url": "Token address", "user": "Client id", "secret": "Client secret"}
        | {"scope": "Scope, if any"},
    ),
    "sigv4": ("AWS signature", {"aws_region": "AWS region"}),
}
"""For each kind: its name, and the fields that it needs."""
_FILES = {"ca_bundle": "Trusted authority", "client_cert": "Certificate", "client_key": "Its key"}
_OPTIONAL = ("scope", *_FILES)
_SIGNS = {"ok": "✓", "warning": "!", "failure": "✗"}


class EndpointDialog(QDialog):
    """Once accepted, `graph` is what to open: the address, or the profile that was saved."""

    def __init__(self, shell: Shell, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add an endpoint")
        self.graph = ""
        self._shell, self._worker = shell, Worker(self)
        self.address = named(QLineEdit(), "Address of the SPARQL endpoint")
        self.address.setMinimumWidth(440)
        self.address.setPlaceholderText("https://example.org/sparql")
        self.login = choice("Kind of login", {kind: name for kind, (name, _) in _LOGINS.items()})
        keys = ("header", "token_url", "user", "secret", "scope", "aws_region", *_FILES)
        self.fields = {key: QLineEdit() for key in keys}
        self.fields["secret"].setEchoMode(QLineEdit.EchoMode.Password)
        self.banner, self.findings = Banner(), named(label(wrap=True), "What the check found")
        self.files_button = button("Certificates…", self._show_files, flat=True)
        self.test_button = button("Check", self._check)
        self.add_button = button("Add", partial(self._check, True), primary=True)
        self.add_button.setDefault(True)
        self._form = QFormLayout()
        self._file_rows: list[QHBoxLayout] = []
        self._lay_out()
        for field in (self.address, *self.fields.values()):
            field.textChanged.connect(self._edited)
        self.login.currentIndexChanged.connect(self._edited)
        self.finished.connect(self._worker.drop)
        self._edited()

    def _lay_out(self) -> None:
        self._form.addRow(label("Address"), self.address)
        self._form.addRow(label("Login"), self.login)
        for key, field in self.fields.items():
            if key not in _FILES:
                self._form.addRow(label(), field)
                continue
            browse = button("Browse…", partial(self._browse, key))
            row = abreast(named(field, _FILES[key]), named(browse, f"Browse: {_FILES[key]}"))
            self._form.addRow(label(_FILES[key]), row)
            self._form.setRowVisible(row, False)
            self._file_rows.append(row)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        column.addLayout(self._form)
        column.addWidget(self.banner)
        column.addWidget(self.findings)
        cancel = button("Cancel", self.reject)
        column.addLayout(
            abreast(self.test_button, self.files_button, None, cancel, self.add_button)
        )

    def _show_files(self) -> None:
        self.files_button.hide()
        for row in self._file_rows:
            self._form.setRowVisible(row, True)

    def _browse(self, key: str) -> None:
        if file := QFileDialog.getOpenFileName(self, f"{_FILES[key]} (PEM)")[0]:
            self.fields[key].setText(file)

    def _edited(self) -> None:
        self._worker.drop()
        self.banner.say(None)
        self.findings.hide()
        wanted = _LOGINS[self.login.currentData()][1]
        for key in self.fields.keys() - _FILES.keys():
            field = named(self.fields[key], wanted.get(key, key))
            self._form.labelForField(field).setProperty("text", wanted.get(key, ""))
            self._form.setRowVisible(field, key in wanted)
        needed = [self.address, *(self.fields[key] for key in wanted if key not in _OPTIONAL)]
        for action in (self.test_button, self.add_button):
            action.setEnabled(all(field.text().strip() for field in needed))

    def _entered(self) -> tuple[Profile, str]:
        """(the profile, its secret)"""
        url, kind = self.address.text().strip(), self.login.currentData()
        if not is_web_address(url):
            raise UsageError("An endpoint's address starts with http:// or https://.")
        shown = [*_LOGINS[kind][1], *_FILES]
        typed = {key: text for key in shown if (text := self.fields[key].text().strip())}
        secret = self.fields["secret"].text() if typed.pop("secret", "") else ""
        changes: dict[str, object] = dict(typed)
        if kind == "header":
            changes["headers"] = {changes.pop("header"): f"${{{url}}}"}
        elif kind:
            changes |= {"auth": kind, "secret_env": ""}
        if changes:  # The login is for this very address, not for a profile's other scheme.
            changes["url"] = url
        return msgspec.structs.replace(profile_of(url, self._shell.config), **changes), secret

    def _check(self, then_add: bool = False) -> None:
        try:
            profile, secret = self._entered()
        except RecapError as error:
            self._fail(error)
            return
        self._shell.ask_for_contact([profile.url])
        config = self._shell.config

        def work(job: Job) -> Checkup:
            run = Run(_CHECK_SECONDS, job.cancel)
            return check_endpoint(profile.url, profile, config, run, secret)

        def done(checkup: Checkup) -> None:
            self._tell(checkup)
            if then_add and checkup.works:
                self._add(checkup, profile, secret)

        self.banner.say(Notice("Checking…"))
        self._worker.start(work, done, self._fail)

    def _tell(self, checkup: Checkup) -> None:
        lines = (
            f"{_SIGNS[f.verdict]}  {f.topic}: {printable(f.worded(NO_CONTROLS))}"
            for f in checkup.findings
        )
        self.findings.setText("\n".join(lines))
        self.findings.show()
        if checkup.works:
            self.banner.say(Notice("This endpoint will work."))
        else:
            self.banner.say(Notice("This endpoint will not work yet.", tone="failure"))

    def _add(self, checkup: Checkup, profile: Profile, secret: str) -> None:
        """A profile is saved only if the address alone would not do."""
        shell, self.graph = self._shell, self.address.text().strip()
        checked = msgspec.convert(checkup.profile, Profile)
        known = profile_of(self.graph, shell.config)
        if secret or msgspec.structs.replace(checked, engine=known.engine) != known:
            self.graph = profile_name(self.graph, shell.config)
            try:
                save_profile(self.graph, checkup.profile, shell.setup.config_file)
            except RecapError as error:
                self._fail(error)
                return
            shell.reconfigure(profiles=shell.config.profiles | {self.graph: checked})
        if secret and not keep_secret(profile.url, secret):
            secret_field = self.fields["secret"].accessibleName().lower()
            text = f"There is no keyring here, so the {secret_field} is kept until RECAP closes."
            self.banner.say(Notice(text, {"Go on": self.accept}, "partial"))
        else:
            self.accept()

    def _fail(self, error: Exception) -> None:
        self.banner.say(Notice(error_text(error), tone="failure"))
