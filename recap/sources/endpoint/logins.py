"""Proving to an endpoint who asks: passwords, tokens, signatures, headers and certificates."""

import base64
import re
import ssl
import threading
import time
from collections.abc import Generator
from dataclasses import dataclass, field
from functools import cache
from urllib.parse import quote_plus

import httpx

from recap.config import Profile
from recap.errors import ConfigError
from recap.sources.secrets import how_to_store, secret_named

_Flow = Generator[httpx.Request, httpx.Response, None]
_REFERENCE = re.compile(r"\$\{([^}]+)\}")
_HEADER_NAME = re.compile(r"[\w!#$%&'*+.^`|~-]+", re.ASCII)
_TOKEN_SECONDS = 20.0


class LoginError(Exception):
    """The login failed before the endpoint was asked. The text continues its name."""


@dataclass(frozen=True)
class Access:
    """All that only the endpoint's own host may be shown."""

    auth: httpx.Auth | None = field(default=None, repr=False)
    headers: dict[str, str] = field(default_factory=dict, repr=False)
    secrets: list[str] = field(default_factory=list, repr=False)
    certified: ssl.SSLContext | None = None
    """For TLS with the client's certificate."""
    ca_bundle: str = ""
    identity: tuple[str, ...] = ()
    """Who asks, without a secret: two users must not share cached answers."""

    def hidden_in(self, text: bytes) -> bytes:
        """Error pages sometimes repeat the request, and we quote error pages."""
        for secret in self.secrets:
            text = text.replace(secret.encode(), b"...")
        return text


def access_to(name: str, profile: Profile, secret: str = "") -> Access:
    """What `profile` sets up. `secret` stands in for the stored one, to try it out."""
    secrets: list[str] = []

    def stored(key: str) -> str:
        secrets.append((key == profile.url and secret) or _required(name, key))
        return secrets[-1]

    headers = {
        header: _REFERENCE.sub(lambda found: stored(found[1]), value)
        for header, value in profile.headers.items()
    }
    auth: httpx.Auth | None = None
    if profile.auth == "sigv4":
        auth = _Signature(name, profile)
    elif profile.auth:
        secret = secret or _required(name, secret_name(profile))
        secrets += [_basic(_user(profile), secret), secret]
        if profile.auth == "bearer":
            headers["Authorization"] = f"Bearer {secret}"
        else:
            auth = _by_password(profile, secret, secrets)
    _check_headers(name, headers)
    if profile.ca_bundle:
        _trusting(profile.ca_bundle)  # A bad file is named now, and not as a network fault.
    who = (profile.auth, _user(profile), *map("=".join, profile.headers.items()))
    identity = tuple(filter(None, (*who, profile.client_cert)))
    return Access(auth, headers, secrets, _certified(profile), profile.ca_bundle, identity)


def secret_name(profile: Profile) -> str:
    """Without a name of its own, a secret is kept under the address that it is for."""
    return profile.secret_env or profile.url


@cache
def trusting(ca_bundle: str) -> ssl.SSLContext:
    """For TLS with the system's authorities, and those of `ca_bundle`."""
    return _trusting(ca_bundle)


def _trusting(ca_bundle: str) -> ssl.SSLContext:
    context = ssl.create_default_context()
    try:
        if ca_bundle:
            context.load_verify_locations(ca_bundle)
    except OSError as error:
        raise ConfigError(
            f"Cannot use {ca_bundle} as 'ca_bundle' ({error.strerror}). "
            "Name a file of certificates in PEM form."
        ) from None
    return context


def _certified(profile: Profile) -> ssl.SSLContext | None:
    if not profile.client_cert:
        return None
    context, key = _trusting(profile.ca_bundle), profile.client_key or None

    def passphrase() -> str:
        return _required(key or profile.client_cert, "RECAP_KEY_PASSPHRASE")

    try:
        context.load_cert_chain(profile.client_cert, key, passphrase)
    except OSError as error:
        raise ConfigError(
            f"Cannot use {profile.client_cert} as 'client_cert' ({error.strerror}). Name a PEM "
            "certificate, with its key in the same file or in 'client_key', and check the key's "
            "passphrase if it has one."
        ) from None
    return context


def _required(owner: str, key: str) -> str:
    if secret := secret_named(key):
        return secret
    variable = f"the environment variable {key}"
    if not key.isidentifier():
        variable = "an environment variable that 'secret_env' names"
    raise ConfigError(
        f"{owner} needs a password or token, and none is stored. Put it in {variable}, "
        f"or in the system's keyring with: {how_to_store(key)}"
    )


def _check_headers(name: str, headers: dict[str, str]) -> None:
    for header, value in headers.items():
        if not (_HEADER_NAME.fullmatch(header) and value.isascii() and value.isprintable()):
            raise ConfigError(
                f"The header {header!r} of {name} has a character that HTTP does not allow. "
                "Use plain letters, digits and signs, on one line."
            )


def _user(profile: Profile) -> str:
    return profile.user or profile.secret_env


def _basic(user: str, secret: str) -> str:
    return base64.b64encode(f"{user}:{secret}".encode()).decode()


def _by_password(profile: Profile, secret: str, secrets: list[str]) -> httpx.Auth:
    if profile.auth == "oauth2":
        return _ClientCredentials(profile, secret, secrets)
    kind = httpx.BasicAuth if profile.auth == "basic" else httpx.DigestAuth
    return kind(_user(profile), secret)


class _ClientCredentials(httpx.Auth):
    """OAuth 2.0's client credentials grant (RFC 6749, section 4.4)."""

    def __init__(self, profile: Profile, secret: str, secrets: list[str]) -> None:
        self._profile, self._secret, self._secrets = profile, secret, secrets
        self._token, self._expires = "", 0.0
        self._lock = threading.Lock()

    def auth_flow(self, request: httpx.Request) -> _Flow:
        token = self._current(refused="")
        request.headers["Authorization"] = f"Bearer {token}"
        if (yield request).status_code == 401:  # A token may be withdrawn before it expires.
            request.headers["Authorization"] = f"Bearer {self._current(refused=token)}"
            yield request

    def _current(self, refused: str) -> str:
        with self._lock:
            if self._token == refused or time.monotonic() > self._expires:
                self._token, lifetime = self._fetch()
                self._expires = time.monotonic() + 0.9 * lifetime
                self._secrets.append(self._token)
            return self._token

    def _fetch(self) -> tuple[str, float]:
        profile = self._profile
        form = {"grant_type": "client_credentials"}
        form |= {"scope": profile.scope} if profile.scope else {}
        failed = f"gave no login, since {profile.token_url}"
        try:
            with httpx.Client(verify=trusting(profile.ca_bundle), timeout=_TOKEN_SECONDS) as http:
                pair = (quote_plus(profile.user), quote_plus(self._secret))
                response = http.post(profile.token_url, data=form, auth=pair)
                if response.status_code in (400, 401):  # Some take the secret only in the form.
                    form |= {"client_id": profile.user, "client_secret": self._secret}
                    response = http.post(profile.token_url, data=form)
        except (httpx.HTTPError, httpx.InvalidURL):
            raise LoginError(f"{failed} cannot be reached. Check 'token_url'") from None
        try:
            answer = response.json()
            return str(answer["access_token"]), float(answer.get("expires_in") or 3600)
        except (ValueError, LookupError, TypeError):
            raise LoginError(
                f"{failed} sent no token (HTTP {response.status_code}). "
                "Check 'token_url', 'user' (the client's id), 'scope' and the secret"
            ) from None


class _Signature(httpx.Auth):
    """AWS Signature Version 4, with the credentials that AWS's own tools would use."""

    def __init__(self, name: str, profile: Profile) -> None:
        try:
            from botocore.exceptions import BotoCoreError
            from botocore.session import Session
        except ImportError:
            raise ConfigError(
                f'{name} has auth = "sigv4", which needs an extra. In RECAP\'s folder, run: '
                'pip install ".[aws]"'
            ) from None
        try:
            session = Session()
            self._region = profile.aws_region or session.get_config_variable("region")
            self._credentials = self._region and session.get_credentials()
        except BotoCoreError as error:
            raise ConfigError(f"The AWS login of {name} cannot be read: {error}.") from None
        self._service = profile.aws_service or "neptune-db"
        if not self._credentials:
            raise ConfigError(
                f"{name} needs an AWS region and login. Set 'aws_region' in its profile, and "
                "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, in the environment."
            )

    def auth_flow(self, request: httpx.Request) -> _Flow:
        from botocore.auth import SigV4Auth
        from botocore.awsrequest import AWSRequest
        from botocore.exceptions import BotoCoreError

        host = {"Host": request.headers["Host"]}
        signed = AWSRequest(request.method, str(request.url), host, request.content)
        try:
            login = self._credentials.get_frozen_credentials()
        except BotoCoreError as error:
            raise LoginError(f"cannot be asked, as the AWS login has ended ({error})") from None
        SigV4Auth(login, self._service, self._region).add_auth(signed)
        request.headers.update(dict(signed.headers.items()))
        yield request
