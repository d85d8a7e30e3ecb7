"""Finding analyses by name. A new module in this package is all that it takes to add one."""

import pkgutil
from importlib import import_module
from pathlib import Path

from sampler_core.engine.analysis import Analysis
from sampler_core.errors import InputError
from sampler_core.parameters.base import unknown

_SUPPORT_MODULES = {"phrases", "registry", "running", "shared"}


def analysis_names() -> list[str]:
    """In alphabetical order, without importing any."""
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return sorted(module.name for module in modules if module.name not in _SUPPORT_MODULES)


def find_analysis(name: str) -> Analysis:
    if name not in analysis_names():
        raise InputError(unknown("analysis", name, analysis_names()), parameter="analysis")
    return import_module(f"sampler_core.analyses.{name}").ANALYSIS


def all_analyses() -> list[Analysis]:
    """In the order in which to offer them."""
    return sorted(map(find_analysis, analysis_names()), key=lambda analysis: analysis.position)
