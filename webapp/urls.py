"""All routes."""

from django.conf import settings
from django.urls import include, path, re_path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from webapp.accounts import views as accounts
from webapp.api import errors
from webapp.graphs import content_views as graph_contents
from webapp.graphs import nearby_views
from webapp.graphs.list_views import MatchList
from webapp.graphs.views import GraphViews
from webapp.maps import selection_views as selections
from webapp.maps import views as maps
from webapp.runs import content_views as run_contents
from webapp.runs.views import OpenExample, RunViews
from webapp.site import catalogue, health, page

router = SimpleRouter(use_regex_path=False)
router.register("graphs", GraphViews, "graph")
router.register("runs", RunViews, "run")

graph = [
    path("preview/", graph_contents.ShowPreview.as_view()),
    path("summary/", graph_contents.ShowSummary.as_view()),
    path("view/", graph_contents.ShowScene.as_view()),
    path("map/", maps.ShowMap.as_view()),
    path("map/names/", maps.ShowNames.as_view()),
    path("map/edges/", maps.ShowEdges.as_view()),
    path("map/column/", maps.ShowColumn.as_view()),
    path("map/histogram/", selections.ShowHistogram.as_view()),
    path("selection/", selections.ShowSelection.as_view()),
    path("selection/labels/", selections.ListLabels.as_view()),
    path("selection/nodes.csv", selections.DownloadSelection.as_view()),
    path("selection/graph/", selections.MakeGraph.as_view()),
    path("questions/", graph_contents.ListQuestions.as_view()),
    path("nodes/", graph_contents.SearchNodes.as_view()),
    path("nodes/check/", graph_contents.CheckNames.as_view()),
    path("nodes/match/", MatchList.as_view()),
    path("nodes/<int:node>/", graph_contents.ShowNode.as_view()),
    path("nodes/<int:node>/neighbourhood/", nearby_views.ShowNeighbourhood.as_view()),
    path("nodes/<int:node>/related/", nearby_views.RelatedToNode.as_view()),
    path("related/", nearby_views.RelatedToSources.as_view()),
    path("graph.<str:extension>", graph_contents.Export.as_view()),
]
run = [
    path("result/", run_contents.ShowResult.as_view()),
    path("view/", run_contents.ShowScene.as_view()),
    path("walks/", maps.ShowWalks.as_view()),
    path("ranking/", run_contents.ShowRanking.as_view()),
    path("nodes/<int:node>/", run_contents.ShowNode.as_view()),
    path("report.<str:extension>", run_contents.Report.as_view()),
    path("downloads/<str:name>", run_contents.Download.as_view()),
]
api = [
    path("health/", health.ShowHealth.as_view()),
    path("account/", accounts.ShowAccount.as_view()),
    path("account/login/", accounts.LogIn.as_view()),
    path("account/logout/", accounts.LogOut.as_view()),
    path("account/password/", accounts.ChangePassword.as_view()),
    path("account/tokens/", accounts.Tokens.as_view()),
    path("account/tokens/<uuid:pk>/", accounts.DeleteToken.as_view()),
    path("analyses/", catalogue.ListAnalyses.as_view()),
    path("generators/", catalogue.ListGenerators.as_view()),
    path("reading-options/", catalogue.ListReadingOptions.as_view()),
    path("examples/", catalogue.ListExamples.as_view()),
    path("examples/<slug:name>/open/", OpenExample.as_view()),
    *router.urls,
    path("graphs/<uuid:pk>/", include(graph)),
    path("runs/<uuid:pk>/", include(run)),
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="schema")),
]
urlpatterns = [
    path("api/v1/", include(api)),
    re_path(r"^(?!api/)[^.]*$", page.explorer),
]
if settings.ACCOUNTS:
    from webapp.site.admin import site

    urlpatterns[:0] = [path("admin", RedirectView.as_view(url="/admin/")), path("admin/", site.urls)]

handler400 = errors.bad_request
handler404 = errors.not_found
handler500 = errors.server_error
