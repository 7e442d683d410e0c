import pytest

from cndp import explorers


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(monkeypatch, tmp_path):
    """A studio keeps its drawings there."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr("IPython.display.display", lambda _: None)

    def opened(net=None, existing=False):
        studio = explorers.studio(net, existing)
        studio._ipython_display_()
        return studio, studio._live

    return opened
