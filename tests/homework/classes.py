"""Deal out a sheet through the command line, and read what comes out."""

import csv

from cndp._cli import main
from tests.browsing import ROOT

STORED = ROOT / "tests/stored"
SECRET = "a secret of some length"
NAMES = ["Ada One", "=1+1", "<b>Bo</b> & $x$", "../../Çelik, Zoë", "007"]


def write_sheet(folder, problems=("mu",), title="Week 1", secret=SECRET, version=1):
    """Version 1 is a file as 1.6 wrote it."""
    folder.mkdir(exist_ok=True)
    text = f"title = '{title}'\nsecret = '{secret}'\nproblems = {list(problems)}\n"
    (folder / "sheet.toml").write_text(text + (f"version = {version}\n" if version > 1 else ""))


def deal(folder, names=NAMES, problems=("toll", "relaxation", "mu"), **sheet):
    write_sheet(folder, problems, **sheet)
    with open(folder / "class.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["student"], *([name] for name in names)])
    assert run(folder) == 0
    return folder / "out"


def run(folder, *options, sheet="sheet.toml", out="out"):
    files = [f"{folder}/{sheet}", "--students", f"{folder}/class.csv", "--out", f"{folder}/{out}"]
    return main(["homework", *files, *options])


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheets_of(out):
    return {path.name: path.read_text() for path in (out / "sheets").iterdir()}


def answers(out):
    return [row["answer"] for row in rows_of(out / "key.csv")]
