"""The question banks for Moodle and Canvas."""

import base64
import re
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup

from tests.homework.classes import deal, rows_of


def due_in_a_bank(out):
    return sorted((row["problem"], float(row["answer"]), float(row["tolerance"])) for row in rows_of(out / "key.csv"))


def test_moodles_bank_has_each_variant_in_the_category_of_its_number(out):
    assert (out / "moodle.xml").read_text().startswith("<?xml")
    found = []
    for question in ElementTree.parse(out / "moodle.xml").getroot():
        if question.get("type") == "category":
            *path, category = re.split("(?<!/)/(?!/)", question.findtext("category/text"))
            assert path[:2] == ["$course$", "top"] and path[2].startswith("<i>A//B<//i> & *C* $1$ (")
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


def test_two_weeks_with_one_title_share_no_category_and_no_pictures_name(tmp_path):
    weeks = [deal(tmp_path / secret, ["Ada"], ["toll", "braess"], secret=secret) for secret in ("one", "two")]
    first, second = (
        {each.text for each in ElementTree.parse(out / "moodle.xml").findall(".//category/text")} for out in weeks
    )
    assert len(first) == 4 and first.isdisjoint(second)
    packages = [zipfile.ZipFile(out / "canvas.zip") for out in weeks]
    pictures = {(name, each.read(name)) for each in packages for name in each.namelist() if name.endswith(".svg")}
    assert len(dict(pictures)) == len(pictures) == 4


def test_each_question_asks_for_a_decimal_point(out):
    texts = [each.text for each in ElementTree.parse(out / "moodle.xml").findall("question/questiontext/text")]
    assert texts and all("decimal point" in text for text in texts)
