"""The reader's copy of the course, and the files that describe the package."""

import json
import tomllib

import pytest
import yaml

from cndp import _cli
from cndp._cli import course

from .browsing import ROOT


@pytest.fixture
def edition(tmp_path, monkeypatch):
    source = tmp_path / "package"
    (source / "notebooks").mkdir(parents=True)
    monkeypatch.setattr(course, "SOURCE", source)
    return lambda **texts: [(source / f"notebooks/{name}.md").write_text(text) for name, text in texts.items()]


def test_an_upgrade_renews_untouched_notebooks_and_keeps_changed_ones(tmp_path, edition):
    folder = tmp_path / "mon cours é"
    edition(a="a1", b="b1", c="c1")
    course.copy_to(folder)
    for name in "bc":
        (folder / f"notebooks/{name}.md").write_text("mine")
    assert course.copy_to(folder) == []
    edition(a="a2", b="b2", d="d2")
    assert course.copy_to(folder) == [
        "Your notebooks/b.md is kept as it is. The new edition is _updates/notebooks/b.md."
    ]
    assert course.copy_to(folder) == []
    assert [(folder / f"notebooks/{name}.md").read_text() for name in "abcd"] == ["a2", "mine", "mine", "d2"]
    assert (folder / "_updates/notebooks/b.md").read_text() == "b2"


@pytest.mark.parametrize("record", [None, "{", "[]", '{"files": 3}'])
def test_without_a_record_nothing_is_overwritten(tmp_path, edition, record):
    edition(a="new")
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/a.md").write_text("mine")
    if record:
        (tmp_path / ".cndp").mkdir()
        (tmp_path / course.RECORD).write_text(record)
    course.copy_to(tmp_path)
    assert (tmp_path / "notebooks/a.md").read_text() == "mine"


def test_a_record_of_version_1_is_understood(tmp_path, edition):
    edition(a="new")
    for folder in ("notebooks", ".cndp"):
        (tmp_path / folder).mkdir()
    (tmp_path / "notebooks/a.md").write_text("abc")
    files = {"notebooks/a.md": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"}
    (tmp_path / ".cndp/copied.json").write_text(json.dumps({"version": 1, "files": files}))
    course.copy_to(tmp_path)
    assert (tmp_path / "notebooks/a.md").read_text() == "new"


@pytest.mark.parametrize(
    ("line", "own"),
    [
        ("lab --port 9000", "lab"),
        ("lab --no-browser here", "lab here"),
        ("lecture 2 here --ip=::1 -y", "lecture 2 here"),
    ],
)
def test_jupyters_options_are_told_from_the_folder(line, own):
    assert _cli.split(line.split()) == (own.split(), [word for word in line.split() if word not in own.split()])


def test_a_missing_deck_and_a_file_as_the_folder_are_named(tmp_path, capsys):
    assert _cli.main(["lecture", "9", str(tmp_path)]) == 1
    assert "no deck 9" in capsys.readouterr().err
    assert _cli.main(["book", str(tmp_path / "_toc.yml")]) == 1
    assert "_toc.yml" in capsys.readouterr().err


def test_conda_and_pip_install_the_same():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    expected = [*project["dependencies"], f"python{project['requires-python']}", "pip", "--editable ."]
    assert sorted(conda + pip["pip"]) == sorted(expected)
