"""Starting, listing, changing and deleting runs."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.errors import InputError
from webapp.graphs.examples import find_example
from webapp.graphs.recipes import from_example
from webapp.graphs.views import visible_graphs
from webapp.jobs.views import WorkViews
from webapp.runs.actions import set_controls, start_run
from webapp.runs.models import Run
from webapp.runs.serializers import NewRun, RunChange, RunFilter, RunSerializer


def visible_runs(request: Request) -> QuerySet[Run]:
    """Every route finds its run here."""
    return Run.objects.select_related("graph__source")


@extend_schema_view(list=extend_schema(description="The newest first.", parameters=[RunFilter]))
class RunViews(WorkViews):
    """A run, and how far it has come."""

    queryset = Run.objects.none()
    serializer_class = RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        runs = visible_runs(self.request).order_by("-created")
        query = RunFilter(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        graph = query.validated_data.get("graph")
        return runs.filter(graph__source__graphs=graph) if graph and self.action == "list" else runs

    @extend_schema(request=NewRun, responses={201: RunSerializer})
    def create(self, request: Request) -> Response:
        """Start a run. Ask for it until its status is `done`, `failed` or `cancelled`."""
        fields = NewRun.read(request.data)
        graph = visible_graphs(request).filter(pk=fields.pop("graph")).first()
        if graph is None:
            raise InputError("There is no such graph. It may have been deleted.", parameter="graph")
        return self.show(start_run(graph, fields.pop("analysis"), fields.pop("parameters", {}), **fields), 201)

    @extend_schema(request=RunChange)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Rename a run, or set its controls. The result, the view and the reports follow them."""
        run, fields = self.get_object(), RunChange.read(request.data)
        if "controls" in fields:
            set_controls(run, fields["controls"])
        if "name" in fields:
            Run.objects.filter(pk=run.pk).update(name=fields["name"])
        return self.show(run)

    def destroy(self, request: Request, pk: str) -> Response:
        """Delete a run and its files, and stop it if it is running."""
        self.get_object().delete()
        return Response(status=204)


class OpenExample(APIView):
    @extend_schema(request=None, responses={201: RunSerializer})
    def post(self, request: Request, name: str) -> Response:
        """Make an example's graph, and a run that starts as soon as the graph is done."""
        example = find_example(name)
        run = start_run(from_example(example), example.analysis, example.parameters, example.question)
        return Response(RunSerializer(run).data, status=201)
