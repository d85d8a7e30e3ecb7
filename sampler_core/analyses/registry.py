"""Finding analyses by name. A new module in this package is all that it takes to add one."""

import re
from importlib import import_module
from pathlib import Path

from sampler_core.engine.analysis import Analysis
from sampler_core.errors import InputError
from sampler_core.parameters.base import unknown

_DECLARATION = re.compile(rb"^ANALYSIS\b", re.MULTILINE)


def analysis_names() -> list[str]:
    """In alphabetical order, without importing any: the modules and packages here that set `ANALYSIS`."""
    folder = Path(__file__).parent
    sources = {path.stem: path for path in folder.glob("*.py")}
    sources |= {path.parent.name: path for path in folder.glob("*/__init__.py")}
    return sorted(name for name, path in sources.items() if _DECLARATION.search(path.read_bytes()))


def find_analysis(name: str) -> Analysis:
    if name not in analysis_names():
        raise InputError(unknown("analysis", name, analysis_names()), parameter="analysis")
    return import_module(f"sampler_core.analyses.{name}").ANALYSIS


def all_analyses() -> list[Analysis]:
    """In the order in which to offer them."""
    return sorted(map(find_analysis, analysis_names()), key=lambda analysis: analysis.position)
