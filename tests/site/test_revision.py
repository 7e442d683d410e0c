"""The page for revision says what the chapters say."""

import re

import pytest
from bs4 import BeautifulSoup

from tests.browsing import ROOT

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("site")]
CHAPTERS = [path for path in sorted(ROOT.glob("notebooks/[0-9]*.md")) if not path.name.startswith("00")]


def article(site, name):
    return BeautifulSoup((site / f"notebooks/{name}.html").read_text(), "html.parser").article


def test_it_has_each_chapters_summary(site):
    collected = [each.text for each in article(site, "revision").select("#what-to-remember li")]
    assert collected == [
        each.text for path in CHAPTERS for each in article(site, path.stem).select("#what-to-remember li")
    ]
    assert len(collected) > 3 * len(CHAPTERS)


def test_the_map_links_to_each_result_of_the_first_ten_chapters_and_each_uses_only_earlier_ones(site):
    links = []
    for path in CHAPTERS[:10]:
        text = path.read_text()
        for label, uses in re.findall(r"\{prf:(?:theorem|lemma|corollary)\}.*\n:label: (.*)\n(?::class: (.*))?", text):
            assert set(re.findall(r"uses-(\S+)", uses)) <= {link.partition("#")[2] for link in links}
            links.append(f"{path.stem}.html#{label}")
    assert [link["href"] for link in article(site, "revision").select(".cndp-map a")] == links


def test_the_map_has_a_line_for_what_a_proof_cites_and_for_what_it_declares(site):
    revision = article(site, "revision")
    uses = {row["data-result"]: row.small and row.small.text for row in revision.select(".cndp-map li")}
    assert uses["Lemma 1.1"] is None
    assert uses["Theorem 3.2"] == "Uses Theorem 3.1."
    assert uses["Theorem 7.1"] == "Uses Theorem 4.2, Theorem 5.1, Theorem 6.1."
    assert len(revision.select(".cndp-map path")) == sum(text.count(",") + 1 for text in uses.values() if text)
