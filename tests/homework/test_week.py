"""From a platform's roster to its gradebook: whose each row is, the lecturer's decisions, and what is written."""

import csv
import shutil

import pytest
from bs4 import BeautifulSoup

from cndp._cli import main
from tests.homework.classes import STORED, answers, rows_of, run, write_sheet
from tests.homework.test_rosters import CANVAS

IDS = ["ada@example.org", "bo@example.org", "bo2@example.org"]


class Week:
    """Three students, of whom two are called Bo Two, and a problem with two parts."""

    def __init__(self, folder, capsys):
        self.folder = folder
        self.capsys = capsys
        self.decisions = folder / "out/decisions.csv"
        write_sheet(folder, version=2)
        self.deal(CANVAS)
        self.right = [",".join(answers(folder / "out")[i : i + 2]) for i in (0, 2, 4)]

    def deal(self, roster):
        (self.folder / "class.csv").write_text(roster)
        assert run(self.folder) == 0

    def mark(self, rows, *options, header="Who,1a,1b"):
        """Gives the totals, or None after a refusal."""
        (self.folder / "answers.csv").write_text("\n".join([header, *rows]))
        self.capsys.readouterr()
        status = main(["mark", f"{self.folder}/out/key.csv", f"{self.folder}/answers.csv", *map(str, options)])
        self.said = "".join(self.capsys.readouterr())
        return None if status else [row["total"] for row in rows_of(self.folder / "out/marks.csv")]

    def all_right(self, authors=IDS):
        return [f"{author},{right}" for author, right in zip(authors, self.right)]


@pytest.fixture
def week(tmp_path, capsys):
    return Week(tmp_path, capsys)


@pytest.mark.parametrize(
    "authors",
    [
        [each.upper() for each in IDS],
        ["7001", "7002", "7003"],
        ["31", "032", "33.0"],
        ["Ada One", "32", "bo2@example.org"],
    ],
)
def test_a_student_is_found_by_any_column_of_the_roster(week, authors):
    assert week.mark(week.all_right(authors)) == ["2", "2", "2"]


def test_a_name_that_fits_two_is_listed_and_never_guessed(week):
    assert week.mark(week.all_right(["Ada One", "Bo Two", IDS[2]])) == ["2", "", "2"]
    assert "Ambiguous: row 3, with 'Bo Two', fits 'bo2@example.org' and 'bo@example.org'" in week.said


def test_a_second_column_tells_namesakes_apart_and_must_not_contradict_the_first(week):
    header = "Name,Number,1a,1b"
    assert week.mark(week.all_right(["Ada One,", "Bo Two,32", "Bo Two,33"]), header=header) == ["2", "2", "2"]
    assert week.mark(week.all_right(["Ada One,32", "Bo Two,32", "Bo Two,33"]), header=header) == ["", "2", "2"]


def test_the_lecturer_may_say_whose_a_mistyped_name_is(week):
    rows = week.all_right(["ada@exmaple.org", *IDS[1:]])
    assert week.mark(rows) == ["", "2", "2"]
    assert "Is it 'ada@example.org'?" in week.said
    week.decisions.write_text("student,problem,mark\nAda One,name,ada@exmaple.org\n")
    assert week.mark(rows) == ["2", "2", "2"]


def test_namesakes_who_typed_the_same_are_told_apart_by_the_times_of_their_rows(week):
    rows = week.all_right(["9:00,Ada One", "9:05,Bo Two", "9:10,Bo Two"])
    week.decisions.write_text("student,problem,mark\n32,name,Bo Two\n")
    assert week.mark(rows, header="When,Who,1a,1b") == ["2", "", ""]
    assert "Unused: your decision on 'bo two' fits 2 rows" in week.said
    week.decisions.write_text("student,problem,mark\n32,name,9:05\n33,name,9:10\n")
    assert week.mark(rows, header="When,Who,1a,1b") == ["2", "2", "2"]


def test_an_address_is_known_by_its_login_if_the_roster_has_no_other(week):
    assert week.mark(week.all_right([IDS[0], "0032@example.com", IDS[2]])) == ["2", "", "2"]
    week.deal(CANVAS.replace("@example.org", ""))
    assert week.mark(week.all_right([each.replace(".org", ".com") for each in IDS])) == ["2", "2", "2"]


def rewrite_key(week, change):
    rows = [change(list(row.values())) for row in rows_of(week.folder / "out/key.csv")]
    lines = ["student,problem,answer,tolerance", *map(",".join, filter(None, rows))]
    (week.folder / "out/key.csv").write_text("\n".join(lines))


def test_a_key_that_a_spreadsheet_has_rounded_costs_no_point_and_an_edited_answer_decides(week):
    rewrite_key(week, lambda row: [*row[:2], f"{float(row[2]):.2f}", row[3]])
    assert week.mark(week.all_right()) == ["2", "2", "2"]
    week.deal(CANVAS)
    assert not list(week.folder.glob("out/earlier*"))
    rewrite_key(week, lambda row: [*row[:2], "0.1", row[3]] if row[:2] == [IDS[0], "1a"] else row)
    assert week.mark(week.all_right()) == ["1", "2", "2"]


def test_a_cancelled_part_stays_cancelled_also_for_a_late_student(week):
    rewrite_key(week, lambda row: row if row[1] == "1a" else None)
    week.deal(CANVAS + '"Three, Cy",7004,0034,cy@example.org,Friday,,\n')
    assert [row["problem"] for row in rows_of(week.folder / "out/key.csv")] == ["1a"] * 4


def test_a_part_that_the_key_lacks_for_one_student_is_listed(week):
    rewrite_key(week, lambda row: None if row[:2] == [IDS[0], "1b"] else row)
    week.deal(CANVAS)
    assert week.mark(week.all_right()) == ["1", "2", "2"]
    assert "The key has 1 of the 2 parts for 'ada@example.org'" in week.said


def test_a_decision_gives_the_total_and_outlasts_new_exports_and_a_late_student(week):
    ada = f"{IDS[0]},=3+5=9,{week.right[0].split(',')[1]}"
    assert week.mark([ada]) == ["", "", ""]
    [asked] = rows_of(week.decisions)
    assert list(asked.values())[:4] == [IDS[0], "1a", "", "'=3+5=9"]
    week.decisions.write_text(";".join(asked) + "\n" + ";".join((asked | {"mark": "0,5"}).values()))
    week.deal(CANVAS + '"Three, Cy",7004,0034,cy@example.org,Friday,,\n')
    assert week.mark([f"{IDS[1]},twelve,0", ada]) == ["1.5", "", "", ""]
    assert [(row["student"], row["mark"]) for row in rows_of(week.decisions)] == [(IDS[0], "0,5"), (IDS[1], "")]
    assert "Changed" not in week.said
    assert week.mark(week.all_right()) == ["1.5", "2", "2", ""]
    assert "Changed: 1a of 'ada@example.org'" in week.said
    assert len(rows_of(week.decisions)) == 1


def test_decisions_overrule_all_other_marks(week):
    week.decisions.write_text("Student,Problem,Mark\n31,1A,0\n7003,1a,1\n7003,1b,0\n")
    assert week.mark(week.all_right()[:2]) == ["1", "2", "1"]


def test_decisions_on_other_numbers_go_with_their_key(week):
    week.decisions.write_text(f"student,problem,mark\n{IDS[0]},1a,0\n")
    write_sheet(week.folder, secret="another secret", version=2)
    week.deal(CANVAS)
    assert (len(rows_of(week.decisions)), len(rows_of(week.folder / "out/earlier-1/decisions.csv"))) == (0, 1)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Bo Two,1a,1", "fits several"),
        ("32,name,Bo Two\n33,name,bo two", "to another student"),
        ("31,2a,1", "no problem '2a'"),
        ("31,1a,yes", "from 0 to 1"),
        ("31,1a,2", "from 0 to 1"),
        ("31,1a,1\n7001,1a,0", "row 3: An earlier row has another mark"),
    ],
)
def test_a_decision_that_is_unclear_is_refused(week, rows, cause):
    week.decisions.write_text(f"student,problem,mark\n{rows}\n")
    assert week.mark(week.all_right()) is None
    assert cause in week.said


def test_the_gradebook_has_the_rosters_columns_as_they_came_and_only_final_totals(week, tmp_path):
    rows = [week.all_right()[0], f"{IDS[1]},0,?", f"{IDS[2]},0,twelve"]
    week.mark(rows, "--gradebook", tmp_path / "upload.csv")
    with open(tmp_path / "upload.csv", newline="") as file:
        assert list(csv.reader(file)) == [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Week 1"],
            ["One, Ada", "7001", "0031", IDS[0], "Monday", "2"],
            ["Two, Bo", "7002", "0032", IDS[1], "Monday", "0"],
            ["Two, Bo", "7003", "0033", IDS[2], "Friday", ""],
        ]
    assert "1a: 1 of 3 right\n   1b: 1 of 2 right" in week.said


def test_each_student_gets_a_page_with_nothing_of_the_others(week, tmp_path):
    rows = [f"{IDS[0]},0,{week.right[0].split(',')[1]}", f"{IDS[1]},<b>1</b>,0"]
    week.mark(rows, "--feedback", tmp_path / "pages")
    paths = [tmp_path / "pages" / row["file"] for row in rows_of(tmp_path / "out/sheets.csv")]
    ada, bo, absent = (BeautifulSoup(path.read_text(), "html.parser") for path in paths)
    typed, right, mark = (cell.text for cell in ada.select(".marks td")[:3])
    assert (typed, float(right), mark) == ("0", pytest.approx(float(week.right[0].split(",")[0]), rel=1e-4), "0")
    assert "Your total is 1 of 2." in ada.text and "So μ(S) ≈" in ada.text and "Two" not in ada.text
    assert "<b>1</b>" in bo.text and "no total yet" in bo.text and "no total yet" in absent.text
    assert {path.stat().st_mode & 0o077 for path in [*paths, tmp_path / "out/marks.csv", week.decisions]} == {0}


@pytest.mark.parametrize(
    ("option", "name"),
    [
        ("--gradebook", "class.csv"),
        ("--gradebook", "out/marks.csv"),
        ("--out", "class.csv"),
        ("--feedback", "out/sheets"),
    ],
)
def test_nothing_is_written_over_the_roster_or_among_the_sheets(week, tmp_path, option, name):
    assert week.mark(week.all_right(), option, tmp_path / name) is None
    assert f"Give {option}" in week.said
    assert (tmp_path / "class.csv").read_text() == CANVAS


def test_a_stored_week_is_marked_as_it_was(tmp_path):
    shutil.copytree(STORED / "week-1", tmp_path, dirs_exist_ok=True)
    assert main(["mark", f"{tmp_path}/key.csv", f"{tmp_path}/answers.csv", "--gradebook", f"{tmp_path}/up.csv"]) == 0
    assert [(row["ID"], row["Week 1"]) for row in rows_of(tmp_path / "up.csv")] == [
        ("7001", "1.5"),
        ("7002", "2"),
        ("7003", "0"),
    ]


def test_a_stored_week_takes_a_late_student(tmp_path):
    shutil.copytree(STORED / "week-1", tmp_path / "out")
    write_sheet(tmp_path, version=2)
    (tmp_path / "class.csv").write_text(CANVAS + '"Three, Cy",7004,0034,cy@example.org,Friday,,\n')
    assert run(tmp_path) == 0
    assert answers(tmp_path / "out")[:6] == answers(STORED / "week-1")
