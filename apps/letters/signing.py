"""The operator's seal on a letter, as a PAdES signature."""

from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.jobs.services import PassingJobError

if TYPE_CHECKING:
    from pyhanko.sign.signers import SimpleSigner


def load_signer() -> "SimpleSigner":
    """Open the operator's signing certificate, and check that it is valid now.

    Its errors are passing ones, so that waiting letters follow once the file is mended.
    """
    from pyhanko.sign.signers import SimpleSigner

    try:
        content = Path(settings.SIGNING_CERTIFICATE).read_bytes()
        signer: SimpleSigner = SimpleSigner.load_pkcs12_data(
            content, (), settings.SIGNING_PASSPHRASE.encode() or None
        )
    except (OSError, ValueError) as error:
        message = _("The signing certificate cannot be opened. Check its file and passphrase. (%(cause)s)")
        raise PassingJobError(message % {"cause": getattr(error, "strerror", None) or error}) from None
    certificate = signer.signing_cert
    if (
        certificate is None
        or not certificate.not_valid_before <= timezone.now() <= certificate.not_valid_after
    ):
        raise PassingJobError(_("The signing certificate has expired or is not valid yet."))
    return signer


def signed(pdf: bytes) -> bytes:
    """The PDF with the operator's seal, or as it is if no certificate is set up."""
    if not settings.SIGNING_CERTIFICATE:
        return pdf
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    details = signers.PdfSignatureMetadata(field_name="Operator", subfilter=fields.SigSeedSubFilter.PADES)
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    sealed = signers.sign_pdf(writer, details, load_signer())
    return bytes(sealed.getvalue())
