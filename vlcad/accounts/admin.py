"""The administration pages. They show accounts and the queue, and nobody's designs, parts or results."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import Permission, User
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.cache import add_never_cache_headers

from components.access import user_of
from reliability.models import Analysis
from reliability.queue.states import cancel_all
from vlcad.accounts.forms import FreeUsername
from vlcad.accounts.links import absolute_url, password_reset_path
from vlcad.accounts.models import Token

_CURATING = {"codename": "curate_library", "content_type__app_label": "components"}

admin.site.unregister(User)


class _AddUserForm(FreeUsername, auth_forms.AdminUserCreationForm):  # type: ignore[type-arg]
    pass


class _ChangeUserForm(FreeUsername, auth_forms.UserChangeForm[User]):
    pass


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin):  # type: ignore[type-arg]
    add_form, form = _AddUserForm, _ChangeUserForm
    list_display = ("username", "first_name", "last_name", "is_active", "is_curator", "is_superuser", "last_login")
    actions = ("make_password_links", "make_curators", "unmake_curators", "deactivate")

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        held = Permission.objects.filter(Q(user=OuterRef("pk")) | Q(group__user=OuterRef("pk")), **_CURATING)
        users: QuerySet[User] = super().get_queryset(request).annotate(curates=Exists(held))
        return users

    def has_administer_permission(self, request: HttpRequest) -> bool:
        return user_of(request).is_superuser

    @admin.display(boolean=True, description="curator")
    def is_curator(self, user: Any) -> bool:
        return bool(user.is_superuser or user.curates)

    @admin.action(description="Make links to set a new password", permissions=["administer"])
    def make_password_links(self, request: HttpRequest, users: QuerySet[User]) -> HttpResponse:
        links = [(user, absolute_url(request, password_reset_path(user))) for user in users]
        for user, _ in links:
            self.log_change(request, user, "Made a link to set a new password.")
        response = TemplateResponse(request, "accounts/password_links.html", {"links": links})
        add_never_cache_headers(response)
        return response

    @admin.action(description="Make curators of the common library", permissions=["administer"])
    def make_curators(self, request: HttpRequest, users: QuerySet[User]) -> None:
        Permission.objects.get(**_CURATING).user_set.add(*users)
        self.message_user(request, "They may now change the common library.")

    @admin.action(description="Take the curators' right away", permissions=["administer"])
    def unmake_curators(self, request: HttpRequest, users: QuerySet[User]) -> None:
        Permission.objects.get(**_CURATING).user_set.remove(*users)
        self.message_user(request, "It is taken away, except where a group or being a superuser gives it.")

    @admin.action(description="Deactivate, and keep their work", permissions=["administer"])
    def deactivate(self, request: HttpRequest, users: QuerySet[User]) -> None:
        if users.filter(pk=user_of(request).pk).exists():
            raise PermissionDenied("You cannot deactivate your own account.")
        users.update(is_active=False)
        self.message_user(request, "Their passwords, tokens and links no longer work.")


class _ListOnly(admin.ModelAdmin):  # type: ignore[type-arg]
    list_select_related = ("owner",)
    search_fields = ("owner__username",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Token)
class TokenAdmin(_ListOnly):
    list_display = fields = ("name", "owner", "ending", "created_at", "last_used_on")


@admin.register(Analysis)
class QueueAdmin(_ListOnly):
    list_display = fields = ("id", "owner", "kind", "status", "progress", "attempts", "created_at", "finished_at")
    list_filter = ("status", "kind")
    actions = ("cancel",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Analysis]:
        return Analysis.objects.defer("request", "input", "result")

    def has_cancel_permission(self, request: HttpRequest) -> bool:
        return user_of(request).has_perm("reliability.change_analysis")

    @admin.action(description="Cancel the unfinished ones", permissions=["cancel"])
    def cancel(self, request: HttpRequest, analyses: QuerySet[Analysis]) -> None:
        cancel_all(analyses)
        self.message_user(request, "They are cancelled.")
