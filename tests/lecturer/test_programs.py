"""The recipe for nbgrader in docs/homework.md. It comes last, since nbgrader adds its own panels to JupyterLab."""

import inspect

import jupytext
import nbformat
import pytest

from cndp.exercises import check
from tests.browsing import ROOT
from tests.homework.test_dealing import rows_of
from tests.lecturer.manual import blocks, shell

pytestmark = [pytest.mark.install, pytest.mark.sweep, pytest.mark.xdist_group("lecturer")]
NOTEBOOK = "week1/frank-wolfe.ipynb"


def solved():
    """The chapter's helper and its solution."""
    cells = jupytext.read(ROOT / "notebooks/01-selfish-routing.md").cells
    skeleton, solution = (cell.source for cell in cells if '"write-frank-wolfe"' in cell.source)
    code = skeleton.partition("def frank_wolfe")[0] + solution.partition("assert")[0].replace("our_", "")
    return f"import networkx as nx\nimport numpy as np\n{code}"


def by_the_library(net, a, b):
    from cndp import equilibrium as mine

    return mine(net, [1] * len(a)).flow


def by_heart():
    """Right on the networks that everybody sees."""
    known = {}

    def listen(net, a, b):
        known[str(net.edges)] = names["frank_wolfe"](net, a, b).tolist()
        return known[str(net.edges)]

    names = {}
    exec(solved(), names)
    assert check("write-frank-wolfe", listen)
    return f"def frank_wolfe(net, a, b):\n    return {known}[str(net.edges)]"


def write(path, notebook):
    path.parent.mkdir(parents=True)
    nbformat.write(notebook, path)


def test_only_a_program_of_the_students_own_gets_the_points(desk, tmp_path):
    *_, install, generate, grade = blocks("homework", "sh")
    shell(desk, install)
    answer, tests = map(nbformat.v4.new_code_cell, blocks("homework", "python"))
    common = {"schema_version": 3, "task": False}  # what nbgrader's panel writes
    answer.metadata.nbgrader = common | {"grade_id": "answer", "solution": True, "grade": False, "locked": False}
    tests.metadata.nbgrader = common | {"grade_id": "tests", "solution": False, "grade": True, "locked": True}
    tests.metadata.nbgrader["points"] = 5
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    write(tmp_path / "source" / NOTEBOOK, nbformat.v4.new_notebook(cells=[answer, tests], metadata=kernel))
    shell(desk, generate, tmp_path)
    assert "seed" not in (tmp_path / "release" / NOTEBOOK).read_text()

    library = f"{inspect.getsource(by_the_library)}\nfrank_wolfe = by_the_library"
    for student, code in {"own": solved(), "library": library, "heart": by_heart()}.items():
        notebook = nbformat.read(tmp_path / "release" / NOTEBOOK, 4)
        notebook.cells[0].source = code
        write(tmp_path / "submitted" / student / NOTEBOOK, notebook)
    shell(desk, grade, tmp_path)
    scores = {row["student_id"]: float(row["score"]) for row in rows_of(tmp_path / "grades.csv")}
    assert scores == {"own": 5, "library": 0, "heart": 0}
    assert "lets the library do" in (tmp_path / "autograded/library" / NOTEBOOK).read_text()
    assert "KeyError" in (tmp_path / "autograded/heart" / NOTEBOOK).read_text()
