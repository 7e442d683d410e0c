"""Each public function says what it takes and what it gives, shows an example that runs, and names its chapter."""

import doctest
import inspect
import re

import pytest

import cndp
from tests.browsing import ROOT

MODULES = (cndp, cndp.gadgets, cndp.examples, cndp.datasets, cndp.draw, cndp.explorers, cndp.exercises)
NAMED = {f"{module.__name__}.{name}": getattr(module, name) for module in MODULES for name in module.__all__}
CLASSES = {name: each for name, each in NAMED.items() if inspect.isclass(each)}
FUNCTIONS = {name: each for name, each in NAMED.items() if inspect.isfunction(each)}
for name, kind in CLASSES.items():
    for member in vars(kind):
        if not member.startswith("_") and inspect.isroutine(getattr(kind, member)):
            FUNCTIONS[f"{name}.{member}"] = getattr(kind, member)
FUNCTIONS = {name: each for name, each in FUNCTIONS.items() if inspect.isfunction(each) or inspect.ismethod(each)}
PAGES = "".join(path.read_text() for folder in ("notebooks", "docs") for path in (ROOT / folder).glob("*.md"))


def section(text, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(\n\n|\Z)", text, re.MULTILINE | re.DOTALL)
    return found[1] if found else ""


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_its_parameters_its_result_an_example_and_its_chapter(name):
    text = inspect.getdoc(FUNCTIONS[name])
    signature = inspect.signature(FUNCTIONS[name])
    described = re.findall(r"\w+", " ".join(re.findall(r"^\S.*", section(text, "Parameters"), re.MULTILINE)))
    assert described == [parameter for parameter in signature.parameters if parameter != "self"]
    assert bool(section(text, "Returns")) == (signature.return_annotation not in (None, "None"))
    assert ">>>" in section(text, "Examples")
    chapter, page = re.search(r"Chapter (\d+)|the page \*(.*?)\*", " ".join(text.split())).groups()
    assert list(ROOT.glob(f"notebooks/{int(chapter):02}-*.md")) if chapter else f"\n# {page}\n" in PAGES


@pytest.mark.parametrize("name", [name for name, each in (CLASSES | FUNCTIONS).items() if ">>>" in each.__doc__])
def test_an_example_runs_as_a_reader_would_paste_it(name):
    """With none of its module's names, which pytest's own run of the docstrings lends it."""
    test = doctest.DocTestParser().get_doctest((CLASSES | FUNCTIONS)[name].__doc__, {}, name, None, None)
    assert not doctest.DocTestRunner().run(test).failed
