"""What only the API stores: tokens, cases on their own, and what makes a call safe to repeat."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.assessments.models import Calculation
from apps.customers.models import Customer


class Scope(models.TextChoices):
    """What a token may be used for."""

    READ = "read", _("read: everything that you see")
    WRITE = "write", _("write: customers, sites, applications and answers")
    CALCULATE = "calculate", _("calculate: cases on their own")
    DECIDE = "decide", _("decide: requests, decisions and letters, signed with your name")


class Token(models.Model):
    """A program's key, of which only the hash is stored. It acts for its user, within its scopes."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    key_hash = models.CharField(max_length=64, unique=True)
    hint = models.CharField(max_length=10)  # how the key begins
    scopes = models.JSONField()
    created_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)
    minute = models.BigIntegerField(default=0)  # since 1970; `calls` counts within it
    calls = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.name


class StoredAnswer(models.Model):
    """The first answer to an `Idempotency-Key`."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    headers = models.JSONField()
    body = models.TextField()
    created_at = models.DateTimeField(db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_answer_a_key")]

    def __str__(self) -> str:
        return self.key


class LoneCalculation(Calculation):
    """A case without an application."""

    task_name = "api.calculate"

    created_by = models.ForeignKey(User, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"Calculation {self.pk}"

    def requester_id(self) -> int | None:
        return self.created_by_id


class Restore(models.Model):
    """This database was filled from a backup. No backup holds these rows."""

    mark = models.PositiveIntegerField()  # every later cursor holds it
    restored_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Restore {self.pk}"


class LastPut(models.Model):
    """The body that one user last sent under their key for a record, so that a repeat of it can be told."""

    record = models.CharField(max_length=60)  # the model and the id, such as "customer 7"
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    is_from_get = models.BooleanField()
    at = models.DateTimeField()
    fingerprint = models.CharField(max_length=64)
    # The body held their name, so its fingerprint goes when their data is erased.
    customer = models.ForeignKey(Customer, models.CASCADE, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["record", "user", "is_from_get"], name="one_last_put_a_user")
        ]

    def __str__(self) -> str:
        return self.record
