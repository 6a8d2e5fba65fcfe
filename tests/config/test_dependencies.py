import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

ROOT = Path(__file__).parents[2]
PACKAGES = ("apps", "config", "engine")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
DECLARED = {
    canonicalize_name(each.name): each for each in map(Requirement, PROJECT["project"]["dependencies"])
}
LOCKS = ("requirements.lock", "requirements-dev.lock", "requirements-lowest.lock")


def imported():
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (each.name.partition(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def locked(lock, name):
    """Several versions if they depend on the version of Python."""
    return {Version(each) for each in re.findall(rf"^{name}==(\S+)", (ROOT / lock).read_text(), re.M)}


def test_every_package_that_the_product_imports_is_declared():
    providers = packages_distributions()
    foreign = set(imported()) - set(PACKAGES) - sys.stdlib_module_names
    undeclared = [
        module
        for module in foreign
        if not DECLARED.keys() & map(canonicalize_name, providers.get(module, ()))
    ]
    assert undeclared == []


def test_the_lowest_lock_holds_exactly_the_lower_bounds():
    bounds = {
        name: {Version(each.version) for each in requirement.specifier if each.operator == ">="}
        for name, requirement in DECLARED.items()
    }
    assert {name: locked("requirements-lowest.lock", name) for name in DECLARED} == bounds


def test_the_tests_run_on_the_products_numpy_and_do_not_limit_it():
    assert locked("requirements-dev.lock", "numpy") == locked("requirements.lock", "numpy")
    assert "constraint-dependencies" not in PROJECT["tool"].get("uv", {})


@pytest.mark.parametrize("lock", LOCKS)
def test_a_lock_names_no_server(lock):
    assert re.findall(r"://|--\S*index|--find-links|--trusted-host", (ROOT / lock).read_text()) == []
