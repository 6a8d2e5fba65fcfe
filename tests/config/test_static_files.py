"""Static files, as the web server's middleware collects and serves them."""

import gzip
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.contrib.staticfiles.storage import staticfiles_storage
from django.http import HttpResponseNotFound
from django.templatetags.static import static

from config.static_files import StaticFilesMiddleware, collected

ROOT = Path(__file__).parents[2]
SCRIPT = b"console.log('a line that repeats');\n" * 50


@pytest.fixture
def start(settings, tmp_path, monkeypatch, rf):
    """Starts the middleware as a web server does, and gives a function that gets a URL from it."""
    settings.WHITENOISE_AUTOREFRESH = False
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(staticfiles_storage, "names", {})

    def start():
        middleware = StaticFilesMiddleware(lambda request: HttpResponseNotFound())
        return lambda url, **headers: middleware(rf.get(url, headers=headers))

    return start


@pytest.fixture
def sources(settings, tmp_path):
    folder = tmp_path / "sources"
    folder.mkdir()
    (folder / "page.js").write_bytes(SCRIPT)
    settings.STATICFILES_DIRS = [folder]
    settings.STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
    return folder


def body_of(response):
    content = b"".join(response.streaming_content)
    response.file_to_stream.close()
    return content


def test_each_file_of_a_template_is_hashed_and_kept_for_good_and_plotly_is_compressed(start):
    get = start()
    templates = "".join(path.read_text() for path in (ROOT / "templates").rglob("*.html"))
    names = set(re.findall(r"""{% static ['"]([^'"]+)""", templates))
    assert len(names) > 20
    for name in names:
        assert re.search(r"\.[0-9a-f]{12}\.\w+$", static(name)), name
        response = get(static(name))
        assert body_of(response)
        assert response["Cache-Control"] == "max-age=315360000, public, immutable"
    plotly = "vendor/plotly/plotly-basic.min.js"
    compressed = body_of(get(static(plotly), accept_encoding="gzip"))
    assert gzip.decompress(compressed) == (ROOT / "static" / plotly).read_bytes()
    assert len(compressed) < 450_000


def test_a_client_without_gzip_gets_the_file_as_it_is(start, sources):
    response = start()(static("page.js"))
    assert body_of(response) == SCRIPT
    assert response["Vary"] == "Accept-Encoding"


def test_the_plain_name_still_answers_with_a_short_lifetime(start, sources):
    response = start()("/static/page.js")
    assert body_of(response) == SCRIPT
    assert response["Cache-Control"] == "max-age=60, public"


def test_an_edited_file_gets_a_new_name_at_the_next_start(start, sources):
    start()
    before = static("page.js")
    (sources / "page.js").write_bytes(SCRIPT.upper())
    get = start()
    assert static("page.js") != before
    assert body_of(get(static("page.js"))) == SCRIPT.upper()
    assert get(before).status_code == 404


def test_a_style_sheet_names_the_hashed_files(start, sources):
    (sources / "dot.svg").write_text("<svg/>")
    (sources / "page.css").write_text("a { background: url(dot.svg) }")
    get = start()
    assert Path(static("dot.svg")).name in body_of(get(static("page.css"))).decode()
    assert static("dot.svg") != "/static/dot.svg"


def test_a_second_start_writes_nothing(sources, tmp_path):
    def files():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}

    collected(tmp_path / "static")
    before = files()
    collected(tmp_path / "static")
    assert files() == before


def test_servers_that_start_together_end_up_with_one_folder(sources, tmp_path):
    with ThreadPoolExecutor(4) as servers:
        folders = set(servers.map(collected, [tmp_path / "static"] * 4))
    assert list(folders) == list((tmp_path / "static").iterdir())


def test_only_the_latest_collections_are_kept(sources, tmp_path):
    for edit in range(7):
        (sources / "page.js").write_text(f"// {edit}")
        latest = collected(tmp_path / "static")
    assert latest.is_dir()
    assert len(list((tmp_path / "static").iterdir())) == 5


def test_a_data_folder_that_takes_no_files_leaves_the_plain_names(start, sources, tmp_path, caplog):
    (tmp_path / "static").write_text("a file in the folder's place")
    get = start()
    assert body_of(get(static("page.js"))) == SCRIPT
    assert static("page.js") == "/static/page.js"
    assert "uncompressed" in caplog.text


def test_a_collected_file_that_was_deleted_is_served_under_its_plain_name(start, sources, tmp_path):
    for path in collected(tmp_path / "static").glob("page.*"):
        path.unlink()
    get = start()
    assert body_of(get(static("page.js"))) == SCRIPT


def test_a_damaged_list_of_names_leaves_the_plain_names(start, sources, tmp_path, caplog):
    (collected(tmp_path / "static") / "staticfiles.json").write_text("")
    get = start()
    assert body_of(get(static("page.js"))) == SCRIPT
    assert "uncompressed" in caplog.text
