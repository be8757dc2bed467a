from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from vlcad import errors, health, views
from vlcad.api_schema import OnceOnlyGenerator

handler400, handler403 = errors.bad_request, errors.forbidden
handler404, handler500 = errors.not_found, errors.server_error

urlpatterns = [
    path("charts.js", views.chart_library, name="chart-library"),
    path("health/", health.health, name="health"),
    path("health/<slug:part>/", health.health, name="health-of"),
    path("", include("vlcad.accounts.urls")),
    path("", include("components.urls")),
    path("", include("reliability.urls")),
    path("", include("vlcad.classroom.urls")),
    path("learn/", include("vlcad.classroom.learn.urls")),
    path("api/schema/", SpectacularAPIView.as_view(generator_class=OnceOnlyGenerator), name="api-schema"),
    path(
        "api/docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api_docs.html"),
        name="api-docs",
    ),
]
