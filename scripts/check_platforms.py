"""Whether Walkscope installs from wheels alone on each platform: `make check-platforms`. Nothing is installed."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

# The oldest and the newest Python on each. Numba 0.62, the last for Intel Macs, goes no further than 3.13.
PYTHONS = {
    "x86_64-manylinux_2_28": ("3.11", "3.14"),
    "aarch64-manylinux_2_28": ("3.11", "3.14"),
    "aarch64-apple-darwin": ("3.11", "3.14"),
    "x86_64-apple-darwin": ("3.11", "3.13"),
    "x86_64-pc-windows-msvc": ("3.11", "3.14"),
}
WAYS = {
    "pip install": ["pyproject.toml", "--extra", "team", "--group", "build"],
    "make run": ["requirements.txt"],
    "make test": ["requirements-dev.txt"],
}


def fault(sources: list[str], platform: str, python: str) -> str:
    """An installer takes the newest release even if it has no wheel, so choose first, and ask for wheels second."""
    resolve = [sys.executable, "-m", "uv", "pip", "compile", "--no-python-downloads"]
    resolve += ["--python-platform", platform, "--python-version", python]
    pins = ""
    for arguments in (sources, ["-", "--only-binary", ":all:"]):
        ended = subprocess.run([*resolve, *arguments], input=pins, capture_output=True, text=True)
        if ended.returncode:
            return ended.stderr
        pins = ended.stdout
    return ""


def main() -> int:
    cases = [(way, platform, python) for platform in PYTHONS for python in PYTHONS[platform] for way in WAYS]
    with ThreadPoolExecutor(4) as threads:  # most of the time goes in waiting for the registry
        faults = list(threads.map(lambda case: fault(WAYS[case[0]], *case[1:]), cases))
    for (way, platform, python), found in zip(cases, faults, strict=True):
        print(f"{platform}, Python {python}, {way}: {found or 'every wheel is there'}")
    return 1 if any(faults) else 0


if __name__ == "__main__":
    sys.exit(main())
