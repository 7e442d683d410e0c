"""`cndp mark`, against a key that no family made."""

import pytest

from cndp._cli import main
from tests.formats.workbooks import workbook
from tests.homework.classes import STORED, rows_of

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
        ("Wer,(1a) Zeit,(1b) Fluss\nOne Zoë,7/3,0.5\n=Bo,12,9/8\n", "utf-8"),
        ("Name,Question 1,Response 1,Right answer 1,Response 2\nZoë One,T?,7/3,5,0.5\n=Bo,T?,12,5,9/8\n", "utf-8"),
        ("First,Last,Antwort 1,Antwort 2\nZoë,One,7/3,0.5\n,=Bo,12,9/8\n", "utf-8"),
        pytest.param(workbook(HEAD + "Zoë One,2.333,0.5\n'=Bo,12,9/8"), "", id="workbook"),
        ("Week 1\n\nstudent|1a|1b|\nZoë One|T = 7/3|.5|\n=Bo|sqrt(144)|1.125|\n", "utf-8"),
    ],
)
def test_answers_are_read_as_forms_and_spreadsheets_save_them(mark, answers, encoding):
    marks, said = mark(answers, encoding=encoding)
    assert marks == ["Zoë One,1,1,2", "'=Bo,1,1,2"]
    assert said.splitlines()[1:] == ["   1a: 2 of 2 right", "   1b: 2 of 2 right", "Students with a total: 2 of 2."]


@pytest.mark.parametrize(("typed", "point"), [("11.99", 1), ("12.01", 1), ("12.011", 0), ("-12", 0), ("0", 0)])
def test_a_point_is_for_a_number_within_the_tolerance(mark, typed, point):
    assert mark(f"{HEAD}=Bo,{typed},1.125\n")[0][1] == f"'=Bo,{point},1,{point + 1}"


@pytest.mark.parametrize("typed", ["", "?", "-", "n/a", "N.A."])
def test_no_answer_scores_0_and_is_listed(mark, typed):
    marks, said = mark(f"{HEAD}=Bo,{typed},1.125\n")
    assert marks[1] == "'=Bo,0,1,1"
    assert "Blank: '=Bo' has no answer to 1a" in said


@pytest.mark.parametrize(
    ("typed", "point"),
    [
        ("2.333 min", 1),
        ("7/3 €", 1),
        ("2,333 cars/hour", 1),
        ("7/3 (minutes)", 1),
        ("2.5 min", 0),
        ("2.3 ≈ 7/3", 1),
        ("7/3 h = 2.33 h", 1),
        ("2 = 2.333", 1),
        ("2.333 ≈ 2", 1),
        ("2.3 = 23/10", 0),
        ("2.33 (7/3)", 1),
        ("7 (1/3)", 1),
        ("2.5 (5/2)", 0),
        ("1/(7/3)", 0),
        ("7/3(2)+1(3)", 0),
    ],
)
def test_a_unit_is_passed_over_and_the_most_exact_side_counts(mark, typed, point):
    assert mark(f'{HEAD}Zoë One,"{typed}",0.5\n')[0][0] == f"Zoë One,{point},1,{point + 1}"


@pytest.mark.parametrize(
    "typed",
    ["twelve", "1 1/2", "1/0", "nan", "1/2/2026", "2026-01-02", "01.02.26", "2-Jan", "7-5", "46024", "#DIV/0!", "=A1"]
    + ["1/2 = 0.7", "0.7 = 1/2", "0.5 million", "0.5 or 0.7", "0.5 (3/4)", "0.4(9)", "0 min 30 s"],
)
def test_an_unreadable_answer_is_listed_and_leaves_no_total(mark, typed):
    marks, said = mark(f"{HEAD}Zoë One,7/3,{typed}\n{BO}")
    assert marks == ["Zoë One,1,,", "'=Bo,1,1,2"]
    assert f"Unreadable: 1b of 'Zoë One', in row 2, is {typed!r}" in said


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "Missing: 'Zoë One'"),
        ("Zoe One,7/3,0.5\n", "Unknown: 'Zoe One', in row 2, is not in the key. Is it 'Zoë One'?"),
        ("Zoë One,2,333,0.5\n", "row 2, of 'Zoë One', has more cells"),
        ("Zoë One,2,333,\n", "row 2, of 'Zoë One', has more cells"),
    ],
)
def test_a_student_who_cannot_be_marked_is_listed_and_gets_no_0(mark, rows, cause):
    marks, said = mark(HEAD + rows + BO)
    assert marks == ["Zoë One,,,", "'=Bo,1,1,2"]
    assert cause in said


@pytest.mark.parametrize("spare", ["", "Comments"])
def test_a_decimal_comma_that_has_spilt_into_a_spare_column_is_listed(mark, spare):
    marks, said = mark(f"student,1a,1b,{spare}\nZoë One,2,333,0.5\n=Bo,12,1.125,\n")
    assert marks == ["Zoë One,,,", "'=Bo,1,1,2"]
    assert "A decimal comma may have split" in said


def test_a_point_that_may_mark_the_thousands_is_the_lecturers_to_decide(mark):
    assert mark(f"{HEAD}=Bo,1.250,1.250\n", KEY.replace("12.0", "1250"))[0][1] == "'=Bo,,0,"


def test_a_column_of_numbers_after_the_answers_is_no_spilt_comma(mark):
    assert mark("student,1a,1b,Hours\nZoë One,2,1,3\n=Bo,12,1,2\n")[0] == ["Zoë One,0,0,0", "'=Bo,1,0,1"]


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("2027/01/04 11:00:00 AM CET", "2027/01/04 1:30:00 PM CET"),
        ("2027/01/09 9:00:00 AM GMT+1", "2027/02/01 8:00:00 AM GMT+1"),
        ("12/31/26 9:00", "1/2/27 9:00"),
        ("1/4/27 9:00", "1/4/27 10:00"),
        ("31.01.2027 09:00", "01.02.2027 08:00"),
        ("Sunday, 31 January 2027, 9:00 AM", "Monday, 1 February 2027, 8:00 AM"),
        ("Sonntag, 28. Februar 2027, 09:00", "Montag, 1. März 2027, 08:00"),
        ("2027-01-04T09:00:00", "2027-01-04T09:00:30"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_the_latest_submission_counts_wherever_it_stands(mark, earlier, later, step):
    rows = [f'"{earlier}",=Bo,11,1.125\n', f'"{later}",=Bo,12,1.125\n'][::step]
    marks, said = mark(f"When,{HEAD}{''.join(rows)}")
    assert marks[1] == "'=Bo,1,1,2"
    assert f"Repeated: '=Bo' has the rows 2, 3. Row {3 if step == 1 else 2} counts." in said


def test_without_times_the_lowest_row_with_an_answer_counts(mark):
    assert mark(f"{HEAD}=Bo,11,1\n{BO}=Bo,-,-\n")[0][1] == "'=Bo,1,1,2"


def test_times_that_can_be_read_in_either_order_decide_nothing(mark):
    marks, said = mark(f"When,{HEAD}1/2/27 9:00,=Bo,11,1\n2/1/27 9:00,{BO}")
    assert marks[1] == "'=Bo,,,"
    assert "whose times do not show which is the latest" in said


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
    key = (STORED / "key-1.csv").read_text(encoding="utf-8")
    rows = [row for row in rows_of(STORED / "key-1.csv") if row["student"] == "Ada"]
    titles, answers = (",".join(row[column] for row in rows) for column in ("problem", "answer"))
    assert mark(f"student,{titles}\nAda,{answers}\n", key)[0][0] == "Ada" + ",1" * 32 + ",32"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["student,1a\n=Bo,12\n"], "No column has the title '1b'"),
        (["student,Response 1\n=Bo,12\n"], "but the key has 2 parts"),
        (["who,1a,1b\nCy,1,2\n"], "No column has the names, addresses or numbers"),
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
