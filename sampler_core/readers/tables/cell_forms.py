"""What a cell looks like: a number, a time, an address, a code or a name."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from itertools import islice

from sampler_core.readers.cells.numbers import is_number


class Form(StrEnum):
    WHOLE = "whole numbers"
    FRACTION = "fractions"
    TIME = "times"
    URL = "web addresses"
    EMAIL = "e-mail addresses"
    CODE = "codes"
    CAPITALS = "capitals"
    NAME = "names"
    WORDS = "words"


NUMBERS = (Form.WHOLE, Form.FRACTION)
ADDRESSES = (Form.URL, Form.EMAIL)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_PATTERNS = {
    Form.WHOLE: r"-?\d+(\.0+)?$",
    Form.TIME: r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2})($|[ T])"
    r"|(19|20)\d\d-[01]\d$|\d\d?:\d\d(:\d\d|$| ?[ap]m)"
    rf"|(\w{{3}},? )?(\d\d?[ -]{_MONTH}[ -]|{_MONTH} +\d\d?,? )\d\d",
    Form.URL: r"(https?|ftp)://|www\.",
    Form.EMAIL: r"([^<>]*<)?[^\s@]+@[\w-]+\.\w",
}
_MOST_SEEN = 60


def form_of(cell: str) -> Form:
    for form, pattern in _PATTERNS.items():
        if re.match(pattern, cell[:200], re.IGNORECASE):
            return form
    if re.fullmatch(r"\d\.\d{18}e\+0\d", cell) and float(cell).is_integer():
        return Form.WHOLE  # as NumPy's savetxt writes one
    if is_number(cell):
        return Form.FRACTION if re.search("[.,eE%]", cell) else Form.WHOLE
    if re.search(r"\d", cell):
        return Form.CODE
    return Form.CAPITALS if cell.isupper() else Form.NAME if cell[:1].isupper() else Form.WORDS


def usual_form(cells: Iterable[str], share: float) -> Form | None:
    """The form that this share of the first cells has, if any does. Whole numbers among fractions are fractions."""
    forms = Counter(map(form_of, islice(cells, _MOST_SEEN)))
    if forms[Form.FRACTION] > forms[Form.WHOLE] / 10:
        forms[Form.FRACTION] += forms.pop(Form.WHOLE, 0)
    return next((form for form, count in forms.most_common(1) if count >= share * forms.total()), None)
