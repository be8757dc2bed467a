import re
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import User

from components.errors import InputError
from vlcad.accounts.backend import find_user
from vlcad.accounts.models import Token
from vlcad.accounts.sharing import named_users
from vlcad.personal import LOCAL_USERNAME

_PASSWORD_HELP = "8 characters or more. Not a common password, not all digits, and not like your name."


class _NewPassword(auth_forms.SetPasswordMixin, forms.BaseForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        first, second = (field for name, field in self.fields.items() if name.endswith(("password1", "password2")))
        first.help_text, second.help_text, second.label = _PASSWORD_HELP, "", "The same again"

    def validate_password_for_user(self, user: User, password_field_name: str = "password2") -> None:
        """A weak password's error stands beside the password, and not beside its repetition."""
        super().validate_password_for_user(user, password_field_name.replace("2", "1"))


class FreeUsername(forms.ModelForm[User]):
    """Refuses a name that differs from another's only in its capitals."""

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        is_reserved = username.casefold() == LOCAL_USERNAME and "username" in self.changed_data
        if is_reserved or find_user(username) not in (None, self.instance):
            raise forms.ValidationError("This name is taken.")
        return username


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": "The username or the password is wrong."
    }


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields: tuple[str, ...] = ("first_name", "last_name", "email")
        labels = {"first_name": "First name (optional)", "last_name": "Last name (optional)"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if settings.EMAIL_HOST:
            self.fields["email"].label = "Email address (optional)"
            self.fields["email"].help_text = "Used only to reset a forgotten password."
        else:
            del self.fields["email"]


class SignUpForm(_NewPassword, FreeUsername, ProfileForm, auth_forms.BaseUserCreationForm[User]):
    class Meta(ProfileForm.Meta):
        fields = ("username", *ProfileForm.Meta.fields)
        field_classes = {"username": auth_forms.UsernameField}
        help_texts = {"username": "Letters, digits and @ . + - _, with no spaces."}


class SetupForm(SignUpForm):
    sign_up_open = forms.BooleanField(
        label="Let anyone who can reach this server sign up",
        required=False,
        initial=True,
        help_text="You can close sign-up on your account's page once everybody is in.",
    )


class SetPasswordForm(_NewPassword, auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    pass


class PasswordChangeForm(_NewPassword, auth_forms.PasswordChangeForm):
    pass


class TokenForm(forms.ModelForm[Token]):
    class Meta:
        model = Token
        fields = ("name",)
        labels = {"name": "What the new token is for"}
        widgets = {"name": forms.TextInput({"placeholder": "such as nightly build"})}


class ShareForm(forms.Form):
    names = forms.CharField(label="Usernames", max_length=20_000, help_text="Separate several with commas or spaces.")
    role = forms.ChoiceField(label="They may", choices=[("readers", "read"), ("editors", "read and edit")])

    def __init__(self, data: Any, owner: User) -> None:
        super().__init__(data)
        self._owner = owner

    def clean_names(self) -> list[User]:
        names = re.findall(r"[^\s,;]+", self.cleaned_data["names"])
        if not names:
            raise forms.ValidationError("Give a username.")
        try:
            return named_users(names, self._owner, field="")
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
