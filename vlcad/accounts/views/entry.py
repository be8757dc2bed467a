"""Ways in: signing in, signing up, and making the first administrator."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache

from reliability.queue.states import TryLater
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts.forms import SetupForm, SignInForm, SignUpForm
from vlcad.accounts.links import setup_path
from vlcad.accounts.models import Laboratory
from vlcad.accounts.throttle import Limit, SignInGuard, client_network, remember_browser, spend
from vlcad.accounts.views.guards import throttled_page
from vlcad.personal import local_user

SIGN_UPS_AN_HOUR = 500
"""From one address: enough for a lecture hall."""


def is_sign_up_open() -> bool:
    return Laboratory.objects.filter(sign_up_open=True).exists()


def set_sign_up(*, is_open: bool) -> None:
    Laboratory.objects.update_or_create(defaults={"sign_up_open": is_open})


class SignIn(LoginView):
    form_class = SignInForm

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        state = {"sign_up_open": is_sign_up_open(), "needs_setup": setup_path() is not None}
        return super().get_context_data(**context) | state

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        username = request.POST.get("username", "")[:200]
        guard = SignInGuard(request, username)
        try:
            guard.begin()
        except TryLater as error:
            context = self.get_context_data(form=SignInForm(request, initial={"username": username}))
            return throttled_page(request, "registration/login.html", context, error)
        form = self.get_form()
        if not form.is_valid():
            return self.render_to_response(self.get_context_data(form=form), status=400)
        guard.succeed()
        response = self.form_valid(form)
        remember_browser(request, response, username)
        return response


def enter(request: HttpRequest, user: User, destination: str) -> HttpResponse:
    login(request, user)
    response = redirect(destination)
    remember_browser(request, response, user.username)
    return response


def _save_account(form: SignUpForm) -> User | None:
    """None if somebody took the name in the same moment. Hashing is slow, so it is done before the write begins."""
    user = form.save(commit=False)
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        form.add_error("username", "This name is taken.")
        return None
    return user


@login_not_required
@never_cache
@form_page
def sign_up(request: HttpRequest) -> HttpResponse:
    if not is_sign_up_open():
        return render(request, "registration/sign_up.html", status=403)
    destination = request.GET.get("next", "")
    if not (destination.startswith("/") and url_has_allowed_host_and_scheme(destination, allowed_hosts=None)):
        destination = settings.LOGIN_REDIRECT_URL
    form = SignUpForm(posted(request))
    context = {"form": form, "next": destination}
    if form.is_valid():
        try:
            spend(Limit(f"sign-ups from {client_network(request)}", SIGN_UPS_AN_HOUR, minutes=60))
        except TryLater as error:
            return throttled_page(request, "registration/sign_up.html", context, error)
        if user := _save_account(form):
            return enter(request, user, destination)
    return render(request, "registration/sign_up.html", context, status=status_of(form))


@login_not_required
@never_cache
@form_page
def setup(request: HttpRequest, key: str) -> HttpResponse:
    """Gives the personal laboratory's user a name and a password, so its work stays with its owner."""
    if not constant_time_compare(request.path, setup_path() or ""):
        raise Http404
    user = local_user()
    user.is_active = user.is_staff = user.is_superuser = True
    form = SetupForm(posted(request), instance=user, initial={"username": ""})
    if form.is_valid() and _save_account(form):
        set_sign_up(is_open=form.cleaned_data["sign_up_open"])
        response = enter(request, user, "account")
        messages.success(request, "The server is ready, and you are its administrator.")
        return response
    context = {"form": form, "has_work": user.designs.exists() or user.analyses.exists() or user.parts.exists()}
    return render(request, "registration/setup.html", context, status=status_of(form))
