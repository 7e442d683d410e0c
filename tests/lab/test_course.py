"""The reader's copy of the course, and the files that describe the package."""

import hashlib
import json
import shutil
import tomllib

import jupytext
import pytest
import yaml

from cndp._lab import course, saving
from cndp._site import texts
from scripts.checksums import checksums, present_digests
from tests.browsing import ROOT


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


def test_a_deleted_page_stays_deleted_until_the_record_or_all_pages_go(tmp_path, edition):
    folder = tmp_path / "course"
    edition(a="a1", b="b1")
    course.copy_to(folder)
    (folder / "notebooks/b.md").unlink()
    edition(b="b2", c="c2")
    for _ in range(2):
        course.copy_to(folder)
        assert sorted(path.name for path in folder.rglob("*.md")) == ["a.md", "c.md"]
    (folder / course.RECORD).unlink()
    course.copy_to(folder)
    assert (folder / "notebooks/b.md").read_text() == "b2"
    shutil.rmtree(folder / "notebooks")
    course.copy_to(folder)
    assert len(list(folder.rglob("*.md"))) == 3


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


def copy_of_the_first_release(folder, present, digest):
    for name in ("notebooks", ".cndp"):
        (folder / name).mkdir()
    (folder / "notebooks/a.md").write_bytes(present)
    (folder / ".cndp/copied.json").write_text(json.dumps({"version": 1, "files": {"notebooks/a.md": digest}}))


def test_a_record_of_version_1_is_understood(tmp_path, edition):
    edition(a="new")
    copy_of_the_first_release(tmp_path, b"abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")
    course.copy_to(tmp_path)
    assert (tmp_path / "notebooks/a.md").read_text() == "new"


# A chapter of the first release, and what JupyterLab wrote after it was run, its cell unfolded, and saved.
RELEASED = """\
---
jupytext:
  text_representation:
    extension: .md
    format_name: myst
    format_version: 0.13
kernelspec:
  display_name: Python 3
  language: python
  name: python3
---

# Roads

```{code-cell} ipython3
---
jupyter:
  source_hidden: true
tags: [hide-input]
---
print(1)
```
"""
SAVED = """\
---
jupytext:
  text_representation:
    extension: .md
    format_name: myst
    format_version: 0.13
    jupytext_version: 1.19.4
kernelspec:
  name: python3
  display_name: Python 3 (ipykernel)
  language: python
---

# Roads

```{code-cell} ipython3
:tags: [hide-input]

print(1)
```
"""


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_chapter_that_was_only_run_and_saved_is_renewed(tmp_path, edition, line_end):
    copy_of_the_first_release(tmp_path, SAVED.encode(), sha256(RELEASED.replace("\n", line_end)))
    edition(a="new")
    assert course.copy_to(tmp_path) == []
    assert (tmp_path / "notebooks/a.md").read_text() == "new"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"print(1)", b"print(2)"),
        (b"# Roads", b"# Roads\n\nMy note."),
        (b"# Roads", b"# Stra\xdfen"),
        (b"[hide-input]", b"[hide-input, mine]"),
        (b"[hide-input]", b"[hide-input"),
        (b"name: python3", b"name: my-kernel"),
        (b"kernelspec:", b"author: me\nkernelspec:"),
        (b"jupytext:", b"jupytext:\n  formats: ipynb,md:myst"),
    ],
)
def test_any_edit_of_a_saved_chapter_is_kept(tmp_path, edition, old, new):
    mine = SAVED.encode().replace(old, new)
    copy_of_the_first_release(tmp_path, mine, sha256(RELEASED))
    edition(a="new")
    assert len(course.copy_to(tmp_path)) == 1
    assert (tmp_path / "notebooks/a.md").read_bytes() == mine


def test_a_new_header_alone_is_no_new_edition_of_an_edited_chapter(tmp_path, edition):
    copy_of_the_first_release(tmp_path, b"mine", sha256(RELEASED))
    edition(a=RELEASED.replace(saving.HEADERS[1], saving.HEADERS[0]))
    assert course.copy_to(tmp_path) == []
    assert (tmp_path / "notebooks/a.md").read_text() == "mine"


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/**/*.md")), ids=lambda path: path.stem)
def test_every_chapter_is_in_the_form_that_jupyter_saves(path):
    assert saving.originals(path.read_bytes())[0] == path.read_bytes()


def test_conda_and_pip_install_the_same():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    expected = [*project["dependencies"], f"python{project['requires-python']}", "--editable ."]
    assert sorted(conda + pip["pip"]) == sorted(expected)


def test_the_checksums_are_those_of_the_chapters():
    assert json.loads(course.CHECKSUMS.read_text()) == checksums(), "Run: make checksums"
    assert json.loads(texts.DIGESTS.read_text()) == present_digests(), "Run: make checksums"


def test_only_an_unchanged_chapter_counts_as_the_books(tmp_path):
    name = "05-bring-to-equilibrium.md"
    text = (course.SOURCE / "notebooks" / name).read_bytes()
    cases = [
        (name, text, True),
        (name, text.replace(b"\n", b"\r\n"), True),
        (name, text + b"\nA note.\n", False),
        (name, text.replace(b"three_towns()", b"valley()"), False),
        (name, text.replace(b"name: python3", b"name: other"), False),
        ("mine.md", text, False),
    ]
    for file, data, expected in cases:
        (tmp_path / file).write_bytes(data)
        assert course.is_the_books(tmp_path / file) is expected


def inspected(path):
    """The page as it is saved once the Property Inspector has shown each of its cells."""
    notebook = jupytext.read(path)
    for cell in notebook.cells:
        defaults = {"editable": True, "slideshow": {"slide_type": ""}, "tags": []}
        cell.metadata = dict(sorted((defaults | cell.metadata).items()))
    return jupytext.writes(notebook, "md:myst")


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.md")), ids=lambda path: path.stem)
def test_a_chapter_with_the_inspectors_defaults_is_still_the_books(tmp_path, path):
    copy = tmp_path / path.name
    copy.write_text(inspected(path))
    assert "editable" in copy.read_text()
    assert course.is_the_books(copy)
    copy.write_text(inspected(path).replace('"editable": true', '"editable": false'))
    assert not course.is_the_books(copy)


def test_a_chapter_that_an_earlier_upgrade_passed_over_for_those_defaults_is_renewed(tmp_path, edition):
    spoilt = inspected(ROOT / "tests/stored/slides-1.6.0.md")
    edition(a="new")
    for text, due in [(f"{spoilt}\nMy note.\n", f"{spoilt}\nMy note.\n"), (spoilt, "new")]:
        course.copy_to(tmp_path / "course")
        (tmp_path / "course/notebooks/a.md").write_text(text)
        course.copy_to(tmp_path / "course")
        assert (tmp_path / "course/notebooks/a.md").read_text() == due
