"""Whether Walkscope installs from wheels alone on each platform: `make check-platforms`. Nothing is installed."""

import subprocess
import sys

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
    resolve = [sys.executable, "-m", "uv", "pip", "compile", "--python-platform", platform, "--python-version", python]
    pins = ""
    for arguments in (sources, ["-", "--only-binary", ":all:"]):
        ended = subprocess.run([*resolve, *arguments], input=pins, capture_output=True, text=True)
        if ended.returncode:
            return ended.stderr
        pins = ended.stdout
    return ""


def main() -> int:
    faults = 0
    for platform, pythons in PYTHONS.items():
        for python in pythons:
            for way, sources in WAYS.items():
                found = fault(sources, platform, python)
                print(f"{platform}, Python {python}, {way}: {found or 'every wheel is there'}", flush=True)
                faults += bool(found)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
