"""What `gridreview assess` leaves out to start quickly, and that its reports are the same without it."""

import json
import subprocess
import sys

import pytest

import engine
from tests.live.instance import COMMAND
from tests.support.cases import figure_4_1, inverter
from tests.support.feeders import on_cable
from tests.support.studies import table_3_1

NOT_NEEDED = (
    *("babel", "celery", "django", "openpyxl", "pyproj", "scipy"),
    *("engine.capacity", "engine.case.capacity", "engine.interference", "engine.case.interference"),
    *("engine.readers.networks", "engine.readers.routes", "engine.readers.tables"),
)
# It runs the command as its script does, and then lists the modules.
LISTING_MODULES = """
import sys
from config.cli import main
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""


def modules_after(*arguments):
    command = [sys.executable, "-c", LISTING_MODULES, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()


def test_one_transformer_loads_no_other_study_no_reader_and_no_large_library(tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(figure_4_1(7, grid={"short_circuit_mva": 250})))
    modules = modules_after("assess", tmp_path / "case.json", "--language", "de")
    assert "engine.ripple.assessment" in modules
    assert [name for name in modules if name.startswith(NOT_NEEDED)] == []


def test_the_help_loads_no_library():
    modules = modules_after("--help")
    assert "config.cli" in modules
    assert not {"numpy", "pydantic"} & set(modules)


@pytest.mark.parametrize("document", [figure_4_1(7), on_cable(inverter(150)), table_3_1(2)])
def test_models_that_are_built_on_first_use_give_the_same_report(tmp_path, document):
    (tmp_path / "case.json").write_text(json.dumps(document))
    command = [COMMAND, "assess", tmp_path / "case.json", "--json"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(printed.stdout) == engine.assess(engine.parse_case(document)).to_document()
    assert printed.stderr == ""


@pytest.mark.parametrize("name", engine.__all__)
def test_each_exported_name_is_there(name):
    assert name in dir(engine)
    assert getattr(engine, name)


def test_a_name_that_is_not_exported_is_refused():
    with pytest.raises(ImportError, match="asess"):
        from engine import asess  # noqa: F401
