import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sampler_core

HELPER = "from sampler_core.compiled import inline\n\n@inline\ndef helper():\n    return {}\n"
CALLER = """
from sampler_core.compiled import compiled
from sampler_core.probe_helper import helper

@compiled
def probe():
    return helper()
"""
SCRIPT = "from sampler_core.probe import probe; print(probe(), sum(probe.stats.cache_hits.values()))"


def test_the_cache_is_used_until_a_helper_in_another_file_changes(tmp_path):
    package = tmp_path / "sampler_core"
    shutil.copytree(Path(sampler_core.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "probe.py").write_text(CALLER)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}

    def value_and_hits(value):
        (package / "probe_helper.py").write_text(HELPER.format(value))
        return subprocess.check_output([sys.executable, "-B", "-c", SCRIPT], cwd=tmp_path, env=environment, text=True)

    assert [value_and_hits(value).split() for value in (1, 1, 2)] == [["1", "0"], ["1", "1"], ["2", "0"]]


def test_a_cache_that_is_damaged_or_cannot_be_written_costs_only_time(tmp_path):
    script = "from sampler_core.graph.rows import _spread_rows as f, row_numbers as r; print(r([0, 1, 2]), end=' '); "
    script += "print(len(f.stats.cache_hits))"

    def run_with(folder):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
        return subprocess.run(
            [sys.executable, "-c", script], env=environment, text=True, capture_output=True, check=True
        )

    run_with(tmp_path)
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert [run_with(tmp_path).stdout for _ in range(2)] == ["[0 1] 0\n", "[0 1] 1\n"]
    unwritable = run_with(index / "under-a-file")
    assert unwritable.stdout == "[0 1] 0\n"
    assert "Set NUMBA_CACHE_DIR" in unwritable.stderr


@pytest.mark.parametrize(
    "change",
    [
        "del caching.UserWideCacheLocator",
        "del caching.CacheImpl._locator_classes",
        # It no longer asks our locator, and would keep the code by a rule that misses edits to helpers.
        "caching.CacheImpl._locator_classes = type('', (list,), {'insert': print})(caching.CacheImpl._locator_classes)",
        "caching.Cache.save_overload = caching.Cache.load_overload = caching.Cache.flush = None",
    ],
    ids=["a class goes", "an attribute goes", "our locator is passed over", "methods change"],
)
def test_a_numba_whose_cache_has_changed_costs_only_time(tmp_path, change):
    script = f"from numba.core import caching; {change}\n"
    script += "from sampler_core.graph.rows import row_numbers; print(row_numbers([0, 1, 2]))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    ended = subprocess.run([sys.executable, "-c", script], env=environment, text=True, capture_output=True, check=True)
    assert ended.stdout.endswith("[0 1]\n")
    assert ended.stderr.count("every start compiles it again") == 1
    assert not list(tmp_path.rglob("*.nbi"))
