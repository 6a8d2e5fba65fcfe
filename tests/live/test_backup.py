import base64
import io
import json
import zipfile
from pathlib import Path

import pytest
from django.utils.html import escape

from tests.live.instance import Instance, own_database, running
from tests.live.visitor import Crm, Visitor

pytestmark = pytest.mark.live

# Made by earlier states of the project. Never replace one: every later release must open them all.
STORED = sorted((Path(__file__).parents[1] / "stored").glob("*.zip"))
STATEMENTS = (
    "capacity.areasettings",
    "capacity.pointsettings",
    "capacity.settlement",
    "capacity.overlap",
    "grid.containment",
    "installations.placement",
)


def tables(backup):
    with zipfile.ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name.removesuffix(".jsonl"): list(map(json.loads, archive.open(name))) for name in names}


def in_todays_columns(row):
    """A row of an earlier release, with its documents where they are kept today."""
    row = dict(row)
    if "interference_case" in row:
        row["cases"] = taken_out(row, ripple="case", interference="interference_case")
        row["reports"] = taken_out(row, ripple="report", interference="interference_report")
    if "interference" in row:
        row["parts"] = taken_out(row, description="description", interference="interference")
    return row


def taken_out(row, **columns):
    documents = {key: row.pop(column) for key, column in columns.items()}
    return {key: document for key, document in documents.items() if document is not None}


def assert_kept(old_rows, new_rows):
    for old, new in zip(old_rows, new_rows, strict=True):
        assert in_todays_columns(old).items() <= new.items()


@pytest.mark.parametrize("backup", STORED, ids=lambda path: path.stem)
def test_a_stored_instance_is_migrated_and_opens_whole(tmp_path, backup):
    stored = tables(backup)
    assert len(stored["letters.letter"]) >= 2
    with running(tmp_path, backup) as instance:
        engineer = Visitor(instance, "engineer")
        for row in stored["letters.letter"]:
            assert engineer.get(f"/letters/{row['id']}/").content == base64.b64decode(row["pdf"])
        for row in stored.get("applications.attachment", ()):
            assert engineer.get(f"/attachments/{row['id']}/").content == base64.b64decode(row["content"])
        for row in stored["applications.application"]:
            page = engineer.get(f"/applications/{row['id']}/").text
            if 'id="no-point"' in page:
                assert row["point_id"] is None
            else:
                assert 'id="verdict"' in page or 'id="standing"' in page
                assert 'data-kind="assessed"' in page
            (site,) = (
                each for each in stored["installations.installation"] if each["id"] == row["installation_id"]
            )
            assert f"<h1>{escape(site['name'])}</h1>" in page
            assert (
                row["reference"]
                in engineer.get(f"/?q={row['reference']}&status={row['status']}").text.split("<tbody>")[1]
            )
        for (code,) in instance.query("SELECT code FROM letters_letter"):
            engineer.get(f"/verify/{code}/")
        for row in stored["grid.supplyarea"]:
            if row["network"]:
                engineer.get(f"/areas/{row['id']}/network/")
        for row in stored.get("grid.recording", ()):
            assert f"{row['level_pct']:.3f}&nbsp;%" in engineer.get(f"/recordings/{row['id']}/").text
        for row in stored.get("devices.devicetype", ()):
            assert row["model"] in engineer.get(f"/device-types/{row['id']}/").text
        for row in stored.get("applications.batch", ()):
            engineer.get(f"/batches/{row['id']}/")
        for row in stored.get("capacity.areasettings", ()):
            engineer.get(f"/areas/{row['area_id']}/capacity/plants/")
            engineer.get(f"/areas/{row['area_id']}/hosting/")
        crm = Crm(instance.url, engineer.token())
        for row in stored.get("assessments.longlists", ()):
            (abridged,) = (each for each in stored["assessments.assessment"] if row["sha256"] in str(each))
            whole = crm(f"assessments/{abridged['id']}/")["ripple"]["report"]
            assert whole["network"] == json.loads(base64.b64decode(row["text"]))
        crm.decide(number := crm.apply())
        assert crm.letter(number).startswith(b"%PDF")
        instance.run("backup", "running.zip")
    now = tables(tmp_path / "running.zip")
    for name in ("applications.revision", "assessments.assessment", "assessments.decision", "letters.letter"):
        assert_kept(stored[name], now[name][:-1])
    for name in ("assessments.changedplant", "assessments.trial", "assessments.precheck"):
        assert_kept(stored.get(name, []), now[name])
    for name in STATEMENTS:  # an upgrade states nothing, so it turns no study on
        assert_kept(stored.get(name, []), now[name])


def test_a_backup_restores_into_an_empty_instance_byte_for_byte_and_nowhere_else(tmp_path):
    damaged = io.BytesIO()
    with zipfile.ZipFile(STORED[-1]) as whole, zipfile.ZipFile(damaged, "w") as part:
        for name in whole.namelist():
            part.writestr(name, b"" if name == "letters.mailing.jsonl" else whole.read(name))
    (tmp_path / "damaged.zip").write_bytes(damaged.getvalue())
    with own_database() as database:
        instance = Instance(tmp_path, database)
        assert "no backup of gridreview" in instance.run("restore", __file__, check=False).stderr
        assert "is damaged" in instance.run("restore", "damaged.zip", check=False).stderr
        instance.run("restore", STORED[-1])
        assert "holds data" in instance.run("restore", STORED[-1], check=False).stderr
        instance.run("backup", "again.zip")
        assert "exists" in instance.run("backup", "again.zip", check=False).stderr
    before, after = tables(STORED[-1]), tables(tmp_path / "again.zip")
    for name, rows in before.items():
        assert_kept(rows, after[name])
    assert (tmp_path / "again.zip").stat().st_mode & 0o777 == 0o600
