"""With a seed, every figure, node column and default of the first release is still what it was."""

import json
from pathlib import Path

import numpy as np
import pytest

from scripts.record_numbers import RUNS, numbers

RECORDED = json.loads(Path(__file__).with_name("numbers-0.1.0.json").read_text())
# The intervals of `kernel` were too narrow. Its estimates and their standard errors have not changed.
CORRECTED_COLUMNS = ("similarity_low", "similarity_high")
CORRECTED_FIGURES = ("accuracy", "rmse", "baseline")


@pytest.mark.parametrize(("run", "recorded"), list(zip(RUNS, RECORDED, strict=True)), ids=[run[0] for run in RUNS])
def test_the_numbers_are_those_of_the_first_release(run, recorded):
    found = numbers(*run)
    for path, value in recorded.items():
        if path.startswith("parameters."):
            assert found[path] == value, path
        elif not path.endswith(CORRECTED_COLUMNS):
            now, then = np.array(found[path], float), np.array(value, float)
            kept = slice(2) if run[0] == "kernel" and path.endswith(CORRECTED_FIGURES) else ...
            # The last digits depend on the processor.
            np.testing.assert_allclose(now[kept], then[kept], 1e-7, 1e-12, err_msg=path)
