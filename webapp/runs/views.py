"""Starting, listing, changing and deleting runs."""

import secrets

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.errors import InputError
from webapp.accounts.access import owner_of, require_accounts
from webapp.api.schema import shape
from webapp.api.views import WorkViews
from webapp.graphs.access import finished_graph, visible_graphs
from webapp.graphs.examples import find_example
from webapp.graphs.recipes import from_example
from webapp.jobs import scheduling
from webapp.runs import estimates
from webapp.runs.access import visible_runs
from webapp.runs.actions import set_controls, start_run
from webapp.runs.interim import ask_for_interim
from webapp.runs.models import Run
from webapp.runs.serializers import NewRun, RunChange, RunFilter, RunIdea, RunSerializer


@extend_schema_view(list=extend_schema(description="The newest first.", parameters=[RunFilter]))
class RunViews(WorkViews):
    """A run, and how far it has come."""

    queryset = Run.objects.none()
    serializer_class = RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        runs = visible_runs(self.request).order_by("-created")
        if self.action != "list":
            return runs
        query = RunFilter(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        graph = query.validated_data.get("graph")
        return runs.filter(graph__source__graphs=graph) if graph else runs

    @extend_schema(request=NewRun, responses={201: RunSerializer})
    def create(self, request: Request) -> Response:
        """Start a run. Ask for it until its status is `done`, `failed` or `cancelled`."""
        fields = NewRun.read(request.data)
        graph = visible_graphs(request).filter(pk=fields.pop("graph")).first()
        if graph is None:
            raise InputError("There is no such graph. It may have been deleted.", parameter="graph")
        return self.show(start_run(graph, fields.pop("analysis"), fields.pop("parameters", {}), **fields), 201)

    def watched(self, work: Run) -> None:
        ask_for_interim(work)

    @extend_schema(request=RunIdea, responses=shape(estimates.Estimate))
    @action(detail=False, methods=["post"])
    def estimate(self, request: Request) -> Response:
        """How long a run would take, or why it would be refused. Nothing is started."""
        fields = RunIdea.read(request.data)
        graph = finished_graph(request, fields["graph"])
        return Response(estimates.estimate(graph, fields["analysis"], fields.get("parameters", {})))

    @extend_schema(request=None, responses={200: RunSerializer})
    @action(detail=True, methods=["post"])
    def share(self, request: Request, pk: str) -> Response:
        """Give the run a key. With `?share=KEY`, anyone may read it and its graph."""
        require_accounts()
        run = self.get_object()
        Run.objects.filter(pk=run.pk, share="").update(share=secrets.token_urlsafe(24))
        return self.show(run)

    @extend_schema(responses={200: RunSerializer})
    @share.mapping.delete
    def revoke(self, request: Request, pk: str) -> Response:
        """Revoke the run's key for good. Sharing it again makes a new one."""
        run = self.get_object()
        Run.objects.filter(pk=run.pk).update(share="")
        return self.show(run)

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
        run = self.get_object()
        scheduling.delete(run, Run.objects.filter(pk=run.pk))
        return Response(status=204)


class OpenExample(APIView):
    @extend_schema(request=None, responses={201: RunSerializer})
    def post(self, request: Request, name: str) -> Response:
        """Make an example's graph, and a run that starts as soon as the graph is done."""
        example = find_example(name)
        run = start_run(
            from_example(owner_of(request), example), example.analysis, example.parameters, example.question
        )
        return Response(RunSerializer(run).data, status=201)
