"""Data sheets and plans. The content must be what the name says, and is never shown in the browser."""

import hashlib
import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePath
from typing import Any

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
MAX_FILES = 30


def _starts(pattern: bytes) -> Callable[[bytes], bool]:
    return lambda content: bool(re.match(pattern, content[:2048], re.DOTALL))


def _office(part: str) -> Callable[[bytes], bool]:
    def holds(content: bytes) -> bool:
        try:
            names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            return False
        return part in names and not any(name.lower().endswith("vbaproject.bin") for name in names)

    return holds


def _is_text(content: bytes) -> bool:
    return content[:2] in (b"\xff\xfe", b"\xfe\xff") or b"\0" not in content


_OFFICE = "application/vnd.openxmlformats-officedocument."
_JPEG = ("image/jpeg", _starts(rb"\xff\xd8\xff"))
TYPES = {
    ".pdf": ("application/pdf", _starts(rb".{0,1024}%PDF-")),
    ".png": ("image/png", _starts(rb"\x89PNG\r\n\x1a\n")),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".dwg": ("image/vnd.dwg", _starts(rb"AC10\d\d")),
    ".dxf": ("image/vnd.dxf", _starts(rb"AutoCAD Binary DXF|.*\b0\s+SECTION")),
    ".xlsx": (_OFFICE + "spreadsheetml.sheet", _office("xl/workbook.xml")),
    ".docx": (_OFFICE + "wordprocessingml.document", _office("word/document.xml")),
    ".csv": ("text/csv", _is_text),
    ".txt": ("text/plain", _is_text),
}


@dataclass(frozen=True)
class CheckedFile:
    name: str
    media_type: str
    content: bytes

    @classmethod
    def of(cls, upload: UploadedFile) -> "CheckedFile":
        name = upload.name or ""  # Django has removed folders and unprintable characters
        suffix = PurePath(name).suffix.lower()
        if suffix not in TYPES:
            raise ValidationError(
                _("%(name)s is not a type that can be attached. Accepted: %(types)s.")
                % {"name": name, "types": " ".join(TYPES)}
            )
        if (upload.size or 0) > MAX_BYTES:
            raise ValidationError(_("%(name)s is larger than 20 MB.") % {"name": name})
        (media_type, fits), content = TYPES[suffix], upload.read()
        if not content or not fits(content):
            message = _("%(name)s is empty, damaged, holds macros or is not the type that its name says.")
            raise ValidationError(message % {"name": name})
        return cls(name, media_type, content)


@transaction.atomic
def attach(application: Application, file: CheckedFile, *, user: User, now: datetime) -> Attachment:
    application = begin(application, "attach", user=user, version=None)
    attachment, is_new = _store(file, user, now, application=application)
    if is_new:
        move(application, application.status, now=now)
        _announce(application, attachment, user, now)
    return attachment


def attach_to_draft(draft: Draft, file: CheckedFile, *, now: datetime) -> None:
    _store(file, draft.user, now, draft=draft)


def hand_in(draft: Draft, application: Application, *, now: datetime) -> None:
    for attachment in draft.attachments.defer("content"):
        Attachment.objects.filter(pk=attachment.pk).update(draft=None, application=application)
        _announce(application, attachment, draft.user, now)


def download(attachment: Attachment) -> FileResponse:
    content = io.BytesIO(attachment.content)
    return FileResponse(
        content, as_attachment=True, filename=attachment.name, content_type=attachment.media_type
    )


def _store(file: CheckedFile, user: User, now: datetime, **owner: Any) -> tuple[Attachment, bool]:
    digest, others = hashlib.sha256(file.content).hexdigest(), Attachment.objects.filter(**owner)
    if same := others.filter(name=file.name, sha256=digest).defer("content").first():
        return same, False
    if others.count() >= MAX_FILES:
        raise ValidationError(
            ngettext(
                "At most %(count)d file can be attached.",
                "At most %(count)d files can be attached.",
                MAX_FILES,
            )
            % {"count": MAX_FILES}
        )
    figures = {"size": len(file.content), "sha256": digest, "uploaded_by": user, "uploaded_at": now}
    return Attachment.objects.create(**vars(file), **figures, **owner), True


def _announce(application: Application, attachment: Attachment, user: User, now: datetime) -> None:
    record(application, Kind.ATTACHED, user=user, now=now, text=attachment.name, attachment=attachment.pk)
