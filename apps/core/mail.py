import uuid
from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils import timezone


def mail_leaves_the_machine() -> bool:
    """Return whether mail goes to a mail server. If not, it is only written to a folder, and reaches nobody.

    Ask this before telling anyone that they have been mailed, or will be. Templates get the answer as
    `mail_leaves_the_machine`.
    """
    return f"{FolderBackend.__module__}.{FolderBackend.__name__}" != settings.EMAIL_BACKEND


class FolderBackend(BaseEmailBackend):
    """Writes each mail as an .eml file, which mail programs open. Django's own backend writes logs."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        """Write the mails, each under its final name only once it is whole, and return their number."""
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(exist_ok=True)
        for message in email_messages:
            draft = folder / f"{timezone.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:8]}.draft"
            draft.write_bytes(message.message().as_bytes())
            draft.rename(draft.with_suffix(".eml"))
        return len(email_messages)
