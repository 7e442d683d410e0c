"""What the project declares about itself."""

import importlib.metadata
import re
import sys
import tomllib

import pytest

from tests.browsing import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def name_of(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


@pytest.mark.parametrize(
    ("files", "extra"), [("cndp/**/*.py", []), ("notebooks/**/*.md", []), ("tests/**/*.py", ["test"])]
)
def test_each_package_that_is_imported_is_declared(files, extra):
    requirements = PROJECT["dependencies"] + [each for name in extra for each in PROJECT["optional-dependencies"][name]]
    declared = {name_of(each) for each in requirements}
    text = "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob(files))
    imported = re.findall(
        r"^ *(?:import (\w+)[\w.]*(?: as \w+)?(?:  #.*)?$|from (\w+)[\w.]* import )", text, re.MULTILINE
    )
    modules = set(map("".join, imported)) - sys.stdlib_module_names - {"cndp", "tests", "benchmarks", "scripts"}
    providers = importlib.metadata.packages_distributions()
    assert "numpy" in modules
    assert [module for module in modules if declared.isdisjoint(map(name_of, providers[module]))] == []
