"""Checking a source before asking it questions."""

import os
import threading
from contextlib import closing

import msgspec

from recap.config import CacheSettings, Config, Profile, load_config
from recap.errors import ConfigError, FileError
from recap.model.checkup import Checkup, Finding
from recap.run import Run
from recap.sources.cache import Cache
from recap.sources.opening import check_url, open_source, profile_of

_SECONDS = 60.0


def check(
    graph: str | os.PathLike[str],
    *,
    config: str | os.PathLike[str] | Config | None = None,
    timeout: float | None = None,
    cancel: threading.Event | None = None,
) -> Checkup:
    """Find out whether a profile, an endpoint URL or a file will work.

    What is wrong with the source is a finding, not an exception. An endpoint is asked about ten
    small queries, past the cache.

    Args:
        graph: One graph, as `open_graph` takes it.
        config: The settings file. By default the user's own, if there is one.
        timeout: Seconds for the whole check. On an endpoint, 60 unless given.
        cancel: Set it from any thread to stop, with a `StoppedError`.

    Example:
        >>> recap.check("demo").works
        True
    """
    settings = config if isinstance(config, Config) else load_config(config)
    name = os.fspath(graph)
    profile = profile_of(name, settings)
    if profile.url:
        return check_endpoint(name, profile, settings, Run(timeout or _SECONDS, cancel))
    try:
        source = open_source(name, settings, Cache(settings.cache), Run(timeout, cancel))
    except FileError as error:
        return Checkup(name, (Finding("Readable", "failure", str(error)),))
    skipped = (Finding("Data", "warning", text) for text in source.loading.warnings)
    return Checkup(name, (Finding("Readable", "ok", "Yes."), *skipped), settings_of(profile))


def check_endpoint(
    name: str, profile: Profile, config: Config, run: Run, secret: str = ""
) -> Checkup:
    """`secret` is tried in place of the stored one."""
    from recap.sources.endpoint.checking import Examination
    from recap.sources.endpoint.source import open_endpoint

    check_url(profile.url)
    try:
        source = open_endpoint(name, profile, config, Cache(CacheSettings(enabled=False)), secret)
    except ConfigError as error:
        return Checkup(name, (Finding("Login", "failure", str(error)),))
    with closing(source):
        examination = Examination(source, run)
        findings = list(examination.findings())
    if run.cancelled:
        run.check()
    if profile.wants_contact and not config.endpoints.contact:
        text = "None is set, so it may turn RECAP away. Put yours in 'endpoints.contact'."
        findings.append(Finding("Contact", "warning", text))
    if profile.note:
        findings.append(Finding("Note", "warning", profile.note))
    return Checkup(name, tuple(findings), settings_of(profile) | examination.changes)


def settings_of(profile: Profile) -> dict[str, object]:
    """Those that are not the default, with files named so that they are found from anywhere."""
    files = tuple(map(os.path.abspath, profile.files))
    usual, own = (msgspec.to_builtins(p) for p in (Profile(), profile))
    return {key: value for key, value in (own | {"files": files}).items() if value != usual[key]}
