"""Settings that come from the environment. A malformed one is refused at start."""

import hashlib
import os
import re
import tempfile
from pathlib import Path

import platformdirs

from sampler_core.parameters.scalars import Integer, Switch

# A socket's whole path must fit in 104 bytes, and stand in a URL as it is.
_SHORT_PLAIN_PATH = re.compile(r"[\w/.-]{1,54}", re.ASCII)


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def count(name: str, default: int) -> int:
    return Integer(name=name, label=name, help="", minimum=1, maximum=100_000).parse(text(name) or default)


def switch(name: str, default: bool) -> bool:
    return Switch(name=name, label=name, help="").parse(text(name) or default)


def data_folder() -> Path:
    named = os.environ.get("WALKSCOPE_DATA_DIR")  # untrimmed: a folder's name may end in a space
    return Path(named or platformdirs.user_data_dir("walkscope")).expanduser().resolve()


def broker_socket(data: Path) -> Path:
    """Outside the data folder, whose path may be long and whose file system may not hold sockets."""
    base = tempfile.gettempdir() if _SHORT_PLAIN_PATH.fullmatch(tempfile.gettempdir()) else "/tmp"
    digest = hashlib.sha256(os.fsencode(data)).hexdigest()[:16]
    return Path(base, f"walkscope-{os.getuid()}-{digest}", "broker")
