"""The QR code that leads from a printed letter to the page which verifies it."""

import qrcode
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg


def qr_svg(text: str) -> SafeString:
    """The text as a QR code in SVG, one unit to a square and without a border."""
    code = qrcode.QRCode(border=0)
    code.add_data(text)
    rows = code.get_matrix()
    picture = svg.canvas(len(rows), len(rows), _("QR code"))
    squares = (f"M{x} {y}h1v1h-1z" for y, row in enumerate(rows) for x, dark in enumerate(row) if dark)
    svg.add(picture, "path", d="".join(squares), fill="#000")
    return svg.markup(picture)
