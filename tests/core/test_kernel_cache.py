import os
import shutil
import subprocess
import sys
from pathlib import Path

import sampler_core

HELPER = "from sampler_core.compiled import inline\n\n@inline\ndef helper():\n    return {}\n"
CALLER = """
from sampler_core.compiled import kernel
from sampler_core.probe_helper import helper

@kernel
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
