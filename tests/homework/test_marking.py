"""`cndp mark`, against a key that no family made."""

import pytest

from cndp._cli import main
from tests.browsing import ROOT
from tests.formats.workbooks import workbook
from tests.homework.test_dealing import rows_of

KEY = """\
student,problem,answer,tolerance
Zoë One,1a,2.333333333,0.001
Zoë One,1b,0.5,0.0001
'=Bo,1a,12.0,0.01
'=Bo,1b,1.125,0.001
"""
HEAD = "student,1a,1b\n"
BO = "=Bo,12,1.125\n"


@pytest.fixture
def mark(tmp_path, capsys):
    def mark(answers, key=KEY, encoding="utf-8", out="marks.csv"):
        (tmp_path / "key.csv").write_text(key, encoding="utf-8-sig")
        (tmp_path / "answers.csv").write_bytes(answers if isinstance(answers, bytes) else answers.encode(encoding))
        options = ["--out", f"{tmp_path}/{out}", *(["--encoding", encoding] if encoding.startswith("cp") else [])]
        status = main(["mark", f"{tmp_path}/key.csv", f"{tmp_path}/answers.csv", *options])
        marks = None if status else [",".join(row.values()) for row in rows_of(tmp_path / out)]
        return marks, "".join(capsys.readouterr())

    return mark


@pytest.mark.parametrize(
    ("answers", "encoding"),
    [
        (f"{HEAD}Zoë One,2.333,0.5\n{BO}", "utf-8"),
        ("Student;1b;1a\r\n=BO;1,125;12\r\nZOË  one;0,5;2,333\r\n", "cp1252"),
        ("student\t1a\t1b\nZoe\u0308 One\t7/3\t½\n'=Bo\t12,00\t9/8\n", "utf-16"),
        ('Time,Student *,Problem 1a:,1B)\n12/30/2026,zoë one,"2,333",50%\n1/1/2027,=bo,= 24/2,"1,125"\n', "utf-8-sig"),
        ("Email Address,1(a) How long?,1(a) How long? [Score],Q1.b\nZoë One,7/3,0/0,0.5\n=Bo,12,0/0,9/8\n", "utf-8"),
        pytest.param(workbook(HEAD + "Zoë One,2.333,0.5\n'=Bo,12,9/8"), "", id="workbook"),
        ("Week 1\n\nstudent|1a|1b|\nZoë One|T = 7/3|.5|\n=Bo|sqrt(144)|1.125|\n", "utf-8"),
    ],
)
def test_answers_are_read_as_forms_and_spreadsheets_save_them(mark, answers, encoding):
    marks, said = mark(answers, encoding=encoding)
    assert marks == ["Zoë One,1,1,2", "'=Bo,1,1,2"]
    assert said.splitlines()[1:] == ["Of 4 marks, 4 are points. Of 2 students, 2 have no empty cell."]


@pytest.mark.parametrize(("typed", "point"), [("11.99", 1), ("12.01", 1), ("12.011", 0), ("-12", 0), ("0", 0), ("", 0)])
def test_a_point_is_for_a_number_within_the_tolerance(mark, typed, point):
    marks, said = mark(f"{HEAD}=Bo,{typed},1.125\n")
    assert marks[1] == f"'=Bo,{point},1,{point + 1}"
    assert ("Blank: '=Bo' has no answer to 1a" in said) == (not typed)


@pytest.mark.parametrize(
    "typed",
    ["twelve", "1 1/2", "1/0", "nan", "1/2/2026", "2026-01-02", "01.02.26", "2-Jan", "7-5", "46024", "#DIV/0!", "=A1"],
)
def test_an_unreadable_answer_is_listed_and_gets_no_0(mark, typed):
    marks, said = mark(f"{HEAD}Zoë One,7/3,{typed}\n{BO}")
    assert marks == ["Zoë One,1,,1", "'=Bo,1,1,2"]
    assert f"Unreadable: 1b of 'Zoë One', in row 2, is {typed!r}" in said


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "Missing: 'Zoë One'"),
        ("Zoe One,7/3,0.5\n", "Unknown: 'Zoe One', in row 2, is not in the key. Is it 'Zoë One'?"),
        ("Zoë One,7/3,0.5\nzoë one,7/3,0.6\n", "Repeated: 'Zoë One' has the rows 2, 3, which differ"),
        ("Zoë One,2,333,0.5\n", "row 2, of 'Zoë One', has more cells"),
        ("Zoë One,2,333,\n", "row 2, of 'Zoë One', has more cells"),
    ],
)
def test_a_student_who_cannot_be_marked_is_listed_and_gets_no_0(mark, rows, cause):
    marks, said = mark(HEAD + rows + BO)
    assert marks == ["Zoë One,,,", "'=Bo,1,1,2"]
    assert cause in said


def test_a_form_that_was_sent_twice_is_marked_once(mark):
    marks, said = mark(HEAD + BO + BO)
    assert marks[1] == "'=Bo,1,1,2"
    assert "Repeated: '=Bo'" in said


def test_marks_that_were_corrected_by_hand_are_kept(mark, tmp_path):
    mark(HEAD + BO)
    mark(HEAD + BO)
    corrected = (tmp_path / "marks.csv").read_bytes().replace(b",,,", b",1,0,1")
    (tmp_path / "marks.csv").write_bytes(corrected)
    assert "marks-earlier-1.csv" in mark(HEAD + BO)[1]
    assert [path.read_bytes() for path in tmp_path.glob("*earlier*")] == [corrected]


def test_the_answers_to_another_sheet_raise_a_doubt(mark):
    _, said = mark("student,1a,1b,2a\n=Bo,3,4,5\nZoë One,6\n")
    for words in ("the key has no problem 2a", "Row 3 has too few cells", "Is this the key of these sheets?"):
        assert words in said


def test_a_key_may_be_edited_in_a_spreadsheet(mark):
    key = KEY.replace(",", ";").replace(".", ",").replace("0,01", "0,5")
    assert mark(f"{HEAD}=Bo,12.4,1.125\n", key)[0][1] == "'=Bo,1,1,2"


def test_a_key_of_the_first_format_is_understood(mark):
    key = (ROOT / "tests/stored/key-1.csv").read_text(encoding="utf-8")
    rows = [row for row in rows_of(ROOT / "tests/stored/key-1.csv") if row["student"] == "Ada"]
    titles, answers = (",".join(row[column] for row in rows) for column in ("problem", "answer"))
    assert mark(f"student,{titles}\nAda,{answers}\n", key)[0][0] == "Ada" + ",1" * 32 + ",32"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["student,1a\n=Bo,12\n"], "No column has the title '1b'"),
        (["student,1a,1b,1A\n"], "Several columns have the title '1a'"),
        ([HEAD + BO, HEAD + BO], "No column has the title 'problem'"),
        ([HEAD + BO, KEY.replace("12.0", "twelve")], "row 4: 'twelve' is not a number"),
        ([HEAD + BO, KEY + "=bo,1a,3,1\n"], "one row for each student"),
        ([HEAD + BO, KEY, "utf-8", "key.csv"], "would overwrite"),
        ([HEAD + BO, KEY, "utf-8", "answers.csv"], "would overwrite"),
        ([HEAD + BO, KEY, "utf-8", "marks.xlsx"], "are a CSV file"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(mark, arguments, cause):
    marks, said = mark(*arguments)
    assert marks is None
    assert cause in said
