"""docs/python.md names the whole public interface, and its example does what it says."""

import re
from pathlib import Path

import engine

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def block(language):
    (text,) = re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)
    return text


def test_the_example_prints_what_the_page_shows(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(block("python"), {})
    assert capsys.readouterr().out == block("text")


def test_each_public_name_has_a_section():
    assert sorted(re.findall(r"^### `(\w+)`$", PAGE, re.MULTILINE)) == sorted(engine.__all__)
