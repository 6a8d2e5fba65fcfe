"""HTML to PDF. WeasyPrint is imported late, since that is slow and needs system libraries."""

import contextlib
import io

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


def render_pdf(html: str) -> bytes:
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    # The default fetcher would read local files and the network.
    return bytes(HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"])).write_pdf())
