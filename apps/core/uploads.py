"""Taking in an upload on a full disk, without losing the fields that were sent with it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.http import HttpRequest


class PatientUploadHandler(TemporaryFileUploadHandler):
    """Notes a failure to write and reads on, where Django's own handler gives up the whole request."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.failure: OSError | None = None
        self.lost_files: list[tuple[str, str]] = []  # each with its field and its name

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        """Begin a temporary file for the next upload."""
        self._is_lost = False
        self._attempt(super().new_file, *args, **kwargs)

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        """Write a piece of the upload, unless the file is lost already."""
        self._attempt(super().receive_data_chunk, raw_data, start)

    def file_complete(self, file_size: int) -> Any:
        """Return the uploaded file, or None if it is lost."""
        return self._attempt(super().file_complete, file_size)

    def _attempt(self, write: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        """Return what `write` returns. If the disk refuses, note the file as lost and return None."""
        if self._is_lost:
            return None
        try:
            return write(*args, **kwargs)
        except OSError as error:
            self.failure = error
            self._is_lost = True
            self.lost_files.append((self.field_name, self.file_name or ""))
            self._discard()
            return None

    def _discard(self) -> None:
        if file := vars(self).pop("file", None):
            with suppress(OSError):  # closing writes what is left, and fails as well
                file.close()


def check_uploads(request: HttpRequest) -> None:
    """Raise the error with which a file was lost, so that no view takes the form without that file."""
    handler = patient_handler(request)
    if handler and handler.failure:
        raise handler.failure


def patient_handler(request: HttpRequest) -> PatientUploadHandler | None:
    """Return the request's `PatientUploadHandler`, or None if it has none."""
    return next((each for each in request.upload_handlers if isinstance(each, PatientUploadHandler)), None)
