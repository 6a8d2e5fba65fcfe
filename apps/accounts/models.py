from typing import Any, ClassVar

from allauth.account.models import EmailAddress
from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.core.language import Language
from apps.core.prepared import prepared


class Role(models.TextChoices):
    """What a user is there for. Installers apply; engineers and administrators are the operator's staff."""

    INSTALLER = "installer", _("Installer")
    ENGINEER = "engineer", _("Engineer")
    ADMINISTRATOR = "administrator", _("Administrator")


class Company(models.Model):
    """An installing company. Its installers share its applications."""

    name = models.CharField(_("Name"), max_length=200, unique=True)
    admitted = models.BooleanField(_("May submit applications"), default=True)
    registered_at = models.DateTimeField(null=True, editable=False)  # if it registered itself

    class Meta:
        ordering = ["name"]
        verbose_name = _("company")

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    """Creates and finds users by their address, which is stored in lower case."""

    def get_by_natural_key(self, username: str | None) -> "User":
        """Return the user with this address, in whatever case it was typed."""
        return self.get(email=(username or "").strip().lower())

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        """Store a new user whose address counts as confirmed."""
        user = self.model(email=email.lower(), **fields)
        user.set_password(password)
        user.save()
        user.confirm_address()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        """Store a new administrator. `gridreview manage createsuperuser` calls this."""
        return self.create_user(email, password, role=Role.ADMINISTRATOR, **fields)


class User(AbstractBaseUser):
    """A person who signs in with an address, and has exactly one role."""

    email = models.EmailField(_("Email address"), unique=True)
    name = models.CharField(_("Full name"), max_length=200)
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
    language = models.CharField(_("Language"), max_length=2, choices=Language, blank=True)
    # The mails that a user may turn off. One that asks for an answer or brings a letter is always sent.
    wants_receipts = models.BooleanField(_("A receipt for each application that I submit"), default=True)
    wants_submission_notices = models.BooleanField(_("A notice of each new application"), default=True)
    wants_signature_notices = models.BooleanField(
        _("A notice when a decision waits for a second signature"), default=True
    )

    token_name = ""  # while a request acts for this user through the API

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

    @property
    def is_admitted(self) -> bool:
        """Whether the user is an installer whose company may submit applications."""
        return bool(self.company and self.company.admitted)

    @property
    def speaks(self) -> str:
        """The language of mails to this user: their own choice, or else the instance's default."""
        return self.language or settings.DEFAULT_LANGUAGE

    def confirm_address(self) -> None:
        """Store the user's address as confirmed, and delete other people's unconfirmed claims to it.

        This is for an address that an administrator has entered, or that an invitation has reached.
        """
        EmailAddress.objects.filter(Q(user=self) | Q(email=self.email, verified=False)).delete()
        EmailAddress.objects.create(user=self, email=self.email, verified=True, primary=True)


class Invitation(models.Model):
    """Lets one person join: an installer their company, or a member of staff the operator."""

    company = models.ForeignKey(Company, models.CASCADE, null=True, related_name="invitations")
    role = models.CharField(_("Role"), max_length=20, choices=Role, default=Role.INSTALLER)
    # The administrator who has invited a member of staff. The invitation holds only while they are one.
    host = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    email = models.EmailField(_("Email address"))
    key_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.email


class Policy(models.Model):
    """The operator's rules. There is one row at most."""

    class SecondSignature(models.TextChoices):
        """When a second engineer must countersign a decision."""

        OPTIONAL = "optional", _("When the deciding engineer asks for it")
        WITHOUT_PASS = "without_pass", _("For every approval without a pass")
        ALWAYS = "always", _("For every letter")

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    days_to_decide = models.PositiveSmallIntegerField(
        _("Days to decide"),
        default=28,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
        help_text=_("From submission to the due date. Days on which the applicant is asked do not count."),
    )
    valid_months = models.PositiveSmallIntegerField(
        _("Months that an approval is valid"),
        default=12,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
        help_text=_("The time within which to commission. An engineer may set another date."),
    )
    second_signature = models.CharField(
        _("Second signature"), max_length=20, choices=SecondSignature, default=SecondSignature.OPTIONAL
    )
    retention_years = models.PositiveSmallIntegerField(
        _("Years to keep personal data"),
        default=10,
        validators=[MaxValueValidator(100)],
        help_text=_("After a customer's last case has ended. Then an engineer can erase the data."),
    )
    staff_need_two_factors = models.BooleanField(
        _("Engineers and administrators must use two-factor login"), default=False
    )
    registration_open = models.BooleanField(_("Companies may register themselves"), default=True)

    class Meta:
        constraints = [models.CheckConstraint(name="one_policy", condition=Q(id=1))]

    def __str__(self) -> str:
        return "Policy"

    @classmethod
    def current(cls) -> "Policy":
        """Return the stored rules, or the defaults if no administrator has saved any."""
        return _stored_policy.first() or cls()


@prepared
def _stored_policy() -> models.QuerySet[Policy]:
    return Policy.objects.all()
