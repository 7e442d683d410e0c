"""Another one like this."""

import json
import re

import pytest

import cndp
from cndp import explorers
from cndp.exercises._families import FAMILIES
from tests.browsing import ROOT
from tests.explorers.touching import live_from, send


def task_of(live):
    return json.loads(live.canvas.scene)["task"]


def test_an_answer_is_checked_and_the_solution_waits_to_be_asked_for():
    live = live_from(explorers.practice("mu"))
    for _ in range(5):
        before = task_of(live)["name"]
        send(live, "another", ["1", "2"])
        assert task_of(live)["name"] != before
        assert [question[1:] for question in task_of(live)["questions"]] == [["", "", ""]] * 2
        mu = float(cndp.mu(re.search(r"S\(x\) = (.*?)\. ", task_of(live)["text"])[1]))
        assert send(live, "check", ["<b>", f"{mu:.4f}".replace(".", ",")]) == "1 of 2 right."
        assert [question[2] for question in task_of(live)["questions"]] == ["unread", "right"]
        assert send(live, "check", ["", f"{1.005 * mu}"]) == "0 of 2 right."
        assert "but close" in task_of(live)["questions"][1][3]
        assert not task_of(live)["solution"]
        send(live, "solve", ["", ""])
        assert f"μ(S) ≈ {mu:.4g}" in task_of(live)["solution"][-1]


def test_another_family_starts_with_empty_boxes():
    live = live_from(explorers.practice("toll", "budget"))
    send(live, "solve", ["1", "2"])
    live.inputs["title"].children[0].index = 1
    assert "budget" in task_of(live)["text"]
    assert (task_of(live)["questions"][0][1], task_of(live)["solution"]) == ("", [])


@pytest.mark.parametrize("name", FAMILIES)
def test_each_family_is_offered_in_its_chapter_and_listed_in_the_manual(name):
    chapter = FAMILIES[name].chapter
    [path] = ROOT.glob(f"notebooks/{chapter:02}-*.md")
    assert re.search(rf'explorers\.practice\(.*"{name}"', path.read_text())
    assert f"| {chapter} | `{name}` |" in (ROOT / "docs/homework.md").read_text()
