"""/api/v1/designs/{id}/variants/ and /api/v1/designs/{id}/channel/"""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from components.access import user_of
from reliability.access import editable_designs, visible_designs
from reliability.analyses.channel.saved import set_path
from reliability.api.designs import DesignDetail, DesignSummarySerializer, Guarded, design_response
from reliability.api.schema import reference
from reliability.designs import store
from reliability.designs.signal_path import SignalPath
from reliability.designs.variants import NewVariant, family_of, make_variant
from reliability.kind.fields import field
from reliability.kind.validation import validate
from reliability.models import Design


class DesignChannel(Guarded):
    channel: SignalPath | None = field("The signal path; null for none")


class VariantsView(generics.ListAPIView[Design]):
    """The design's original and all its variants. To compare some, start a `compare` analysis with their ids."""

    queryset = Design.objects.none()
    serializer_class = DesignSummarySerializer
    parser_classes = (JSONParser,)

    def _design(self) -> Design:
        return get_object_or_404(visible_designs(user_of(self.request)), pk=self.kwargs["pk"])

    def get_queryset(self) -> QuerySet[Design]:
        return family_of(self._design(), user_of(self.request))

    @extend_schema(request={"application/json": reference(NewVariant)}, responses={201: reference(DesignDetail)})
    def post(self, request: Request, pk: int) -> Response:
        """Copy the design, with its conditions and signal path, as a variant of your own."""
        return design_response(make_variant(self._design(), user_of(request), validate(NewVariant, request.data)), 201)


class SignalPathView(APIView):
    parser_classes = (JSONParser,)

    @extend_schema(responses={200: reference(DesignChannel)})
    def get(self, request: Request, pk: int) -> Response:
        """The design's signal path. For its budget, start a `channel` analysis with the input `{"design": id}`."""
        design = get_object_or_404(visible_designs(user_of(request)), pk=pk)
        return Response({"channel": design.channel, "revision": design.revision})

    @extend_schema(request={"application/json": reference(DesignChannel)}, responses={200: reference(DesignChannel)})
    def put(self, request: Request, pk: int) -> Response:
        """Replace or remove the design's signal path."""
        user = user_of(request)
        design, asked = get_object_or_404(editable_designs(user), pk=pk), validate(DesignChannel, request.data)
        with store.changing(design, asked.revision):
            set_path(design, user, asked.channel)
        return self.get(request, pk)
