"""The uploaded file that waits for its import."""

from django.db import models

from apps.accounts.models import User


class Upload(models.Model):
    """A list of customers between its preview and its import. It is dropped then, or after a day."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    file_name = models.CharField(max_length=255)
    content = models.BinaryField()
    code_page = models.CharField(max_length=10, blank=True)
    uploaded_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.file_name
