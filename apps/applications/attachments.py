"""Attachments, such as data sheets and plans: checking, storing and downloading them.

A file's content must be of the type that its name says, and it is never shown in the browser.
"""

import hashlib
import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePath
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import FileResponse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.models import User
from apps.applications.models import Application, Attachment, Draft
from apps.applications.timeline import Kind, record
from apps.applications.workflow import begin, move

MAX_BYTES = 20_000_000
MAX_FILES = 30  # of one application or draft
_SIGNATURE_BYTES = 2048  # a file's type must show within so many bytes
_UTF_16_MARKS = (b"\xff\xfe", b"\xfe\xff")


class FileType(NamedTuple):
    """A type of file that can be attached, with the test of whether some content is of this type."""

    media_type: str
    fits: Callable[[bytes], bool]


def _starts_with(pattern: bytes) -> Callable[[bytes], bool]:
    """A test of whether content begins with this regular expression."""
    return lambda content: bool(re.match(pattern, content[:_SIGNATURE_BYTES], re.DOTALL))


def _office_file_with(main_member: str) -> Callable[[bytes], bool]:
    """A test of whether content is a ZIP archive that holds this member and no macros."""

    def fits(content: bytes) -> bool:
        try:
            members = zipfile.ZipFile(io.BytesIO(content)).namelist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            return False
        has_macros = any(member.lower().endswith("vbaproject.bin") for member in members)
        return main_member in members and not has_macros

    return fits


def _is_text(content: bytes) -> bool:
    """Whether content is text, which holds zero bytes only if it is in UTF-16."""
    return content.startswith(_UTF_16_MARKS) or b"\0" not in content


_OFFICE = "application/vnd.openxmlformats-officedocument."
_JPEG = FileType("image/jpeg", _starts_with(rb"\xff\xd8\xff"))
TYPES = {
    ".pdf": FileType("application/pdf", _starts_with(rb".{0,1024}%PDF-")),
    ".png": FileType("image/png", _starts_with(rb"\x89PNG\r\n\x1a\n")),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".dwg": FileType("image/vnd.dwg", _starts_with(rb"AC10\d\d")),
    ".dxf": FileType("image/vnd.dxf", _starts_with(rb"AutoCAD Binary DXF|.*\b0\s+SECTION")),
    ".xlsx": FileType(_OFFICE + "spreadsheetml.sheet", _office_file_with("xl/workbook.xml")),
    ".docx": FileType(_OFFICE + "wordprocessingml.document", _office_file_with("word/document.xml")),
    ".csv": FileType("text/csv", _is_text),
    ".txt": FileType("text/plain", _is_text),
}


@dataclass(frozen=True)
class CheckedFile:
    """An uploaded file whose name, size and content have passed the checks."""

    name: str
    media_type: str
    content: bytes

    @classmethod
    def of(cls, upload: UploadedFile) -> "CheckedFile":
        """Read and check an upload. Raises `ValidationError` if it may not be attached."""
        name = upload.name or ""  # Django has removed folders and unprintable characters
        suffix = PurePath(name).suffix.lower()
        if suffix not in TYPES:
            raise ValidationError(
                _("%(name)s is not a type that can be attached. Accepted: %(types)s.")
                % {"name": name, "types": " ".join(TYPES)}
            )
        if (upload.size or 0) > MAX_BYTES:
            raise ValidationError(_("%(name)s is larger than 20 MB.") % {"name": name})
        file_type = TYPES[suffix]
        content = upload.read()
        if not content or not file_type.fits(content):
            message = _("%(name)s is empty, damaged, holds macros or is not the type that its name says.")
            raise ValidationError(message % {"name": name})
        return cls(name, file_type.media_type, content)


@transaction.atomic
def attach(application: Application, file: CheckedFile, *, user: User, now: datetime) -> Attachment:
    """Store a file with an application and note it in the timeline. The same file is stored only once."""
    application = begin(application, "attach", user=user, version=None)
    attachment, is_new = _store(file, user, now, application=application)
    if is_new:
        move(application, application.status, now=now)
        _announce(application, attachment, user, now)
    return attachment


def attach_to_draft(draft: Draft, file: CheckedFile, *, now: datetime) -> None:
    """Store a file with a draft. The operator sees it only once the draft is submitted."""
    _store(file, draft.user, now, draft=draft)


def hand_in(draft: Draft, application: Application, *, now: datetime) -> None:
    """Move a draft's attachments to the application that it has become, and note each in the timeline."""
    for attachment in draft.attachments.defer("content"):
        Attachment.objects.filter(pk=attachment.pk).update(draft=None, application=application)
        _announce(application, attachment, draft.user, now)


def download(attachment: Attachment) -> FileResponse:
    """The response that makes a browser save the file, and not show it."""
    content = io.BytesIO(attachment.content)
    return FileResponse(
        content, as_attachment=True, filename=attachment.name, content_type=attachment.media_type
    )


def _store(file: CheckedFile, user: User, now: datetime, **owner: Any) -> tuple[Attachment, bool]:
    """Store the file unless its owner, an application or a draft, has it. Also returns whether it is new."""
    digest = hashlib.sha256(file.content).hexdigest()
    stored = Attachment.objects.filter(**owner)
    if same := stored.filter(name=file.name, sha256=digest).defer("content").first():
        return same, False
    if stored.count() >= MAX_FILES:
        message = ngettext(
            "At most %(count)d file can be attached.", "At most %(count)d files can be attached.", MAX_FILES
        )
        raise ValidationError(message % {"count": MAX_FILES})
    attachment = Attachment.objects.create(
        name=file.name,
        media_type=file.media_type,
        content=file.content,
        size=len(file.content),
        sha256=digest,
        uploaded_by=user,
        uploaded_at=now,
        **owner,
    )
    return attachment, True


def _announce(application: Application, attachment: Attachment, user: User, now: datetime) -> None:
    record(application, Kind.ATTACHED, user=user, now=now, text=attachment.name, attachment=attachment.pk)
