"""Workbooks as openpyxl writes them, and from raw XML."""

import io
import zipfile

import openpyxl

_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def xlsx(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def packed(members, method=zipfile.ZIP_DEFLATED):
    """A member is text, bytes or a list of pieces, so that a large one is never whole in memory."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method, compresslevel=1) as archive:
        for name, content in members.items():
            with archive.open(name, "w") as member:
                for piece in content if isinstance(content, list) else [content]:
                    member.write(piece.encode() if isinstance(piece, str) else piece)
    return file.getvalue()


def _relations(*targets):
    each = (
        f'<Relationship Id="r{n}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets)
    )
    return f"<Relationships>{''.join(each)}</Relationships>"


def raw_xlsx(rows, strings="", styles="", prolog="", sheets=1, settings="", after="", parts=()):
    """`settings` ends the workbook's XML, `after` ends each sheet's, and `parts` are further members."""
    names = [f"sheet{n}.xml" for n in range(sheets)]
    listed = "".join(f'<sheet r:id="r{n}"/>' for n in range(sheets))
    rows = rows if isinstance(rows, list) else [rows]
    return packed(
        {
            "_rels/.rels": _relations(("officeDocument", "xl/workbook.xml")),
            "xl/workbook.xml": f"<workbook><sheets>{listed}</sheets>{settings}</workbook>",
            "xl/_rels/workbook.xml.rels": _relations(
                *(("worksheet", name) for name in names), ("sharedStrings", "s.xml"), ("styles", "f.xml")
            ),
            **dict.fromkeys(parts, ""),
            "xl/s.xml": f"<sst>{strings}</sst>",
            "xl/f.xml": f"<styleSheet>{styles}</styleSheet>",
            **{
                f"xl/{name}": [prolog, "<worksheet><sheetData>", *rows, f"</sheetData>{after}</worksheet>"]
                for name in names
            },
        }
    )
