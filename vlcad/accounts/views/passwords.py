"""Changing a password, and resetting a forgotten one by mail or by an administrator's link."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy

from reliability.queue.states import TryLater
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts.forms import PasswordChangeForm, SetPasswordForm
from vlcad.accounts.throttle import Limit, client_network, spend, take_back
from vlcad.accounts.views.guards import throttled_page


class ChangePassword(SuccessMessageMixin[Any], views.PasswordChangeView):
    form_class = PasswordChangeForm
    template_name = "accounts/password_change.html"
    success_url = reverse_lazy("account")
    success_message = "Your password is changed, and your other browsers are signed out."

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Throttled, or a browser left signed in would be a place to guess the password."""
        try:
            attempts = spend(Limit(f"password changes by {request.user.pk}", tries=10, minutes=5))
        except TryLater as error:
            return throttled_page(request, self.template_name, {"form": PasswordChangeForm(request.user)}, error)
        form = self.get_form()
        if "old_password" not in form.errors:
            take_back(attempts)
        return self.form_valid(form) if form.is_valid() else self.form_invalid(form)


class SetPassword(SuccessMessageMixin[Any], views.PasswordResetConfirmView):
    form_class = SetPasswordForm
    template_name = "accounts/password_set.html"
    post_reset_login = True
    success_url = reverse_lazy("account")
    success_message = "Your password is set. If somebody else knew the old one, revoke your API tokens too."


@login_not_required
@form_page
def forgotten(request: HttpRequest) -> HttpResponse:
    template = "accounts/password_forgotten.html"
    if not settings.EMAIL_HOST:
        return render(request, template)
    form = PasswordResetForm(posted(request))
    if not form.is_valid():
        return render(request, template, {"form": form}, status=status_of(form))
    try:
        spend(
            Limit(f"mail to {form.cleaned_data['email'].casefold()}", tries=3, minutes=60),
            Limit(f"mail asked from {client_network(request)}", tries=100, minutes=60),
        )
    except TryLater as error:
        return throttled_page(request, template, {"form": form}, error)
    form.save(
        domain_override=urlsplit(settings.VLCAD_URL).netloc,
        use_https=settings.VLCAD_HTTPS,
        subject_template_name="accounts/password_mail_subject.txt",
        email_template_name="accounts/password_mail.txt",
    )
    return render(request, template, {"sent": True})
