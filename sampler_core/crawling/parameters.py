"""The parameters that every crawl takes, beside those of its analysis."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sampler_core.crawling.replies import name_of
from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.scalars import SEED, Integer, Real, Switch, Text


@dataclass(frozen=True, kw_only=True)
class _Names(Parameter):
    """There is no graph to look names up in, so text is one name as it stands, commas and all."""

    type = "name"

    def parse(self, value: Any) -> list[Any]:
        given = [value] if isinstance(value, str | np.str_) else self.items(value)
        names = {str(name): name for name in map(name_of, given)}
        if not names or "" in names:
            raise InputError(f"{self.name} is empty. Name at least one node.", parameter=self.name)
        return list(names.values())


START = _Names(
    name="start", label="Start", help="A node to start from.", automatic="a random node, if the source gives them"
)
SOURCE_NAME = Text(
    name="source_name",
    label="Source name",
    help="The name that the journal knows the source by.",
    automatic="its address, or the file and name of its code",
)
# These decide the result.
CRAWL_PARAMETERS = (
    START,
    Integer(name="budget", label="Budget", help="The most nodes to ask the source about.", minimum=1, required=True),
    Switch(
        name="directed",
        label="Directed",
        help="Whether a link may lead one way only.",
        automatic="true for a wiki and for code with incoming(node), otherwise false",
    ),
    SEED,
)
# These decide only how the source is treated.
GUEST_PARAMETERS = (
    Real(
        name="rate",
        label="Rate",
        help="The most requests a second.",
        minimum=1e-6,
        automatic="2 for a wiki on another machine, otherwise no limit",
    ),
    Integer(name="parallel", label="Parallel", help="The most requests in flight.", default=1, minimum=1, maximum=32),
    Real(
        name="timeout",
        label="Timeout",
        help="The seconds to wait for a wiki or a database to answer.",
        default=30.0,
        minimum=1e-3,
        maximum=86_400,
    ),
    Integer(name="retries", label="Retries", help="How often to try again after a passing failure.", default=8),
    Text(name="contact", label="Contact", help="Your email address or web page, which a wiki is told in each request."),
    SOURCE_NAME,
)
