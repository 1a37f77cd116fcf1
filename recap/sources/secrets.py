"""Where passwords and tokens are kept: the environment, or the system's keyring."""

import os

_SERVICE = "recap"
_until_exit: dict[str, str] = {}


def secret_named(name: str) -> str:
    """From the environment variable `name`, else from the keyring. Empty if neither has it."""
    if secret := os.environ.get(name, "").strip("\r\n") or _until_exit.get(name, ""):
        return secret
    import keyring

    try:
        return keyring.get_password(_SERVICE, name) or ""
    except Exception:  # Each system's keyring fails in its own way when locked or absent.
        return ""


def keep_secret(name: str, secret: str) -> bool:
    """Put it in the keyring. False if there is none: it then lasts until the program ends."""
    import keyring

    _until_exit[name] = secret
    try:
        keyring.set_password(_SERVICE, name, secret)
    except Exception:
        return False
    return True


def how_to_store(name: str) -> str:
    return f"keyring set {_SERVICE} {name}"
