"""docs/solver.md tells what the solver really does."""

import doctest
import re

import pytest
from PIL import Image

import cndp
from cndp._engine.routing import newton
from scripts import solver_pictures

PAGE = (solver_pictures.FOLDER / "solver.md").read_text()


@pytest.fixture
def names():
    """What the page has defined, once all its lines have run and printed what it says."""
    lines = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGE, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(lines, {}, "solver.md", None, 0)
    result = doctest.DocTestRunner().run(test, clear_globs=False)
    assert (result.failed, result.attempted) == (0, PAGE.count("\n>>> "))
    return test.globs


@pytest.fixture
def steps(names, monkeypatch):
    """The amounts of each Newton step that is taken from now on."""
    steps = []
    step = newton.newton_step
    monkeypatch.setattr(newton, "newton_step", lambda *arguments: steps.append(step(*arguments)) or steps[-1])
    return steps


def test_the_solver_takes_the_one_step_that_the_page_shows(names, steps):
    cndp.equilibrium(names["net"])
    assert [amounts.tolist() for amounts in steps] == [names["y"].tolist()]


def test_an_undamped_step_is_exact_at_another_demand_too(names, steps):
    cndp.equilibrium(cndp.Network(names["edges"], [("s", "t", 20)]), [1] * 5)
    assert steps == [pytest.approx([-10, -9], rel=1e-10)]  # from 39 + 3y₀ + y₁ = 0 and 37 + y₀ + 3y₁ = 0


def test_the_pictures_show_the_pages_network_as_it_is_solved_today(names):
    assert names["edges"] == solver_pictures.EDGES
    pictures = solver_pictures.pictures()
    assert list(pictures) == re.findall(r"\]\((\S+\.png)\)", PAGE)
    for name, picture in pictures.items():
        with Image.open(solver_pictures.FOLDER / name) as image:
            assert image.info["Description"] == picture.alt, "Run make figures."


def test_the_numbers_in_the_pages_text(names):
    city = names["city"]
    assert f"{len({trip.source for trip in city.commodities})} origins and {len(city.edges)} edges" in PAGE
    assert f"up to {newton.STEPS} steps" in PAGE
