"""Sharing over REST. Only the owner sees or changes it."""

from typing import Any
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from components.access import user_of
from components.errors import InputError
from components.models import Part
from reliability.access import visible_analyses
from reliability.models import Analysis, Design
from vlcad.accounts import sharing
from vlcad.accounts.links import absolute_url, link_to_result
from vlcad.accounts.models import ResultLink


def _usernames(help_text: str) -> serializers.ListField:
    child = serializers.CharField(max_length=150)
    return serializers.ListField(child=child, max_length=sharing.MAX_NAMES, help_text=help_text)


class SharingSerializer(serializers.Serializer[Any]):
    readers = _usernames("The usernames of those who may read it.")
    editors = _usernames("The usernames of those who may also change it.")


class ResultLinkSerializer(serializers.Serializer[Any]):
    url = serializers.CharField(help_text="Anyone who has it can read the result, without an account.")
    created_at = serializers.DateTimeField()


class _SharedModeView(APIView):
    parser_classes = (JSONParser,)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if settings.VLCAD_PERSONAL:
            raise NotFound("A personal laboratory has nobody to share with.")


class SharingView(_SharedModeView):
    model: type[Design] | type[Part] = Design

    def _owned(self, pk: int) -> QuerySet[Any]:
        owned = self.model.objects.filter(pk=pk, owner=user_of(self.request))
        if not owned.exists():
            raise Http404
        return owned

    @extend_schema(responses=SharingSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Whom you share it with."""
        colleagues = sharing.colleagues(self._owned(pk))
        readers = [one.user.username for one in colleagues if not one.editable]
        return Response({"readers": readers, "editors": [one.user.username for one in colleagues if one.editable]})

    @extend_schema(request=SharingSerializer, responses=SharingSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Share it with exactly these users."""
        owned, asked = self._owned(pk), SharingSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        readers, editors = (
            sharing.named_users(asked.validated_data[role], user_of(request), role) for role in sharing.ROLES
        )
        if both := set(readers) & set(editors):
            raise InputError(f"{both.pop().username} is named as a reader too. Choose one role.", field="editors")
        sharing.set_roles(owned, readers=readers, editors=editors)
        return self.get(request, pk)


class ResultLinkView(_SharedModeView):
    def _analysis(self, pk: UUID) -> Analysis:
        return get_object_or_404(visible_analyses(user_of(self.request)).only("status"), pk=pk)

    def _reply(self, link: ResultLink) -> Response:
        values = {"url": absolute_url(self.request, link.get_absolute_url()), "created_at": link.created_at}
        return Response(ResultLinkSerializer(values).data)

    @extend_schema(responses=ResultLinkSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        """The result's read-only link, if it has one."""
        return self._reply(get_object_or_404(ResultLink, analysis=self._analysis(pk)))

    @extend_schema(request=None, responses=ResultLinkSerializer)
    def post(self, request: Request, pk: UUID) -> Response:
        """Make a read-only link to the result, or return the one that it has."""
        return self._reply(link_to_result(self._analysis(pk)))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: UUID) -> Response:
        """Revoke the link. One made afterwards has another address."""
        ResultLink.objects.filter(analysis=self._analysis(pk)).delete()
        return Response(status=204)
