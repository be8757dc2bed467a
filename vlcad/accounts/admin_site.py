from typing import Any

from django.conf import settings
from django.contrib.admin import AdminSite
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect


class AdministrationSite(AdminSite):
    site_header = site_title = "VLCAD administration"
    index_title = "Accounts and the queue"
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        if settings.VLCAD_PERSONAL:
            raise Http404
        return super().has_permission(request)

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        """Reached only by someone who is signed in already: every form that takes a password is throttled."""
        raise PermissionDenied("These pages are for administrators.")

    def password_change(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        return redirect("password_change")
