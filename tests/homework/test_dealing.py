"""`cndp homework`, through its command line."""

import re
import shutil
import tomllib
from collections import Counter

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from cndp._cli import main
from cndp.exercises._families import FAMILIES
from tests.browsing import watched_page
from tests.homework.classes import NAMES, SECRET, STORED, answers, deal, rows_of, run, sheets_of


def test_a_first_run_writes_a_sheet_with_a_secret_of_its_own(tmp_path, capsys):
    for name in "ab":
        assert main(["homework", str(tmp_path / name / "sheet.toml")]) == 0
    first, second = (tomllib.loads((tmp_path / name / "sheet.toml").read_text()) for name in "ab")
    assert first["secret"] != second["secret"]
    (tmp_path / "a/class.csv").write_text("student\nAda\n")
    assert run(tmp_path / "a") == 0
    assert len(rows_of(tmp_path / "a/out/key.csv")) == 2 * len(first["problems"])
    assert "guess" not in capsys.readouterr().out


def test_the_list_has_a_family_on_each_line_and_covers_the_papers_chapters(capsys):
    assert main(["homework", "--list"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == list(FAMILIES)
    assert {int(re.search(r"Chapter (\d+)", line)[1]) for line in lines} >= set(range(1, 11))


@pytest.mark.parametrize("version", [1, 2])
def test_the_sheets_of_a_release_come_out_the_same_again(tmp_path, version):
    families = (STORED / "key-1.txt").read_text().split()
    out = deal(tmp_path, ["Ada", "Zoë"], families, version=version)
    assert rows_of(out / "key.csv") == rows_of(STORED / f"key-{version}.csv")


@pytest.mark.parametrize("version", [1, 2])
def test_a_late_student_changes_nobodys_sheet(tmp_path, version):
    before = sheets_of(deal(tmp_path, NAMES[1:], version=version))
    after = sheets_of(deal(tmp_path, NAMES, version=version))
    assert len(after) == len(NAMES)
    assert before.items() < after.items()
    assert not list(tmp_path.glob("out/earlier*"))


def test_a_widened_tolerance_outlasts_a_late_student(tmp_path):
    key = deal(tmp_path, ["Ada"], ["mu"]) / "key.csv"
    key.write_text(key.read_text().replace(",0.0001", ",0.05"))
    deal(tmp_path, ["Ada", "Bo"], ["mu"])
    assert [row["tolerance"] for row in rows_of(key)] == ["0.05", "0.05", "0.0001", "0.0001"]


def test_a_key_that_was_saved_with_nine_decimals_is_unchanged(tmp_path):
    out = deal(tmp_path, ["Ada", "Bo"], ["mu"])
    rows = [f"{row['student']};{row['problem']};{float(row['answer']):.9f};0.05" for row in rows_of(out / "key.csv")]
    assert any(float(row.split(";")[2]) != float(answer) for row, answer in zip(rows, answers(out)))
    (out / "key.csv").write_text("\n".join(["student;problem;answer;tolerance", *rows]).replace(".", ","))
    deal(tmp_path, ["Ada", "Bo", "Cy"], ["mu"])
    assert [row["tolerance"] for row in rows_of(out / "key.csv")] == ["0.05"] * 4 + ["0.0001"] * 2
    assert not list(out.glob("earlier*"))


def commonest(out):
    """For each part, how many students share its commonest answer."""
    counts = Counter((row["problem"], f"{float(row['answer']):.4g}") for row in rows_of(out / "key.csv"))
    return {part: count for (part, _), count in reversed(counts.most_common())}


@pytest.mark.parametrize("size", [9, 30])
def test_no_answer_but_a_choice_is_shared_by_more_than_a_fifth_of_the_class(tmp_path, size):
    names = [f"s{i}@example.org" for i in range(size)]
    choices = {f"{list(FAMILIES).index(name) + 1}{part}" for name, part in [("best-of-two", "a"), ("gadget", "b")]}
    deal(tmp_path, names[2:], FAMILIES, version=2)
    shared = commonest(deal(tmp_path, names, FAMILIES, version=2))
    assert {part for part, count in shared.items() if count > size / 5} <= choices
    assert not list(tmp_path.glob("out/earlier*"))


@pytest.fixture
def week(tmp_path):
    """A folder with a new sheet file, which has been dealt out."""
    assert main(["homework", f"{tmp_path}/sheet.toml"]) == 0
    (tmp_path / "class.csv").write_text("student\nAda\n")
    assert run(tmp_path) == 0
    return tmp_path


@pytest.mark.parametrize("copy", ["week2.toml", "next/sheet.toml"])
def test_a_copied_sheet_file_is_refused_until_it_has_another_secret(week, capsys, copy):
    (week / "next").mkdir()
    shutil.copy(week / "sheet.toml", week / copy)
    assert run(week, sheet=copy, out="two") == 1
    cause = capsys.readouterr().err
    assert "is a copy of" in cause and not (week / "two").exists()
    (week / copy).write_text(re.sub('secret = ".*"', re.search(r'secret = "\w+"', cause)[0], (week / copy).read_text()))
    assert run(week, sheet=copy, out="two") == run(week) == 0
    assert answers(week / "two") != answers(week / "out")


def test_last_weeks_file_with_other_problems_is_refused_for_another_folder(week, capsys):
    sheet = week / "sheet.toml"
    sheet.write_text(sheet.read_text().replace('# "mu"', '"mu"'))
    assert run(week, out="two") == 1
    assert "same numbers again" in capsys.readouterr().err
    assert run(week) == 0


def test_a_sheet_file_may_be_moved_and_dealt_out_again(week):
    (week / "sheet.toml").rename(week / "first.toml")
    assert run(week, sheet="first.toml", out="again") == 0
    assert answers(week / "again") == answers(week / "out")


def test_a_copy_of_a_file_of_version_1_is_refused_and_the_original_stays_as_it_is(tmp_path, capsys):
    before = answers(deal(tmp_path))
    text = (tmp_path / "sheet.toml").read_text()
    (tmp_path / "week2.toml").write_text(text.replace("Week 1", "Week 2"))
    assert run(tmp_path, sheet="week2.toml", out="two") == 1
    assert "has the same secret as" in capsys.readouterr().err
    assert run(tmp_path) == 0
    assert (answers(tmp_path / "out"), (tmp_path / "sheet.toml").read_text()) == (before, text)


def test_each_student_has_a_sheet_with_the_lecturers_note_and_a_key_of_their_own(tmp_path):
    out = deal(tmp_path, ["Ada", "Bo"], ["mu"])
    with open(tmp_path / "sheet.toml", "a") as sheet:
        sheet.write("\nnote = 'By <Friday>'")
    assert run(tmp_path) == 0
    for row, other in zip(rows_of(out / "sheets.csv"), ["Bo", "Ada"], strict=True):
        for folder, words in (("sheets", "By <Friday>"), ("keys", "So μ(S) ≈")):
            text = BeautifulSoup((out / folder / row["file"]).read_text(), "html.parser").text
            assert row["student"] in text and words in text and other not in text


def test_a_variant_follows_from_the_secret_and_the_name_alone(tmp_path):
    first = answers(deal(tmp_path / "a", ["Ada One"], ["toll", "mu", "toll"]))
    assert first[:2] != first[4:]
    assert answers(deal(tmp_path / "b", [" ADA  one"], ["mu", "toll"], title="Other")) == first[2:4] + first[:2]
    assert answers(deal(tmp_path / "c", ["Ada Two"], ["toll", "mu", "toll"])) != first
    assert answers(deal(tmp_path / "d", ["Ada One"], ["toll", "mu", "toll"], secret="another")) != first


def test_a_key_that_would_change_is_kept_with_its_sheets(tmp_path, capsys):
    out = deal(tmp_path)
    key, sheets = answers(out), sheets_of(out)
    deal(tmp_path, NAMES[:1], secret="another")
    assert (answers(out / "earlier-1"), sheets_of(out / "earlier-1")) == (key, sheets)
    assert len(sheets_of(out)) == 1
    assert re.search("earlier-1.*could guess", capsys.readouterr().out, re.DOTALL)


def test_the_lecturers_own_files_are_kept_and_keys_are_private(tmp_path, capsys):
    (tmp_path / "out").mkdir(0o755)
    (tmp_path / "out/print.html").write_text("mine")
    (tmp_path / "out/notes.txt").write_text("mine too")
    out = deal(tmp_path, ["Ada"], ["mu"])
    assert "earlier-1: ['print.html']" in capsys.readouterr().out
    (out / "key.html").write_text("edited")
    deal(tmp_path, ["Ada", "Bo"], ["mu"])
    kept = {str(path.relative_to(out)): path.read_text() for path in [*out.glob("earlier-*/*"), out / "notes.txt"]}
    assert kept == {"earlier-1/print.html": "mine", "earlier-2/key.html": "edited", "notes.txt": "mine too"}
    private = [*out.glob("key.*"), *out.glob("keys/*"), *out.glob("earlier-*"), out / "moodle.xml", out / "canvas.zip"]
    private += [out / "roster.json", out / "sheets.csv"]
    assert {path.stat().st_mode & 0o077 for path in private} == {0}


def test_no_sheet_holds_the_secret_a_solution_or_an_answer(out):
    assert not [path for path in out.rglob("*.*") if SECRET.encode() in path.read_bytes()]
    for path in [out / "print.html", *out.glob("sheets/*")]:
        page = BeautifulSoup(path.read_text(), "html.parser")
        assert {blank.text for blank in page.select("td span")} == {""}
        assert not re.search(r"So |flow \d|time \d|<script|<!--", str(page))
    solved = BeautifulSoup((out / "key.html").read_text(), "html.parser")
    shown = [float(each.text) for each in solved.select("td span")]
    assert shown == pytest.approx(list(map(float, answers(out))), rel=1e-4)


def test_names_and_titles_stay_text(out):
    for name in ("print.html", "key.html"):
        page = BeautifulSoup((out / name).read_text(), "html.parser")
        assert [each.text for each in page.select("header > b")] == NAMES
        assert page.h1.text == "<i>A/B</i> & *C* $1$"
    assert all(re.fullmatch(r"[\w-]+\.html", name) for name in sheets_of(out))
    assert rows_of(out / "key.csv")[6]["student"] == "'=1+1"


@pytest.mark.browser
def test_each_student_starts_on_a_new_page(browser, out, tmp_path):
    with watched_page(browser) as (page, faults):
        page.goto((out / "print.html").as_uri())
        page.pdf(path=tmp_path / "all.pdf", format="A4")
        assert not faults
    for each in PdfReader(tmp_path / "all.pdf").pages:
        assert sum(name in each.extract_text() for name in NAMES) == 1


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("class.csv", b"name\nAda\n", "With --id, name a column"),
        ("class.csv", b"student\n", "no student"),
        ("class.csv", b"student\nAda\nADA\n", "row 3: 'ADA' is there twice"),
        ("class.csv", b"student,id\n,1\n", "row 2: The student has nothing under 'student'"),
        ("class.csv", b"student,id\nOne, Ada,1\n", "more cells than titles"),
        ("class.csv", "student\nПётр\n".encode("cp1251"), "Save it as UTF-8"),
        ("class.csv", b"Ada,a@example.org\nBo,b@example.org\n", "The columns have no titles"),
        ("out/roster.json", b'{"students": [', "The file is damaged"),
        ("sheet.toml", b"title = Week", "not TOML"),
        ("sheet.toml", b"title = 'a'\nproblems = ['mu']", "must set title, secret and problems"),
        ("sheet.toml", b"title = 'a'\nsecret = ''\nproblems = ['mu']", "The secret must be"),
        ("sheet.toml", b"title = 'a'\nsecret = 'b'\nproblems = 'mu'", "must be a list"),
        ("sheet.toml", b"title = 'a'\nsecret = 'b'\nproblems = ['tolls']", "no family of problems 'tolls'"),
    ],
)
def test_a_fault_is_named_and_changes_no_file(tmp_path, capsys, file, content, cause):
    before = answers(deal(tmp_path, ["Ada"], ["mu"]))
    (tmp_path / file).write_bytes(content)
    assert run(tmp_path) == 1
    assert cause in capsys.readouterr().err
    assert answers(tmp_path / "out") == before
