"""What the optimiser adds to the API. It is run, like any kind, at /api/v1/analyses/."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from components.access import user_of
from reliability.access import visible_analyses, visible_designs
from reliability.analyses.optimize import variant
from reliability.analyses.optimize.controls import DesignCandidates, candidates_of
from reliability.api.designs import DesignDetail, design_response
from reliability.api.schema import reference
from reliability.kind.fields import Input, field
from reliability.kind.validation import validate


class PointToSave(Input):
    point: int | None = field("Its number on the front; the answer by default", None, ge=1, le=10**6)
    name: str = field("The variant's name", "", max_length=200)


class CandidatesView(APIView):
    @extend_schema(responses={200: reference(DesignCandidates)})
    def get(self, request: Request, pk: int) -> Response:
        """Each line's candidates. To lock a line or approve a part, change the line's `locked` or `substitutes`."""
        user = user_of(request)
        return Response(candidates_of(get_object_or_404(visible_designs(user), pk=pk), user).model_dump(mode="json"))


class VariantView(APIView):
    parser_classes = (JSONParser,)

    @extend_schema(request={"application/json": reference(PointToSave)}, responses={201: reference(DesignDetail)})
    def post(self, request: Request, pk: UUID) -> Response:
        """Save a point of an `optimize` result as a variant of its design. One that is out of date gives 409."""
        user = user_of(request)
        analysis, asked = get_object_or_404(visible_analyses(user), pk=pk), validate(PointToSave, request.data)
        return design_response(variant.save_variant(analysis, user, asked.point, asked.name), status=201)
