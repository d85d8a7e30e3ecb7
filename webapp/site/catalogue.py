"""What this installation offers: analyses, generators, reading options and examples."""

from typing import Any, Literal, NotRequired, TypedDict

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from sampler_core.analyses.registry import all_analyses
from sampler_core.engine.analysis import Question
from sampler_core.generators.registry import all_generators
from sampler_core.readers.options import READING_OPTIONS
from sampler_core.results.document import plain
from sampler_core.results.parts import Term
from sampler_core.sweeps.request import run_parameters
from webapp.api.schema import shape
from webapp.api.views import PublicView
from webapp.graphs.examples import EXAMPLES, Example


class Option(TypedDict):
    name: str
    help: str


class Parameter(TypedDict):
    """One setting. With a null default it may be left out, and `automatic` says what happens then."""

    type: Literal[
        "integer", "real", "range", "switch", "text", "choice", "choices", "nodes", "column", "columns", "variation"
    ]
    name: str
    label: str
    help: str
    default: Any
    automatic: str
    required: bool
    advanced: bool
    control: bool
    minimum: NotRequired[float | None]
    maximum: NotRequired[float | None]
    exclusive_minimum: NotRequired[bool]
    exclusive_maximum: NotRequired[bool]
    options: NotRequired[list[Option]]
    numeric: NotRequired[bool]
    keywords: NotRequired[list[str]]
    takes_weights: NotRequired[bool]
    skips_unknown: NotRequired[bool]


class Analysis(TypedDict):
    name: str
    description: str
    citation: str
    questions: list[Question]
    parameters: list[Parameter]
    terms: dict[str, Term]


class Generator(TypedDict):
    name: str
    label: str
    description: str
    parameters: list[Parameter]


class ListAnalyses(PublicView):
    @extend_schema(responses=shape(Analysis)(many=True))
    def get(self, request: Request) -> Response:
        """Each analysis, with its questions and parameters."""
        return Response(
            [
                analysis.describe() | {"parameters": [parameter.describe() for parameter in run_parameters(analysis)]}
                for analysis in all_analyses()
            ]
        )


class ListGenerators(PublicView):
    @extend_schema(responses=shape(Generator)(many=True))
    def get(self, request: Request) -> Response:
        """Each model of synthetic graph, with its parameters."""
        return Response([generator.describe() for generator in all_generators()])


class ListReadingOptions(PublicView):
    @extend_schema(responses=shape(Parameter)(many=True))
    def get(self, request: Request) -> Response:
        """What can be said about how to read a file."""
        return Response([option.describe() for option in READING_OPTIONS])


class ListExamples(PublicView):
    @extend_schema(responses=shape(Example)(many=True))
    def get(self, request: Request) -> Response:
        """Graphs that come with a question."""
        return Response(plain(EXAMPLES))
