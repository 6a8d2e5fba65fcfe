"""HTML to PDF. WeasyPrint is imported late, since that is slow and needs system libraries."""

import contextlib
import io
import logging
from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree

from django.core.exceptions import ImproperlyConfigured

from apps.letters.glyphs import unprintable, write_stand_ins

logger = logging.getLogger(__name__)

_WHAT_TO_INSTALL = """Letters need Pango and HarfBuzz, which were not found. Install them:
  Debian, Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation
  Fedora          sudo dnf install pango liberation-sans-fonts
  macOS           brew install pango"""


def check_libraries() -> None:
    """Raise `ImproperlyConfigured`, with what to install, if WeasyPrint lacks its system libraries."""
    try:
        # WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except OSError as error:
        raise ImproperlyConfigured(f"{_WHAT_TO_INSTALL}\nCause: {str(error).partition(':')[0]}") from None


def render_pdf(html: str, json_files: Mapping[str, bytes]) -> bytes:
    """The HTML as a PDF/A-3b file, with the JSON files attached under their names.

    A character that no font can show is printed as its code point, such as [U+6F22].
    """
    from weasyprint import HTML

    replaced: set[str] = set()
    page = HTML(string=html, url_fetcher=_fetcher(replaced))
    # Only drawing tells which font takes a character, so a page with such characters is drawn again.
    while True:
        pdf, lacking = _drawn(page, json_files)
        if lacking <= replaced:
            break
        write_stand_ins(page.etree_element, lacking)
        replaced |= lacking
    if lacking:
        logger.warning(
            "A letter is not PDF/A: it has characters that no font holds and no stand-in replaced."
        )
    return pdf


def _fetcher(replaced: set[str]) -> Any:
    """A URL fetcher that reads only `data:` URLs, and writes stand-ins for `replaced` into SVG pictures."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            response = super().fetch(url, headers)
            if not replaced or response.content_type != "image/svg+xml":
                return response
            # WeasyPrint has read this picture with the same parser, and no user supplies one.
            picture = ElementTree.fromstring(response.read())  # noqa: S314
            write_stand_ins(picture, replaced)
            return URLFetcherResponse(url, ElementTree.tostring(picture), {"Content-Type": "image/svg+xml"})

    # The default would also read local files and the network.
    return Fetcher(allowed_protocols=["data"])


def _drawn(page: Any, json_files: Mapping[str, bytes]) -> tuple[bytes, set[str]]:
    """The PDF, and the characters in it that have no glyph."""
    from weasyprint import Attachment

    attachments = [
        Attachment(string=content, name=name, description=name, relationship="Data")
        for name, content in json_files.items()
    ]
    lacking: set[str] = set()

    def finish(document: Any, pdf: Any) -> None:
        lacking.update(unprintable(document.fonts.values()))
        _list_files_once(pdf)
        _forbid_interpolation(pdf)

    pdf = page.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments, finisher=finish)
    return bytes(pdf), lacking


def _list_files_once(pdf: Any) -> None:
    """Remove the repeats among the document's associated files, where WeasyPrint names each twice."""
    files = pdf.catalog.get("AF", [])
    files[:] = dict.fromkeys(files)


def _forbid_interpolation(pdf: Any) -> None:
    """Take back WeasyPrint's request to smooth each picture and its mask, which PDF/A does not allow."""
    for each in pdf.objects:
        entries = getattr(each, "extra", {})
        if "Interpolate" in entries:
            entries["Interpolate"] = "false"
