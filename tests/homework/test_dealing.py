"""`cndp homework`, through its command line."""

import base64
import csv
import re
import tomllib
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from cndp._cli import main
from cndp.exercises._families import FAMILIES
from tests.browsing import ROOT, watched_page
from tests.formats.workbooks import workbook

SECRET = "a secret of some length"
NAMES = ["Ada One", "=1+1", "<b>Bo</b> & $x$", "../../Çelik, Zoë", "007"]


def deal(folder, names=NAMES, problems=("toll", "relaxation", "mu"), title="Week 1", secret=SECRET):
    folder.mkdir(exist_ok=True)
    (folder / "sheet.toml").write_text(f"title = '{title}'\nsecret = '{secret}'\nproblems = {list(problems)}")
    with open(folder / "class.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["student"], *([name] for name in names)])
    assert run(folder) == 0
    return folder / "out"


def run(folder):
    return main(["homework", f"{folder}/sheet.toml", "--students", f"{folder}/class.csv", "--out", f"{folder}/out"])


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheets_of(out):
    return {path.name: path.read_text() for path in (out / "sheets").iterdir()}


def answers(out):
    return [row["answer"] for row in rows_of(out / "key.csv")]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return deal(tmp_path_factory.mktemp("homework"), title="<i>A/B</i> & *C* $1$")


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


def test_the_sheets_of_a_release_come_out_the_same_again(tmp_path):
    stored = rows_of(ROOT / "tests/stored/key-1.csv")
    families = (ROOT / "tests/stored/key-1.txt").read_text().split()
    assert rows_of(deal(tmp_path, ["Ada", "Zoë"], families) / "key.csv") == stored


def test_a_late_student_changes_nobodys_sheet(tmp_path):
    before = sheets_of(deal(tmp_path, NAMES[1:]))
    after = sheets_of(deal(tmp_path, NAMES))
    assert len(after) == len(NAMES)
    assert before.items() < after.items()
    assert not list(tmp_path.glob("out/earlier*"))


def test_a_widened_tolerance_outlasts_a_late_student(tmp_path):
    key = deal(tmp_path, ["Ada"], ["mu"]) / "key.csv"
    key.write_text(key.read_text().replace(",0.0001", ",0.05"))
    deal(tmp_path, ["Ada", "Bo"], ["mu"])
    assert [row["tolerance"] for row in rows_of(key)] == ["0.05", "0.05", "0.0001", "0.0001"]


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
    assert "Your own print.html is now in" in capsys.readouterr().out
    (out / "key.html").write_text("edited")
    deal(tmp_path, ["Ada", "Bo"], ["mu"])
    kept = {str(path.relative_to(out)): path.read_text() for path in [*out.glob("earlier-*/*"), out / "notes.txt"]}
    assert kept == {"earlier-1/print.html": "mine", "earlier-2/key.html": "edited", "notes.txt": "mine too"}
    private = [*out.glob("key.*"), *out.glob("keys/*"), *out.glob("earlier-*"), out / "moodle.xml", out / "canvas.zip"]
    assert {path.stat().st_mode & 0o077 for path in private} == {0}


def test_a_roster_may_be_a_workbook_whose_names_are_numbers(tmp_path):
    key = rows_of(deal(tmp_path, ["20270001", "Zoë"], ["mu"]) / "key.csv")
    (tmp_path / "class.csv").write_bytes(workbook("student\n20270001\nZoë"))
    assert run(tmp_path) == 0
    assert rows_of(tmp_path / "out/key.csv") == key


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


def due_in_a_bank(out):
    return sorted((row["problem"], float(row["answer"]), float(row["tolerance"])) for row in rows_of(out / "key.csv"))


def test_moodles_bank_has_each_variant_in_the_category_of_its_number(out):
    assert (out / "moodle.xml").read_text().startswith("<?xml")
    found = []
    for question in ElementTree.parse(out / "moodle.xml").getroot():
        if question.get("type") == "category":
            *path, category = re.split("(?<!/)/(?!/)", question.findtext("category/text"))
            assert path == ["$course$", "top", "<i>A//B<//i> & *C* $1$"]
            continue
        assert (question.get("type"), question.find("answer").get("fraction")) == ("numerical", "100")
        assert question.findtext("name/text") and question.findtext("generalfeedback/text")
        found.append((category[:2], *(float(question.findtext(f"answer/{tag}")) for tag in ("text", "tolerance"))))
        images = BeautifulSoup(question.findtext("questiontext/text"), "html.parser").select("img[alt]")
        files = question.findall("questiontext/file[@encoding='base64']")
        assert [image["src"] for image in images] == [f"@@PLUGINFILE@@/{file.get('name')}" for file in files]
        assert len(files) == (not category.startswith("3"))
        assert all(ElementTree.fromstring(base64.b64decode(file.text)).tag.endswith("svg") for file in files)
    assert sorted(found) == due_in_a_bank(out)


def test_canvass_quiz_draws_one_variant_of_each_number(out):
    package = zipfile.ZipFile(out / "canvas.zip")
    manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
    files = [unquote(each.get("href")) for each in manifest.findall(".//{*}file")]
    assert set(files) <= set(package.namelist())
    quiz = ElementTree.fromstring(package.read(files[0]))
    assert quiz.find("{*}assessment").get("title") == "<i>A/B</i> & *C* $1$"
    found = []
    for group in quiz.findall(".//{*}section/{*}section"):
        assert group.findtext(".//{*}selection_number") == "1"
        for item in group.findall("{*}item"):
            text, solution = (BeautifulSoup(each.text, "html.parser") for each in item.findall(".//{*}mattext"))
            assert not text.em and not solution.em and "\\" not in str(text) + str(solution)
            assert len(text.select("img")) == (not text.text.startswith("3"))
            assert all(image["src"].partition("/")[2] in files for image in text.select("img"))
            low, high = (float(item.findtext(f".//{{*}}var{side}")) for side in ("gte", "lte"))
            found.append((text.text[:2], (low + high) / 2, (high - low) / 2))
    for one, due in zip(sorted(found), due_in_a_bank(out), strict=True):
        assert one == pytest.approx(due, abs=5.1e-5)


def test_a_question_that_two_students_share_is_in_the_banks_once(tmp_path):
    out = deal(tmp_path, [f"Student {i}" for i in range(60)], ["mu"])
    texts = [each.text for each in ElementTree.parse(out / "moodle.xml").findall("question/questiontext/text")]
    assert len(set(texts)) == len(texts) < 120


@pytest.mark.browser
def test_each_student_starts_on_a_new_page(browser, out, tmp_path):
    with watched_page(browser) as (page, faults):
        page.goto((out / "print.html").as_uri())
        page.pdf(path=tmp_path / "all.pdf", format="A4")
        assert not faults
    for each in PdfReader(tmp_path / "all.pdf").pages:
        assert sum(name in each.extract_text() for name in NAMES) == 1


@pytest.mark.parametrize(
    "roster",
    [
        "student\nOne, Ada\nBo Two\n",
        ' student \n"One, Ada"\nBo Two\n',
        'Student\r\n"One, Ada"\r\n\r\nBo Two',
        "Winter term\n\nid;STUDENT;group\n1;One, Ada;a\n2;Bo Two;b\n",
        'student,mail\n"One, Ada",a@b\nBo Two,c@d\n',
    ],
)
def test_a_roster_is_read_as_it_is_saved(tmp_path, roster):
    wanted = rows_of(deal(tmp_path, ["One, Ada", "Bo Two"], ["mu"]) / "key.csv")
    (tmp_path / "class.csv").write_text(roster)
    assert run(tmp_path) == 0
    assert rows_of(tmp_path / "out/key.csv") == wanted


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("class.csv", b"name\nAda\n", "No column has the title student"),
        ("class.csv", b"student\n", "no student"),
        ("class.csv", b"student\nAda\nADA\n", "row 3: 'ADA' is there twice"),
        ("class.csv", b"student,id\n,1\n", "row 2: The student has no name"),
        ("class.csv", b"student,id\nOne, Ada,1\n", "more cells than titles"),
        ("class.csv", "student\nПётр\n".encode("cp1251"), "Save it as UTF-8"),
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
