"""Whatever a letter shows, its file stays PDF/A: no picture is interpolated, and every glyph exists."""

import base64
import io
import re
import shutil
import subprocess
from urllib.parse import quote

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader
from pypdf.generic import ContentStream

from apps.letters.pdf import render_pdf
from apps.letters.signing import signed
from tests.apps.support import pdf_text
from tests.support.certificates import pkcs12_file

# Unicode has not assigned this code point, so no machine has a font for it.
NO_GLYPH, STAND_IN = "\u0378", "[U+0378]"
FILES = {"installation.json": b"{}"}


def data_url(kind, content):
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def logo_url():
    png = io.BytesIO()
    Image.new("RGBA", (8, 8), (10, 90, 160, 128)).save(png, "PNG")
    return data_url("image/png", png.getvalue())


def svg(content):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="400" height="40">{content}</svg>'


def colour_font_url():
    """A font that draws U+1F50C, the electric plug, as a coloured layer."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((0, 700))
    pen.lineTo((700, 0))
    pen.closePath()
    glyphs = dict.fromkeys((".notdef", "plug", "layer"), pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({0x1F50C: "plug"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (800, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Plugs", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.setupCOLR({"plug": [("layer", 0)]})
    font.setupCPAL([[(1, 0, 0, 1)]])
    file = io.BytesIO()
    font.save(file)
    return data_url("font/ttf", file.getvalue())


PICTURES = {
    "logo": f'<img src="{logo_url()}">',
    "background": f'<p style="background: url({logo_url()})">Demo</p>',
    "inside SVG": svg(f'<image width="8" height="8" href="{logo_url()}"/>'),
}
TEXTS = {
    "text": f"<p>Demo {NO_GLYPH}</p>",
    "after a tag": f"<p><b>Demo</b> {NO_GLYPH}</p>",
    "entity": "<p>Demo &#x378;</p>",
    "inline SVG": svg(f'<text y="20">Demo {NO_GLYPH}</text>'),
    "SVG picture": '<img src="data:image/svg+xml,{}">'.format(quote(svg('<text y="20">Demo &#x378;</text>'))),
    "alternative text": f'<img src="data:," alt="Demo {NO_GLYPH}">',
    "page margin": f"<style>@page {{ @top-left {{ content: 'Demo {NO_GLYPH}' }} }}</style>",
    "escape in a style sheet": r"<style>p::after { content: '\378' }</style><p>Demo </p>",
}


@pytest.fixture(params=["unsigned", "signed"])
def issue(request, settings, tmp_path):
    if request.param == "signed":
        settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSPHRASE = pkcs12_file(tmp_path, b"right"), "right"
    return lambda html: signed(render_pdf(html, FILES))


def objects_of(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    found = (reader.get_object(number) for number in range(1, reader.trailer["/Size"]))
    return [each for each in found if isinstance(each, dict)]


def absent_glyphs(pdf):
    """The glyphs that the file draws although they are .notdef, or beyond the end of the embedded font."""
    reader = PdfReader(io.BytesIO(pdf))
    forms = [each for each in objects_of(pdf) if each.get("/Subtype") == "/Form"]
    fonts, absent = reader.pages[0]["/Resources"]["/Font"], []
    for stream in (*(page.get_contents() for page in reader.pages), *forms):
        for operands, operator in ContentStream(stream, reader, "bytes").operations:
            if operator == b"Tf":
                file = fonts[operands[0]]["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"]
                count = TTFont(io.BytesIO(file.get_data()))["maxp"].numGlyphs
            elif operator == b"TJ":
                codes = b"".join(each for each in operands[0] if isinstance(each, bytes))
                glyphs = (int.from_bytes(codes[at : at + 2]) for at in range(0, len(codes), 2))
                absent += [glyph for glyph in glyphs if not 0 < glyph < count]
    return absent


@pytest.mark.parametrize("html", PICTURES.values(), ids=PICTURES)
def test_neither_a_picture_nor_its_mask_is_interpolated(issue, html):
    pictures = [each for each in objects_of(issue(html)) if each.get("/Subtype") == "/Image"]
    assert [each["/Interpolate"].value for each in pictures] == [False, False]


@pytest.mark.parametrize("html", TEXTS.values(), ids=TEXTS)
def test_a_character_without_a_glyph_is_printed_as_its_code_point(issue, html):
    pdf = issue(html)
    assert absent_glyphs(pdf) == []
    assert f"Demo{STAND_IN}" in pdf_text(pdf).replace(" ", "")


def test_an_emoji_of_a_colour_font_is_printed_as_its_code_point(issue):
    face = f"@font-face {{ font-family: Plugs; src: url({colour_font_url()}) }}"
    pdf = issue(f"<style>{face} p {{ font-family: Plugs, sans-serif }}</style><p>Hall 2 \U0001f50c</p>")
    assert pdf_text(pdf) == "Hall 2 [U+1F50C]"
    assert [each for each in objects_of(pdf) if "Plugs" in each.get("/BaseFont", "")] == []


def test_characters_that_the_fonts_hold_stay_as_they_are(issue):
    text = "Žďár, Größe: 4 × 40 kvar, ε ≥ 0.4, 400 Ω"
    assert pdf_text(issue(f"<p>{text} {NO_GLYPH}</p>")) == f"{text} {STAND_IN}"


def test_the_title_and_the_attachments_keep_the_real_character():
    content = f'"{NO_GLYPH}"'.encode()
    pdf = render_pdf(f"<title>{NO_GLYPH}</title><p>{NO_GLYPH}</p>", {"installation.json": content})
    reader = PdfReader(io.BytesIO(pdf))
    assert reader.metadata.title == NO_GLYPH
    assert dict(reader.attachments) == {"installation.json": [content]}


@pytest.mark.skipif(not shutil.which("verapdf"), reason="verapdf is not installed")
def test_a_validator_accepts_all_of_this_in_one_file(issue, tmp_path):
    (tmp_path / "letter.pdf").write_bytes(issue("".join([*PICTURES.values(), *TEXTS.values()])))
    command = ["verapdf", "--flavour", "3b", "--format", "text", "--verbose", tmp_path / "letter.pdf"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert re.findall("PASS|FAIL.*", result.stdout) == ["PASS"]
