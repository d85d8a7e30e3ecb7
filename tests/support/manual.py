"""The pages of the manual, and the examples in them."""

import re
from pathlib import Path

README = Path(__file__).resolve().parents[2] / "README.md"
DOCS = README.parent / "docs"
PAGES = [README, *sorted(DOCS.rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def code_blocks(page):
    """Pairs of a language and its code, in the order of the page."""
    return re.findall(r"```(\w*)\n(.*?)```", text_of(page), re.DOTALL)


def python_examples(page):
    return [code for language, code in code_blocks(page) if language == "python"]


def run_python_examples(page):
    """Returns the names that they defined."""
    names = {}
    exec("\n".join(python_examples(page)), names)
    return names
