"""The form in which an administrator enters the letterhead."""

from io import BytesIO
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from apps.core.forms import ModelForm
from apps.letters.models import Letterhead

_MOST_LOGO_BYTES = 2_000_000
_MOST_LOGO_PIXELS = 25_000_000
_FORMATS = ["PNG", "JPEG"]
_LOGO_SIZE = (1200, 400)  # the greatest width and height that are stored, in pixels


class LetterheadForm(ModelForm):
    """The operator's name, address and logo."""

    logo = forms.FileField(
        label=_("Logo"),
        help_text=_("PNG or JPEG, up to 2 MB."),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Letterhead
        fields = ["name", "department", "street", "postcode", "city", "phone", "email", "footer"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo_png:
            del self.fields["remove_logo"]

    def clean_logo(self) -> bytes | None:
        """The uploaded logo drawn anew as a PNG, so that nothing else in the file reaches a letter."""
        upload = self.cleaned_data["logo"]
        if not upload:
            return None
        if upload.size > _MOST_LOGO_BYTES:
            raise ValidationError(_("The file is larger than 2 MB."))
        try:
            # Once WeasyPrint is imported, Pillow loads a file that is cut off without a word.
            Image.open(upload, formats=_FORMATS).verify()
            with Image.open(upload, formats=_FORMATS) as image:
                if image.width * image.height > _MOST_LOGO_PIXELS:
                    raise ValidationError(_("The picture has more than 25 megapixels."))
                logo = ImageOps.exif_transpose(_coarsely_reduced(image)).convert("RGBA")
        except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
            raise ValidationError(_("This is not a PNG or JPEG picture that can be read.")) from None
        logo.thumbnail(_LOGO_SIZE)
        logo.info.clear()
        png = BytesIO()
        logo.save(png, "PNG")
        return png.getvalue()

    def save(self, commit: bool = True) -> Any:
        """Store the letterhead. Its logo stays unless another is uploaded or its removal is asked for."""
        if self.cleaned_data["logo"] or self.cleaned_data.get("remove_logo"):
            self.instance.logo_png = self.cleaned_data["logo"] or b""
        return super().save(commit)


def _coarsely_reduced(image: Image.Image) -> Image.Image:
    """A large picture at a whole fraction of its size. It keeps twice the logo's size, to be smoothed."""
    factor = max(image.size) // (2 * max(_LOGO_SIZE))
    if factor < 2:
        return image
    size = (max(1, image.width // factor), max(1, image.height // factor))
    image.draft(None, size)  # a JPEG is then decoded smaller
    return image.resize(size, Image.Resampling.NEAREST)
