import io
import zipfile

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.applications.attachments import MAX_BYTES, MAX_FILES
from apps.core.spreadsheets import xlsx_file


def zipped(*names):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return file.getvalue()


def attach(world, application, name, content):
    return world.step(
        world.installer, application, "attach", file=SimpleUploadedFile(name, content, "text/html")
    )


def test_usual_files_come_back_whole_as_downloads(world):
    application = world.submit()
    files = {
        'Schéma "1".PDF': b"%PDF-1.4 <script>",
        "plan.dxf": b"  0\r\nSECTION\r\n  2\r\nHEADER",
        "plan.dwg": b"AC1032\0\0",
        "photo.jpeg": b"\xff\xd8\xff\xe0",
        "list.xlsx": xlsx_file([("A", [[1]])]).getvalue(),
        "values.csv": "ä;1".encode("utf-16"),
    }
    for name, content in [*files.items()] * 2:
        assert attach(world, application, name, content) == {}
    for each, (name, content) in zip(application.attachments.all(), files.items(), strict=True):
        response = world.client(world.engineer).get(f"/attachments/{each.pk}/")
        assert each.name == name
        assert response.getvalue() == content
        assert response["Content-Disposition"].startswith("attachment;")
        assert response["X-Content-Type-Options"] == "nosniff"
        assert "html" not in response["Content-Type"]


def test_other_files_are_refused_with_the_cause(world):
    application = world.submit()
    for name, content, cause in [
        ("page.html", b"<p>", "not a type"),
        ("plan.svg", b"<svg/>", "not a type"),
        ("plan.pdf", b"MZ\x90\0", "not the type that its name says"),
        ("notes.txt", b"MZ\x90\0", "not the type that its name says"),
        ("list.xlsx", zipped("other"), "not the type"),
        ("list.xlsx", zipped("xl/workbook.xml", "xl/vbaProject.bin"), "macros"),
        ("plan.pdf", b"", "empty"),
        ("plan.pdf", b"%PDF-".ljust(MAX_BYTES + 1), "larger than 20 MB"),
    ]:
        assert cause in attach(world, application, name, content)["file"][0]
    assert not application.attachments.exists()


def test_their_number_is_limited(world):
    application = world.submit()
    answers = [attach(world, application, f"{number}.txt", b"a") for number in range(MAX_FILES + 1)]
    assert answers == [{}] * MAX_FILES + [{"__all__": ["At most 30 files can be attached."]}]
