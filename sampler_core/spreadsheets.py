"""A user's text as a cell of CSV that no spreadsheet runs as a formula, and the way back."""

import re

# To any CSV parser this is source,target. To ours it says that the names below are guarded, and how to get them back.
GUARDED_HEADER = 'source,"target"'
# Apostrophes count too, so that dropping one always gives the text back.
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
# Besides commas, some programs split at semicolons or tabs, and take # or % for a comment.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[#%]')
_PLAIN = re.compile(r'[^\s"\',;=+\-@#%][^",;\t\r\n]*')


def text_cell(text: str) -> str:
    """The guard is an apostrophe. A space would not show, but some spreadsheets trim it and then run the formula."""
    if _PLAIN.fullmatch(text):
        return text
    text = f"'{text}" if needs_guard(text) else text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def needs_guard(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and needs_guard(text[1:]) else text
