"""`python -m reproduce` rewrites docs/evidence.md. With names, as in `python -m reproduce reid`, it prints those."""

import argparse
import sys
from pathlib import Path

from reproduce import chow, crawls, lee, lists, reid, salehi, stokes
from reproduce.page import page
from sampler_core import InputError

PAGE = Path(__file__).parents[1] / "docs" / "evidence.md"
SOURCES = {"reid": reid, "salehi": salehi, "stokes": stokes, "chow": chow, "lee": lee, "lists": lists, "crawls": crawls}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m reproduce", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(SOURCES)}")
    names = parser.parse_args().names
    if unknown := [name for name in names if name not in SOURCES]:
        parser.error(f"There is no source {unknown[0]}. Choose from {', '.join(SOURCES)}.")
    sections = []
    try:
        for name in names or SOURCES:
            sections.append(SOURCES[name].section())
            print(f"{name}: done", file=sys.stderr)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    if names:
        print("\n\n".join(section.text() for section in sections))
    else:
        PAGE.write_text(page(sections), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
