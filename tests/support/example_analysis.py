"""The worked example of docs/architecture.md, run as its reader would: from a file outside the package."""

import re
import runpy
import tempfile
from functools import cache
from pathlib import Path

EXAMPLE = "hitting"


def example_text():
    page = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text(encoding="utf-8")
    (text,) = [block for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "class HittingTime" in block]
    return text


@cache
def documented_example():
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "hitting.py")
        script.write_text(example_text(), encoding="utf-8")
        return runpy.run_path(str(script), run_name="hitting")["HittingTime"]()
