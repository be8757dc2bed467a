from django.urls import path

from reliability.api.optimize import CandidatesView, VariantView
from reliability.views import optimize

urlpatterns = [
    path("optimize/", optimize.start, name="optimize"),
    path("optimize/example/", optimize.create_example, name="optimize-example"),
    path("designs/<int:pk>/optimize/", optimize.design, name="design-optimize"),
    path("designs/<int:pk>/optimize/lines/", optimize.change_line, name="design-optimize-line"),
    path("designs/<int:pk>/optimize/lines/<int:line_id>/", optimize.figures, name="design-optimize-figures"),
    path("analyses/<uuid:pk>/candidates/", optimize.design_of_result, name="optimize-design"),
    path("analyses/<uuid:pk>/points/", optimize.answer, name="optimize-answer"),
    path("analyses/<uuid:pk>/points/<int:number>/", optimize.point, name="optimize-point"),
    path("api/v1/designs/<int:pk>/candidates/", CandidatesView.as_view()),
    path("api/v1/analyses/<uuid:pk>/variant/", VariantView.as_view()),
]
