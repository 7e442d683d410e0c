"""Progress bars: in a terminal and in a notebook, and nowhere afterwards."""

import math
import re
import sys

import nbclient
import nbformat
import pytest

import cndp
from cndp import examples
from cndp._engine.routing import progress

RUNS = {
    "Equilibrium, gap": lambda: cndp.equilibrium(examples.city()),
    "Widening": lambda: cndp.expand(examples.pigou().replace(price=[0, 0.3])),
    "Optimum: between": lambda: cndp.optimum(examples.three_towns()),
}


@pytest.mark.parametrize("words", RUNS)
def test_only_a_long_run_in_a_terminal_shows_a_bar_and_wipes_it(words, monkeypatch, capsys):
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    monkeypatch.setattr(progress, "QUIET_SECONDS", -1)
    quick = RUNS[words]()
    assert capsys.readouterr() == ("", "")  # as into a log file
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr("tqdm.std.time", iter(range(10**6)).__next__)  # so that tqdm writes at each update
    assert RUNS[words]().capacity.tolist() == quick.capacity.tolist()
    written = capsys.readouterr().err
    assert words in written
    assert re.search(r"\r +\r$", written)
    assert "\n" not in written  # as a second bar would write
    for switch in (lambda: monkeypatch.setenv("TQDM_DISABLE", "1"), lambda: monkeypatch.delenv("TQDM_DISABLE")):
        switch()
        RUNS[words]()
        assert not capsys.readouterr().err
        monkeypatch.setattr(progress, "QUIET_SECONDS", math.inf)


CELL = """import contextlib, cndp
from cndp.exercises import check
cndp._engine.routing.progress.QUIET_SECONDS = -1
with contextlib.suppress(cndp.SolverError):
    cndp.optimum(cndp.examples.city(), time_limit=1)"""


@pytest.mark.slow
def test_a_notebook_shows_the_bar_but_keeps_nothing_of_it_and_explains_a_caret(monkeypatch):
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    seen = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, *place):
            seen.append(str(message["content"].get("data", "")))
            return super().process_message(message, *place)

    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, [CELL, "1.5^3"])))
    solved, slipped = Client(notebook, allow_errors=True).execute().cells
    assert any("Optimum: between" in each for each in seen)
    assert [output.data for output in solved.outputs] == [{"text/plain": ""}]
    assert "x**3" in slipped.outputs[-1].text
