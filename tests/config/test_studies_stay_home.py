"""Only a study's own folders and the two tables name a study."""

import re
from pathlib import Path

import pytest

from apps.studies.table import STUDIES
from engine import studies as engine_table

ROOT = Path(__file__).parents[2]
SOURCES = [
    path
    for folder in ("apps", "config", "engine", "templates", "static")
    for path in sorted((ROOT / folder).rglob("*"))
    if path.suffix in (".py", ".html", ".txt", ".css", ".js") and "vendor" not in path.parts
]
MAY_NAME_EVERY_STUDY = (
    "engine/studies.py",
    "apps/studies/table.py",
    "apps/demo/",
    "engine/__init__.py",  # the public names of the cases, such as `RippleCase`
    "engine/report/curves.py",  # the released fields of a report's curves
    "engine/report/face.py",  # which hands the models of those fields on
)
OWN_COMMANDS = {"capacity": ["config/commands/hosting.py"]}
# The signal and its frequencies exist whether or not they are studied. `ripple_hz` is a released field.
THE_SIGNAL = re.compile(
    r"ripple_hz|ripple(-control)? (signal|frequenc|transmitter)|ripple rundsteuer", re.IGNORECASE
)


def homes_of(kind):
    folders = ("engine", "engine/case", "engine/report", "apps/studies", "templates/studies")
    return (
        *(f"{folder}/{kind}{ending}" for folder in folders for ending in ("/", ".py")),
        *OWN_COMMANDS.get(kind, ()),
    )


def names(kind, path):
    return kind in THE_SIGNAL.sub("", path.read_text(encoding="utf-8")).lower()


def test_both_tables_list_the_same_studies():
    assert list(STUDIES) == list(engine_table.STUDIES)


@pytest.mark.parametrize("kind", STUDIES)
def test_nothing_else_names_a_study(kind):
    naming = [path.relative_to(ROOT).as_posix() for path in SOURCES if names(kind, path)]
    at_home = (*homes_of(kind), *MAY_NAME_EVERY_STUDY)
    assert f"apps/studies/{kind}/entry.py" in naming
    assert [name for name in naming if not name.startswith(at_home) and "/migrations/" not in name] == []
