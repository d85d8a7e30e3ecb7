"""Weights from the `{'weight': 4}` that networkx writes after each edge."""

import re

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.numbers import not_a_weight, to_number
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import find_weights, no_such
from sampler_core.wording import listed, quoted

_STRING = r"""'(?>(?:[^'\\]|\\.)*)'|"(?>(?:[^"\\]|\\.)*)\""""
# Every string and inner dictionary is matched whole, so that nothing within one is taken for a key.
_ITEM = re.compile(rf"(?:({_STRING})\s*:\s*)?({_STRING}|\{{[^{{}}]*+\}}|[^,'\"]++)")
_WRAPPED = re.compile(r"(?:np|numpy)\.\w+\((.*)\)")


class AttributeDictionaries:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._keys: dict[str, None] = {}
        self._weight_key: str | None = context.given("weight_column")

    def weights(self, cells: Cells) -> Floats | None:
        if self._context.given("weighted") is False:
            return None
        texts = cells.texts()
        parsed = {text: _items(text) for text in dict.fromkeys(texts)}
        self._keys |= {key: None for items in parsed.values() for key in items}
        self._weight_key = self._weight_key or next(iter(find_weights(self._keys)), None)
        if self._weight_key is None:
            return None
        values = {}
        for text, items in parsed.items():
            written = items.get(self._weight_key, "")
            values[text] = to_number(_WRAPPED.sub(r"\1", written).strip("'\""))
            if values[text] is None:
                raise not_a_weight(written, int(cells.lines[texts.index(text)]))
        return np.array([values[text] for text in texts], np.float64)

    def finish(self) -> None:
        if not self._keys:
            return
        keys = self._context.preview["choices"]["weight_column"] = list(self._keys)
        if self._weight_key is not None and self._weight_key not in keys:
            raise no_such("edge attribute", self._weight_key, keys, "weight_column")
        self._context.settle("weight_column", self._weight_key)
        note_unused_attributes([key for key in keys if key != self._weight_key], self._context)


def note_unused_attributes(names: list[str], context: Context) -> None:
    if names:
        kind = "attribute" if len(names) == 1 else "attributes"
        context.note(f"Not used: the edge {kind} {listed(map(quoted, names))}.")


def _items(text: str) -> dict[str, str]:
    return {key[1:-1]: value.strip() for key, value in _ITEM.findall(re.sub(r", +", ",", text[1:-1])) if key}
