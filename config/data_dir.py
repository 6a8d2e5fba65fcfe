"""The folder in which an instance keeps what is its own."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs
from django.core.exceptions import ImproperlyConfigured


@contextmanager
def using(folder: Path) -> Iterator[None]:
    """Turn the system's refusal to read or write in the data folder into `ImproperlyConfigured`."""
    try:
        yield
    except OSError as error:
        message = f"The data folder {folder} cannot be used ({error.strerror}). Set GRIDREVIEW_DATA_DIR."
        raise ImproperlyConfigured(message) from None


def data_dir() -> Path:
    """Return the data folder, which is created for its owner alone if it does not exist."""
    folder = Path(os.environ.get("GRIDREVIEW_DATA_DIR") or platformdirs.user_data_dir("gridreview"))
    try:
        folder = folder.expanduser().resolve()
    except RuntimeError:
        message = "GRIDREVIEW_DATA_DIR names an unknown user's home, or links that form a loop."
        raise ImproperlyConfigured(message) from None
    with using(folder):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def stored_secret(folder: Path) -> str:
    """Return the instance's secret key from its file, which is written on first use.

    Linking a finished file to that name gives processes that start together the same secret.
    """
    path = folder / "secret-key"
    with using(folder):
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.link(draft.name, path)
        return path.read_text().strip()
