"""`python -m benchmarks [NAME ...]` runs benchmarks, all by default, each in a process of its own."""

import subprocess
import sys
from pathlib import Path


def main() -> int:
    modules = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    known = [module.stem for module in modules if "\ndef main(" in module.read_text()]
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. Choose from {', '.join(known)}.")
    failures = 0
    for name in sys.argv[1:] or known:
        print(f"\n{name}", flush=True)
        script = f"from benchmarks.{name} import main; main()"
        failures += subprocess.run([sys.executable, "-c", script], check=False).returncode != 0
    return failures


sys.exit(main())
