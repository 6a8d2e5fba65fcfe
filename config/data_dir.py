"""The folder in which an instance keeps what is its own."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs
from django.core.exceptions import ImproperlyConfigured


def data_dir() -> Path:
    folder = Path(os.environ.get("GRIDREVIEW_DATA_DIR") or platformdirs.user_data_dir("gridreview"))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        message = f"The data folder {folder} cannot be made ({error.strerror}). Set GRIDREVIEW_DATA_DIR."
        raise ImproperlyConfigured(message) from None
    return folder


def stored_secret(folder: Path) -> str:
    """Made on first use. Linking a finished file gives processes that start together the same secret."""
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
