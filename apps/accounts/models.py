from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    INSTALLER = "installer", _("Installer")
    ENGINEER = "engineer", _("Engineer")
    ADMINISTRATOR = "administrator", _("Administrator")


class Company(models.Model):
    name = models.CharField(_("Name"), max_length=200, unique=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("company")

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").strip().lower())

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.lower(), **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, role=Role.ADMINISTRATOR, **fields)


class User(AbstractBaseUser):
    email = models.EmailField(_("Email address"), unique=True)
    name = models.CharField(_("Name"), max_length=200)
    role = models.CharField(_("Role"), max_length=20, choices=Role)
    company = models.ForeignKey(
        Company,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="users",
        verbose_name=_("Company"),
        help_text=_("For installers only."),
    )
    is_active = models.BooleanField(_("May sign in"), default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name"]
        verbose_name = _("user")
        constraints = [
            models.CheckConstraint(
                name="only_installers_have_a_company",
                condition=Q(role="installer", company__isnull=False)
                | (~Q(role="installer") & Q(company__isnull=True)),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_installer(self) -> bool:
        return self.role == Role.INSTALLER

    @property
    def is_engineer(self) -> bool:
        return self.role == Role.ENGINEER

    @property
    def is_administrator(self) -> bool:
        return self.role == Role.ADMINISTRATOR
