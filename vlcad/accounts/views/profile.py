"""A user's own page: their name and their API tokens, and for an administrator the state of the server."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from components.access import user_of
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts.forms import ProfileForm, TokenForm
from vlcad.accounts.links import absolute_url
from vlcad.accounts.tokens import issue_token
from vlcad.accounts.views.entry import is_sign_up_open, set_sign_up

MAX_TOKENS = 50


@form_page
def account(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(pk=user_of(request).pk)
    form = ProfileForm(posted(request), instance=user)
    if form.is_valid():
        user.save(update_fields=list(form.fields))
        messages.success(request, "Your details are saved.")
        return redirect("account")
    context = {"form": form, "sign_up_open": is_sign_up_open(), "address": absolute_url(request, "/")}
    if user.is_superuser:
        context["account_count"] = User.objects.filter(is_active=True).count()
    return render(request, "accounts/account.html", context, status=status_of(form))


@require_POST
def switch_sign_up(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_superuser:
        raise Http404
    set_sign_up(is_open=request.POST.get("state") == "open")
    return redirect("account")


@never_cache
@form_page
def tokens(request: HttpRequest) -> HttpResponse:
    """The secret goes straight into the reply, so that no session or cookie ever holds it."""
    user, secret = user_of(request), None
    form = TokenForm(posted(request))
    if form.is_valid() and user.tokens.count() >= MAX_TOKENS:
        form.add_error(None, f"You have {MAX_TOKENS} tokens. Revoke one first.")
    if form.is_valid():
        secret, form = issue_token(user, form.cleaned_data["name"]), TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.tokens.all(), "api": absolute_url(request, "/api/v1/")}
    return render(request, "accounts/tokens.html", context, status=status_of(form))


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(user_of(request).tokens, pk=pk)
    token.delete()
    messages.success(request, f"The token “{token}” is revoked.")
    return redirect("tokens")
