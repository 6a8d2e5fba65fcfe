"""HTML to PDF. WeasyPrint is imported late, since that is slow and needs system libraries."""

import contextlib
import io
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ImproperlyConfigured

_WHAT_TO_INSTALL = """Letters need Pango and HarfBuzz, which were not found. Install them:
  Debian, Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation
  Fedora          sudo dnf install pango liberation-sans-fonts
  macOS           brew install pango"""


def check_libraries() -> None:
    try:
        # WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except OSError as error:
        raise ImproperlyConfigured(f"{_WHAT_TO_INSTALL}\nCause: {str(error).partition(':')[0]}") from None


def render_pdf(html: str, json_files: Mapping[str, bytes]) -> bytes:
    from weasyprint import HTML, Attachment
    from weasyprint.urls import URLFetcher

    attachments = [
        Attachment(string=content, name=name, description=name, relationship="Data")
        for name, content in json_files.items()
    ]
    # The default fetcher would read local files and the network.
    page = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"]))
    return bytes(page.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments, finisher=_list_files_once))


def _list_files_once(document: object, pdf: Any) -> None:
    """WeasyPrint names each attachment twice among the document's associated files."""
    files = pdf.catalog.get("AF", [])
    files[:] = dict.fromkeys(files)
