"""Static files that are compressed, and that browsers may keep for good since their names hold a hash.

The web server makes them as it starts, so neither wheel nor checkout needs a step. They are kept in the data
folder, and made again only when a source has changed.
"""

import hashlib
import logging
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage, staticfiles_storage
from django.core.files.storage import Storage
from django.http import HttpRequest, HttpResponse
from whitenoise.compress import Compressor
from whitenoise.middleware import WhiteNoiseMiddleware
from whitenoise.storage import CompressedManifestStaticFilesStorage

logger = logging.getLogger(__name__)

# 9 MB that libraries bring along and no page loads. They are served under their plain names only.
_NOT_COLLECTED = ["*.map", "rest_framework", "redoc", "swagger-ui-standalone-preset.js"]
_KEPT_COLLECTIONS = 5  # another server may share the data folder, and still run an earlier release

Sources = dict[str, tuple[Storage, str]]  # where the file of each name is, as Django's storages take it


class HashedNames(StaticFilesStorage):
    """Gives `{% static %}` a file's hashed name in a process that serves it, and else its plain name."""

    names: dict[str, str] = {}

    def url(self, name: str | None) -> str:
        return super().url(self.names.get(name or "", name))


class StaticFilesMiddleware(WhiteNoiseMiddleware):  # type: ignore[misc]
    """Serves each file under its hashed name, beside the plain one that WhiteNoise finds by itself."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        super().__init__(get_response)
        if self.autorefresh:  # which serves each source as it is at that moment
            return
        try:
            folder = collected(settings.DATA_DIR / "static")
        except OSError as error:
            logger.warning("Static files are served uncompressed, since they cannot be stored: %s", error)
            return
        try:
            listed = _Collection(location=folder).hashed_files
        except (OSError, ValueError) as error:
            logger.warning("Static files are served uncompressed until %s is deleted: %s", folder, error)
            return
        present = {name: hashed for name, hashed in listed.items() if (folder / hashed).is_file()}
        # The names come first, since WhiteNoise asks for them to tell which files never change.
        staticfiles_storage.names = present  # type: ignore[attr-defined]
        self.add_files(folder, prefix=self.static_prefix)


class _Collection(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    """A folder with the hashed files, their compressed copies, and the list of their names."""

    keep_only_hashed_files = True
    # Django's own patterns, without those for source maps, which are not collected.
    patterns = (
        (
            "*.css",
            (
                r"""(?P<matched>url\(['"]{0,1}\s*(?P<url>.*?)["']{0,1}\))""",
                (r"""(?P<matched>@import\s*["']\s*(?P<url>.*?)["'])""", """@import url("%(url)s")"""),
            ),
        ),
    )

    def create_compressor(self, **options: Any) -> Compressor:
        """Brotli would keep each new container from answering for several seconds."""
        return Compressor(use_brotli=False, **options)


def collected(cache: Path) -> Path:
    """Collect the static files into a folder of `cache` if need be, and return that folder.

    Its name follows the sources' content, so it is never out of date.
    """
    sources = _sources()
    folder = cache / _fingerprint(sources)
    if not folder.is_dir():
        _collect(sources, folder)
        _remove_old_collections(cache, but=folder)
    return folder


def _sources() -> Sources:
    sources: Sources = {}
    for finder in finders.get_finders():
        for name, storage in finder.list(_NOT_COLLECTED):
            sources.setdefault(name, (storage, name))  # the first that is found counts
    return sources


def _fingerprint(sources: Sources) -> str:
    whole = hashlib.sha256()
    for name in sorted(sources):
        storage, path = sources[name]
        whole.update(name.encode())
        whole.update(hashlib.sha256(Path(storage.path(path)).read_bytes()).digest())
    return whole.hexdigest()[:16]


def _collect(sources: Sources, folder: Path) -> None:
    """Fill the folder. It gets its name only once it is whole, since several servers may start together."""
    folder.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".") as scratch:
        draft = Path(scratch, "draft")
        collection = _Collection(location=draft)
        for name, (storage, path) in sources.items():
            with storage.open(path) as source:
                collection.save(name, source)
        for _name, _hashed_name, outcome in collection.post_process(sources):
            if isinstance(outcome, Exception):  # a style sheet names a file that does not exist
                raise outcome
        _flush_to_disk(draft)
        try:
            draft.rename(folder)
        except OSError:
            if not folder.is_dir():  # or else another server was quicker
                raise


def _flush_to_disk(folder: Path) -> None:
    """A file that a power cut has left empty would stay in browsers for good."""
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb") as file:
            os.fsync(file.fileno())


def _remove_old_collections(cache: Path, *, but: Path) -> None:
    others = [each for each in cache.glob("[!.]*") if each != but]
    others.sort(key=lambda each: each.stat().st_mtime, reverse=True)
    for old in others[_KEPT_COLLECTIONS - 1 :]:
        shutil.rmtree(old, ignore_errors=True)
