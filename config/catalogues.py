"""Django reads compiled catalogues. They are made at start-up, so neither wheel nor checkout needs a step."""

import hashlib
import os
import tempfile
from pathlib import Path


def compiled_catalogues(sources: Path, cache: Path) -> Path:
    """Compile the .po files of `sources` into `cache` if need be, and return the folder for LOCALE_PATHS.

    The folder's name follows the sources' content, so it is never out of date.
    """
    files = sorted(sources.glob("*.po"))
    content = b"".join(file.read_bytes() for file in files)
    folder = cache / hashlib.sha256(content).hexdigest()[:16]
    for file in files:
        target = folder / file.stem / "LC_MESSAGES" / "django.mo"
        if not target.exists():
            _compile(file, target)
    return folder


def _compile(source: Path, target: Path) -> None:
    from babel.messages import mofile, pofile

    target.parent.mkdir(parents=True, exist_ok=True)
    # Renamed once it is whole, since several processes start together.
    descriptor, draft = tempfile.mkstemp(dir=target.parent)
    with source.open("rb") as text, os.fdopen(descriptor, "wb") as compiled:
        mofile.write_mo(compiled, pofile.read_po(text))
    Path(draft).replace(target)
