"""Settings that come from the environment. A malformed one is refused at start."""

import hashlib
import ipaddress
import os
import re
import ssl
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import platformdirs
import psutil

from sampler_core.errors import InputError
from sampler_core.parameters.scalars import Integer, Switch

# A socket's whole path must fit in 104 bytes, and stand in a URL as it is.
_SHORT_PLAIN_PATH = re.compile(r"[\w/.-]{1,54}", re.ASCII)
_CERTIFICATE_RULES = {"required": ssl.CERT_REQUIRED, "optional": ssl.CERT_OPTIONAL, "none": ssl.CERT_NONE}
_TLS_FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
# As Linux and macOS name them. 9p, drvfs, virtiofs and vboxsf lead from a virtual machine, such as WSL, to its host.
_NETWORK_FILE_SYSTEM = re.compile(
    r"(fuse\.)?(nfs\d?|cifs|smb\w*|afs|afpfs|webdav|davfs|sshfs|rclone|lustre|gpfs|beegfs|panfs|wekafs|ceph.*|"
    r"glusterfs|ocfs2|gfs2|9p|drvfs|virtiofs|vboxsf)"
)
# Requests that one web process can have open. Most of these threads are for those that wait for a graph or a run.
WEB_THREADS = 256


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


def broker_address(url: str) -> tuple[str, dict[str, Any]]:
    """The URL without its TLS options, and those options. Left to read them, Celery and redis-py would disagree."""
    address, _, query = url.partition("?")
    options = dict(parse_qsl(query))
    tls: dict[str, Any] = {name: options.pop(name) for name in list(options) if name.startswith("ssl_")}
    if not address.lower().startswith("rediss://"):
        if tls:
            raise InputError(f"REDIS_URL has {min(tls)}, which needs TLS. Begin it with rediss://.")
        return url, {}
    rule = _CERTIFICATE_RULES.get(tls.get("ssl_cert_reqs", "required").lower().removeprefix("cert_"))
    if rule is None:
        raise InputError("ssl_cert_reqs in REDIS_URL must be required, optional or none.")
    for name in _TLS_FILES:
        if name in tls and not os.access(tls[name], os.R_OK):
            raise InputError(f"{name} in REDIS_URL names {tls[name]}, which cannot be read.")
    checks_name = Switch(name="ssl_check_hostname", label="", help="").parse(tls.get("ssl_check_hostname", True))
    tls |= {"ssl_cert_reqs": rule, "ssl_check_hostname": checks_name and rule != ssl.CERT_NONE}
    return f"{address}?{urlencode(options)}" if options else address, tls


def network_file_system(path: Path) -> str:
    """Its kind, such as nfs4, if the path is on one."""
    try:
        mounts = [mount for mount in psutil.disk_partitions(all=True) if path.is_relative_to(mount.mountpoint)]
    except OSError:  # a sandbox may hide the list
        return ""
    # Of two mounts in one place, the later hides the earlier.
    kind = sorted(mounts, key=lambda mount: len(mount.mountpoint))[-1].fstype if mounts else ""
    return kind if _NETWORK_FILE_SYSTEM.fullmatch(kind) else ""
