import json
import os
import socket
import subprocess
import sys

import pytest

from engine import Report
from tests.live.instance import COMMAND, free_port
from tests.support.cases import case, figure_4_1, load, transformer
from tests.support.networks import as_csv, town


def run(folder, *command, **environment):
    environment = {**os.environ, "GRIDREVIEW_DATA_DIR": str(folder / "data"), **environment}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=60)


def assess(folder, document, *flags, **environment):
    (folder / "case.json").write_text(json.dumps(document))
    return run(folder, COMMAND, "assess", "case.json", *flags, **environment)


def test_a_failing_case_is_a_finished_calculation(tmp_path):
    result = assess(tmp_path, figure_4_1(7))
    assert result.returncode == 0
    assert result.stdout.startswith("FAIL: At 183.33 Hz the factor ε falls to 0.103")


def test_a_request_for_data_is_followed_by_the_path_of_its_field(tmp_path):
    result = assess(tmp_path, case(load(20), kva=30, kv=0.4))
    assert "from the transmitter.\n  Fields concerned: grid.feed\n" in result.stdout


def test_a_terminal_without_greek_letters_still_gets_its_table(tmp_path):
    assert "0.103" in assess(tmp_path, figure_4_1(7), PYTHONIOENCODING="ascii").stdout


def test_the_report_needs_neither_django_nor_a_data_folder(tmp_path):
    result = assess(tmp_path, figure_4_1(14), "--json", PYTHONPROFILEIMPORTTIME="1")
    assert Report.model_validate_json(result.stdout).verdict == "pass"
    assert "numpy" in result.stderr
    assert "django" not in result.stderr
    assert not (tmp_path / "data").exists()


def test_refused_input_lists_every_fault(tmp_path):
    result = assess(tmp_path, case(transformer(load(-1), uk=0)))
    assert result.returncode == 2
    assert result.stdout == ""
    assert [line.split(": ")[1].rpartition(".")[2] for line in result.stderr.splitlines()] == [
        "power_kw",
        "uk_pct",
    ]


def test_a_missing_file_is_refused(tmp_path):
    result = run(tmp_path, COMMAND, "assess", "nothing.json")
    assert result.returncode == 2
    assert result.stderr == "nothing.json: No such file or directory\n"


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run(tmp_path, COMMAND, "serve", "--port", str(taken.getsockname()[1]))
    assert result.returncode == 1
    assert "--port" in result.stderr


def test_a_faulty_setting_is_named(tmp_path):
    result = run(tmp_path, COMMAND, "serve", "--port", "0", GRIDREVIEW_BASE_URL="example.org")
    assert result.returncode == 1
    assert result.stderr.split()[0] == "GRIDREVIEW_BASE_URL"


def test_missing_system_libraries_are_named(tmp_path):
    without_libraries = (
        "import cffi, sys\n"
        "def missing(self, name, flags=0): raise OSError(f'cannot load library {name}')\n"
        "cffi.FFI.dlopen = missing\n"
        "from config.cli import main\n"
        "sys.exit(main(['serve', '--port', '0']))"
    )
    result = run(tmp_path, sys.executable, "-c", without_libraries)
    assert result.returncode == 1
    assert "apt install libpango" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    "command",
    [
        "assess case.json",
        "assess case.json --json",
        "levels town.csv --transmitter-bus MV --frequency-hz 216.67 --level-pct 2",
        "--help",
        "manage diffsettings",
    ],
)
def test_a_closed_pipe_ends_a_command_in_silence(tmp_path, command):
    (tmp_path / "case.json").write_text(json.dumps(figure_4_1(7)))
    (tmp_path / "town.csv").write_text(as_csv(town()))
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        buffered = os.environ | {"PYTHONUNBUFFERED": ""}
        result = subprocess.run(
            [COMMAND, *command.split()],
            cwd=tmp_path,
            env=buffered,
            stdout=pipe,
            stderr=subprocess.PIPE,
            timeout=60,
        )
    assert result.stderr == b""
    assert result.returncode == 141


def test_a_bad_address_to_listen_on_is_named(tmp_path):
    result = run(tmp_path, COMMAND, "web", "--bind", "127.0.0.1:99999")
    assert "argument --bind: give a number" in result.stderr


def test_a_database_that_does_not_answer_is_named_without_its_password(tmp_path):
    url = f"postgres://user:hunter2@127.0.0.1:{free_port()}/database"
    result = run(tmp_path, COMMAND, "manage", "migrate", DATABASE_URL=url)
    assert result.stderr.startswith("The database cannot be used")
    assert "DATABASE_URL" in result.stderr
    assert "hunter2" not in result.stderr


def test_a_worker_that_cannot_open_the_signing_certificate_names_the_setting(tmp_path):
    start = (
        "from config.commands import workers\n"
        "workers._run_worker = lambda queue: 0\n"
        "workers.run_workers(['quick'])"
    )
    signing = {"GRIDREVIEW_SIGNING_CERTIFICATE": "missing.p12", "GRIDREVIEW_SIGNING_PASSPHRASE": "hunter2"}
    result = run(tmp_path, COMMAND, "manage", "shell", "--command", start, **signing)
    assert result.returncode == 0
    assert "GRIDREVIEW_SIGNING_CERTIFICATE" in result.stderr
    assert "hunter2" not in result.stderr
