"""The settings that are changed most, kept in the user's config file."""

import re
from dataclasses import replace

import msgspec
from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QLayout,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from recap.api.settings import save_settings, settings_file
from recap.config import LONGEST_PATH, Config
from recap.errors import RecapError, UsageError
from recap.gui.canvas.footer import tooltip
from recap.gui.shell import Shell
from recap.gui.state.connection import title_of
from recap.gui.state.notices import Notice, error_text
from recap.gui.widgets.banner import Banner
from recap.gui.widgets.basics import abreast, button, caption, label, named, number

_LANGUAGE = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*")


class SettingsDialog(QDialog):
    """`fields` go by their keys in the config. Only what is changed is written."""

    def __init__(self, shell: Shell, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Settings")
        self._shell, self._form = shell, QFormLayout()
        self.fields: dict[str, QLineEdit | QSpinBox | QCheckBox] = {}
        self.banner = Banner()
        self._add_fields(shell.config)
        self._before = self._values()
        save = button("Save", self._save, primary=True)
        save.setDefault(True)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        column.addLayout(self._form)
        column.addWidget(self.banner)
        more = button("Open the settings file", self._open_file, flat=True)
        column.addLayout(abreast(more, None, button("Cancel", self.reject), save))

    def _add_fields(self, config: Config) -> None:
        setup = self._shell.setup
        language = QLineEdit(setup.lang or config.lang)
        language.setMinimumWidth(280)
        self._add("lang", "Language of names", language, "A code such as en, de, zh or ar")
        seconds = number("", 0, 10**6, round(setup.timeout or config.timeout or 0))
        seconds.setSpecialValueText("Automatic")
        seconds.setSuffix(" seconds")
        tip = "Automatic sets a limit on an endpoint, and none on files"
        self._add("timeout", "Time for a question", seconds, tip)
        distance = number("", 1, LONGEST_PATH, config.search.k)
        self._add("search.k", "Distance", distance, "The most links on a path")
        self._add("explain.top", "Results", number("", 1, 999, config.explain.top), "Paths to show")
        paths = number("", 1, 10**9, min(config.search.max_paths, 10**9))
        paths.setGroupSeparatorShown(True)
        self._add("search.max_paths", "Stop a search at", paths, "Its answer is then partial")
        paths.setSuffix(" paths")
        contact = QLineEdit(config.endpoints.contact, placeholderText="E-mail address or web page")
        self._add("endpoints.contact", "Your contact", contact, "Sent to the endpoints you use")
        cache = QCheckBox("Keep answers and indexes for reuse")
        cache.setChecked(config.cache.enabled)
        self._add("cache.enabled", "Cache", cache, "Questions are quicker the second time")
        present = self._shell.connection
        start = QCheckBox(caption(present.title, 40))
        start.setChecked(present.names == config.graphs)
        self._add("graph", "Start with", start, f"Now: {title_of(config.graphs)}")

    def _add(self, key: str, name: str, field: QLineEdit | QSpinBox | QCheckBox, tip: str) -> None:
        self.fields[key] = named(field, name)
        field.setToolTip(tooltip([tip]))
        self._form.addRow(label(name), field)

    def _values(self) -> dict[str, object]:
        values: dict[str, object] = {}
        for key, field in self.fields.items():
            if isinstance(field, QSpinBox):
                field.interpretText()
                values[key] = field.value() or None
            else:
                values[key] = (
                    field.isChecked() if isinstance(field, QCheckBox) else field.text().strip()
                )
        return values | {"graph": list(self._shell.connection.names) if values["graph"] else None}

    def _save(self) -> None:
        shell = self._shell
        changes = {key: new for key, new in self._values().items() if new != self._before[key]}
        try:
            if not _LANGUAGE.fullmatch(str(changes.get("lang", "en"))):
                raise UsageError("Write the language as a code, such as en, de, zh or ar.")
            save_settings(changes, shell.setup.config_file)
        except RecapError as error:
            self.banner.say(Notice(error_text(error), tone="failure"))
            return
        if changes:
            setup = replace(shell.setup, config=_changed(shell.config, changes))
            # What is chosen here wins over the command line.
            setup = replace(setup, lang=None) if "lang" in changes else setup
            shell.reopen(replace(setup, timeout=None) if "timeout" in changes else setup)
            shell.said.emit("Saved the settings. They hold from the next question on.")
        self.accept()

    def _open_file(self) -> None:
        file = settings_file(self._shell.setup.config_file)
        if not (file.exists() and QDesktopServices.openUrl(QUrl.fromLocalFile(file))):
            self.banner.say(Notice(f"All other settings go in {file}. The manual lists them."))


def _changed(config: Config, changes: dict[str, object]) -> Config:
    settings = msgspec.to_builtins(config)
    for dotted, value in changes.items():
        table, _, key = dotted.rpartition(".")
        holder = settings[table] if table else settings
        holder.pop(key) if value is None else holder.update({key: value})
    return msgspec.convert(settings, Config)
