"""Settings that come from the environment. A malformed one is refused at start."""

import hashlib
import ipaddress
import os
import re
import tempfile
from pathlib import Path
from urllib.parse import SplitResult, urlsplit

import platformdirs

from sampler_core.errors import InputError
from sampler_core.parameters.scalars import Integer, Switch

# A socket's whole path must fit in 104 bytes, and stand in a URL as it is.
_SHORT_PLAIN_PATH = re.compile(r"[\w/.-]{1,54}", re.ASCII)


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def count(name: str, default: int, most: int = 100_000) -> int:
    return Integer(name=name, label=name, help="", minimum=1, maximum=most).parse(text(name) or default)


def switch(name: str, default: bool) -> bool:
    return Switch(name=name, label=name, help="").parse(text(name) or default)


def size(name: str, default: int) -> int:
    return count(name, default, most=2**62)


def secret_key() -> str:
    key = text("WALKSCOPE_SECRET_KEY")
    if len(key) < 50 or len(set(key)) < 5:
        raise InputError(
            "Accounts need WALKSCOPE_SECRET_KEY, of 50 random characters or more: try `openssl rand -hex 32`."
        )
    return key


def public_address() -> SplitResult | None:
    address = text("WALKSCOPE_URL").lower().rstrip("/")
    if address and not re.fullmatch(r"https?://([a-z\d.-]+|\[[a-f\d:]+\])(:\d+)?", address):
        raise InputError("WALKSCOPE_URL must be a scheme and a host, such as https://walkscope.example.org.")
    return urlsplit(address) if address else None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def check_listening(host: str) -> None:
    if is_loopback(host):
        return
    if not switch("WALKSCOPE_ACCOUNTS", False):
        raise InputError(
            f"Walkscope will not listen on {host} without accounts, since anyone who reached it could read and delete "
            "everything. Set WALKSCOPE_ACCOUNTS=true, or listen on 127.0.0.1."
        )
    if public_address() is None:
        raise InputError(f"To listen on {host}, set WALKSCOPE_URL to the address that users will open.")


def data_folder() -> Path:
    named = os.environ.get("WALKSCOPE_DATA_DIR")  # untrimmed: a folder's name may end in a space
    return Path(named or platformdirs.user_data_dir("walkscope")).expanduser().resolve()


def broker_socket(data: Path) -> Path:
    """Outside the data folder, whose path may be long and whose file system may not hold sockets."""
    base = tempfile.gettempdir() if _SHORT_PLAIN_PATH.fullmatch(tempfile.gettempdir()) else "/tmp"
    digest = hashlib.sha256(os.fsencode(data)).hexdigest()[:16]
    return Path(base, f"walkscope-{os.getuid()}-{digest}", "broker")
