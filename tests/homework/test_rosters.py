"""Rosters in the shapes in which platforms export them. The people are made up."""

import shutil

import pytest
from bs4 import BeautifulSoup

from tests.formats.workbooks import workbook
from tests.homework.classes import STORED, answers, deal, rows_of, run, sheets_of, write_sheet

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (88),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"One, Ada",7001,0031,ada@example.org,Monday,9.00,90
"Two, Bo",7002,0032,bo@example.org,Monday,8.00,80
"Two, Bo",7003,0033,bo2@example.org,Friday,8.00,80
"Student, Test",7099,,77c1,Monday,,
"""
ADDRESSES = ["ada@example.org", "bo@example.org"]


@pytest.fixture
def students(tmp_path, capsys):
    def students(roster, *options):
        write_sheet(tmp_path)
        (tmp_path / "class.csv").write_bytes(roster if isinstance(roster, bytes) else roster.encode())
        assert run(tmp_path, *options) == 0, capsys.readouterr().err
        return [(row["student"], row["name"]) for row in rows_of(tmp_path / "out/sheets.csv")]

    return students


@pytest.mark.parametrize(
    ("roster", "ids", "column"),
    [
        ("Prénom;Nom;Numéro;Courriel\nAda;One;0031;ada@example.org\nBo;Two;0032;bo@example.org", ADDRESSES, "Courriel"),
        ("Roads\n\n名前,メール\nAda One,ada@example.org\n\nBo Two,bo@example.org\n,\n", ADDRESSES, "メール"),
        ("No,Name,Group,Number\n1,Ada One,A,0031\n2,Bo Two,A,0032\n,Total,,2\n", ["0031", "0032"], "Number"),
        ("Name,Year,Number\nAda One,2026,4031\nBo Two,2026,4032\nSumme,,2\n", ["4031", "4032"], "Number"),
        ("Name,Mail,Number\nAda One,ada@example.org,4031\nBo Two,,4032\n", ["4031", "4032"], "Number"),
        ("Name,Nr\nAda One,4031\nBo Two,4032\nTotal: 2\nPrinted on 2 May 2027\n", ["4031", "4032"], "Nr"),
        ("Group,Name,Mail\nG1,Ada One,ada@example.org\nG2,Bo Two,bo@example.org\n", ADDRESSES, "Mail"),
        pytest.param(workbook("Nr,Vorname,Name\n4031,Ada,One\n4032,Bo,Two"), ["4031", "4032"], "Nr", id="workbook"),
    ],
)
def test_the_column_is_told_by_its_values_and_named(students, capsys, tmp_path, roster, ids, column):
    assert students(roster) == list(zip(ids, ["Ada One", "Bo Two"]))
    assert f"by the column {column!r}" in capsys.readouterr().out
    headers = BeautifulSoup((tmp_path / "out/print.html").read_text(), "html.parser").select("header > b")
    assert [each.text for each in headers] == [f"Ada One ({ids[0]})", f"Bo Two ({ids[1]})"]


def test_canvass_own_rows_are_no_students_and_namesakes_are_two(students, capsys):
    assert students(CANVAS) == list(zip([*ADDRESSES, "bo2@example.org"], ["One, Ada", "Two, Bo", "Two, Bo"]))
    assert capsys.readouterr().out.count("is not a student") == 3


def test_a_student_called_sum_is_no_row_of_totals(students):
    assert students("Name,Number\nOne,4031\nSum,4032\n") == [("4031", "One"), ("4032", "Sum")]


def test_a_late_namesake_changes_nobodys_sheet(students, tmp_path):
    assert students(CANVAS.replace('"Two, Bo",7003', '"Three, Cy",7003'))[1][0] == "Two, Bo"
    before = sheets_of(tmp_path / "out")
    students(CANVAS.replace('"Two, Bo",7003', '"Three, Cy",7003') + '"One, Ada",7004,0034,a4@example.org,Friday,,\n')
    assert before.items() < sheets_of(tmp_path / "out").items()


@pytest.mark.parametrize(
    ("roster", "newcomer"),
    [
        ("Seat,Name,Mail\n101,Ada One,ada@example.org\n{}", "102,Cy Three,cy@example.org"),
        ("Number,Student,Mail\n101,Ada One,ada@example.org\n{}", "103,Bo Two,cy@example.org"),
    ],
)
def test_a_newcomer_takes_over_no_sheet_with_a_seat_or_a_name(students, tmp_path, roster, newcomer):
    [ada, (bo, _)] = students(roster.format("102,Bo Two,bo@example.org"))
    (tmp_path / "out/decisions.csv").write_text(f"student,problem,mark\n{bo},1a,1\n")
    assert students(roster.format(newcomer)) == [ada, ("cy@example.org", newcomer.split(",")[1])]
    assert rows_of(tmp_path / "out/decisions.csv") == []


def test_a_corrected_name_keeps_its_numbers(students, tmp_path):
    students("student,mail\nAda Onne,ada@example.org\nBo Two,bo@example.org")
    before = answers(tmp_path / "out")
    assert students("student,mail\nAda One,ada@example.org\nBo Two,bo@example.org")[0][1] == "Ada One"
    assert answers(tmp_path / "out") == before


def test_a_spreadsheet_that_drops_the_leading_zeros_changes_no_sheet(students, tmp_path):
    before = students("Name,Number\nAda One,004031\nBo Two,004032"), answers(tmp_path / "out")
    assert (students(workbook("Name,Number\nAda One,4031\nBo Two,4032")), answers(tmp_path / "out")) == before


def test_the_lecturer_may_choose_the_column(students):
    assert [each for each, _ in students(CANVAS, "--id", "sis user id")] == ["0031", "0032", "0033"]
    assert [each for each, _ in students("Name\nOne, Ada\nBo Two", "--id", "Name")] == ["One, Ada", "Bo Two"]


@pytest.mark.parametrize(("title", "cause"), [("Student", "is there twice"), ("Login", "No column has the title")])
def test_a_chosen_column_must_tell_all_apart(tmp_path, capsys, title, cause):
    write_sheet(tmp_path)
    (tmp_path / "class.csv").write_text(CANVAS)
    assert run(tmp_path, "--id", title) == 1
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "roster",
    [
        "student\nOne, Ada\nBo Two\n",
        ' student \n"One, Ada"\nBo Two\n',
        'Student\r\n"One, Ada"\r\n\r\nBo Two',
        "Winter term\n\nid;STUDENT;group\n1;One, Ada;a\n2;Bo Two;b\n",
        'student,mail\n"One, Ada",a@b\nBo Two,c@d\n',
        'Email Address,number\n"One, Ada",4031\nBo Two,4032\n',
    ],
)
def test_a_roster_that_version_1_6_took_gives_the_same_variants(students, tmp_path, roster):
    wanted = rows_of(deal(tmp_path / "plain", ["One, Ada", "Bo Two"], ["mu"]) / "key.csv")
    students(roster)
    assert rows_of(tmp_path / "out/key.csv") == wanted


def test_a_roster_may_be_a_workbook_whose_names_are_numbers(students):
    assert [each for each, _ in students(workbook("student\n20270001\nZoë"))] == ["20270001", "Zoë"]


def test_a_folder_of_version_1_6_takes_a_late_student(tmp_path):
    (tmp_path / "out").mkdir()
    shutil.copy(STORED / "key-1.csv", tmp_path / "out/key.csv")
    out = deal(tmp_path, ["Ada", "Zoë", "Late"], (STORED / "key-1.txt").read_text().split())
    assert rows_of(out / "key.csv")[:64] == rows_of(STORED / "key-1.csv")
    assert not list(out.glob("earlier*"))
