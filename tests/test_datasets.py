import hashlib

import pytest

import cndp
from cndp import datasets
from tests.formats.test_files import NET, TRIPS
from tests.serving import Quiet, serving

FILES = {"EMA_net.tntp": NET.encode(), "EMA_trips.tntp": TRIPS.encode()}


class Cutting(Quiet):
    def copyfile(self, source, target):
        target.write(source.read(20))


@pytest.fixture
def upstream(tmp_path, monkeypatch):
    """Small files of our own in the place of one data set, and an empty cache."""
    folder = tmp_path / "upstream/Eastern-Massachusetts"
    folder.mkdir(parents=True)
    for name, content in FILES.items():
        (folder / name).write_bytes(content)
    monkeypatch.delenv("CNDP_DATA", raising=False)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setattr(datasets, "_cache", lambda: tmp_path / "cache")
    monkeypatch.setattr(datasets, "_SHA256", {name: hashlib.sha256(data).hexdigest() for name, data in FILES.items()})
    return folder


def fetch(monkeypatch, upstream, handler=Quiet):
    with serving(upstream.parent, handler) as url:
        monkeypatch.setattr(datasets, "_SOURCE", url)
        return datasets.fetch("EMA")


def test_a_fetched_set_loads_and_a_damaged_cache_does_not(monkeypatch, upstream):
    cache = fetch(monkeypatch, upstream)
    assert datasets.available() == ["EMA"]
    assert datasets.load("EMA", price=3).edges[0].price == 6
    (cache / "EMA_net.tntp").write_text(NET.replace("20", "21"))
    with pytest.raises(cndp.InputError, match=r"fetch\('EMA'\)"):
        datasets.load("EMA")
    fetch(monkeypatch, upstream)
    assert datasets.load("EMA").capacity[1] == 20


@pytest.mark.parametrize("fault", ["cut", "corrupt", "missing"])
def test_a_bad_download_leaves_nothing_to_trust(monkeypatch, upstream, fault):
    if fault == "corrupt":
        (upstream / "EMA_trips.tntp").write_text(TRIPS.replace("6.5", "6.6"))
    if fault == "missing":
        (upstream / "EMA_trips.tntp").unlink()
    with pytest.raises(cndp.InputError, match="damaged" if fault == "corrupt" else "could not be downloaded"):
        fetch(monkeypatch, upstream, Cutting if fault == "cut" else Quiet)
    assert datasets.available() == []
    assert {path.name for path in datasets._cache().iterdir()} <= {"EMA_net.tntp"}


def test_with_no_network_it_says_which_files_to_put_where(monkeypatch, upstream):
    with serving(upstream) as url:
        monkeypatch.setattr(datasets, "_SOURCE", url)  # our own server, stopped again
    with pytest.raises(cndp.InputError, match="copy EMA_net.tntp, EMA_trips.tntp from .* into .*cache"):
        datasets.fetch("EMA")


def test_the_readers_own_folder_comes_first_and_names_are_checked(monkeypatch, upstream):
    monkeypatch.setenv("CNDP_DATA", str(upstream))
    assert len(datasets.load("EMA").edges) == 3
    with pytest.raises(cndp.InputError, match="no data set 'Paris'.*SiouxFalls"):
        datasets.load("Paris")
