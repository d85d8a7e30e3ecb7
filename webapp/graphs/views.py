"""Making, listing, naming and deleting graphs."""

from django.db.models import Case, F, OuterRef, QuerySet, Subquery, When
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.accounts.access import owner_of
from webapp.accounts.limits import limit_upload
from webapp.api.requests import JsonParser
from webapp.api.views import WorkViews
from webapp.graphs import recipes
from webapp.graphs.access import finished_graph, visible_graphs
from webapp.graphs.models import Graph, Source
from webapp.graphs.serializers import Attach, Generate, GraphChange, GraphSerializer, Reread, Upload
from webapp.jobs import scheduling
from webapp.jobs.models import Status

_CREATED = {201: GraphSerializer}


@extend_schema_view(list=extend_schema(description="The latest good reading of each upload, the newest first."))
class GraphViews(WorkViews):
    """A graph, and how far its making has come."""

    queryset = Graph.objects.none()
    serializer_class = GraphSerializer
    parser_classes = [MultiPartParser, JsonParser, FormParser]

    def get_queryset(self) -> QuerySet[Graph]:
        graphs = visible_graphs(self.request)
        if self.action != "list":
            return graphs
        done_first = Case(When(status=Status.DONE, then=0), default=1)
        readings = Graph.objects.filter(source=OuterRef("source")).order_by(done_first, "-created")
        return graphs.alias(best=Subquery(readings.values("pk")[:1])).filter(pk=F("best")).order_by("-created")

    @extend_schema(request={"multipart/form-data": Upload, "application/json": Upload}, responses=_CREATED)
    def create(self, request: Request) -> Response:
        """Read a graph from a file or from text. Ask for the graph until its status is `done` or `failed`."""
        limit_upload(request, owner_of(request))
        fields = Upload.read(request.data)
        content = fields.pop("file" if "file" in fields else "text")
        table, name = fields.pop("nodes", None), fields.pop("name", "")
        return self.show(recipes.from_upload(owner_of(request), content, table, name, fields), 201)

    @extend_schema(request=Generate, responses=_CREATED)
    @action(detail=False, methods=["post"], parser_classes=[JsonParser])
    def generate(self, request: Request) -> Response:
        """Make a synthetic graph."""
        fields = Generate.read(request.data)
        parameters = fields.get("parameters", {}) | ({"seed": fields["seed"]} if "seed" in fields else {})
        graph = recipes.from_generator(owner_of(request), fields["model"], parameters, fields.get("name", ""))
        return self.show(graph, 201)

    @extend_schema(request=Reread, responses=_CREATED)
    @action(detail=True, methods=["post"], parser_classes=[JsonParser])
    def reread(self, request: Request, pk: str) -> Response:
        """Read the same file with other options, into a new graph. This graph and its runs stay as they are."""
        return self.show(recipes.read_again(self.get_object(), Reread.read(request.data)["options"]), 201)

    @extend_schema(request=Attach, responses=_CREATED)
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def attach(self, request: Request, pk: str) -> Response:
        """Add the columns of a node table, in a new graph. This graph and its runs stay as they are."""
        limit_upload(request, owner_of(request))
        graph, fields = finished_graph(request, pk), Attach.read(request.data)
        return self.show(recipes.with_table(graph, fields.pop("nodes"), fields), 201)

    @extend_schema(request={"application/json": GraphChange})
    def partial_update(self, request: Request, pk: str) -> Response:
        """Rename a graph. All readings of one upload share the name."""
        graph = self.get_object()
        Source.objects.filter(pk=graph.source_id).update(**GraphChange.read(request.data))
        return self.show(graph)

    def destroy(self, request: Request, pk: str) -> Response:
        """Delete a graph with all its readings, runs and files. One that is not done goes alone, if it has others."""
        graph = self.get_object()
        alone = graph.status != Status.DONE and graph.source.graphs.filter(status=Status.DONE).exists()
        doomed = Graph.objects.filter(pk=graph.pk) if alone else graph.source.graphs.all()
        scheduling.delete(graph if alone else graph.source, doomed)
        return Response(status=204)
