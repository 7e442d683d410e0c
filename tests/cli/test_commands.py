"""The command line and the Makefile."""

import os
import shutil
import subprocess
import sys
from unittest import mock

import pytest
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler

from cndp import _cli
from cndp._lab.server import manage_kernels
from tests.browsing import ROOT


@pytest.mark.parametrize(
    ("line", "own"),
    [
        ("lab --port 9000", "lab"),
        ("lab --no-browser here", "lab here"),
        ("lecture 2 here --ip=::1 -y", "lecture 2 here"),
        ("lab --collaborative --allow-root here", "lab here"),
        ("book --all mycourse", "book mycourse"),
        ("book -vv mycourse --builder linkcheck", "book mycourse"),
        ("book --config mine.yml --pdf mycourse --all", "book --config mine.yml --pdf mycourse"),
        ("book --path-output out -n mycourse", "book mycourse"),
    ],
)
def test_options_are_told_from_the_folder(line, own):
    assert _cli.split(line.split()) == (own.split(), [word for word in line.split() if word not in own.split()])


def test_every_option_that_jupyter_and_jupyter_book_offer_is_told_from_the_folder():
    from jupyter_book.cli.main import build
    from jupyter_server.serverapp import ServerApp
    from jupyterlab.labapp import LabApp

    flags = {*ServerApp().flags, *LabApp.flags}
    lines = [["lab", f"--{name}"] for name in flags]
    lines += [["lab", f"--{name}", "value"] for name in {*ServerApp().aliases, *LabApp.aliases} - flags]
    for option in [each for each in build.params[1:] if each.name != "config"]:
        value = [] if option.is_flag or option.count else ["value"]
        lines += [["book", name, *value] for name in option.opts]
    for command, *options in lines:
        assert _cli.split([command, *options, "here"]) == ([command, "here"], options)


def test_a_missing_deck_and_a_file_as_the_folder_are_named(tmp_path, capsys):
    assert _cli.main(["lecture", "9", str(tmp_path)]) == 1
    assert "no deck 9" in capsys.readouterr().err
    assert _cli.main(["book", str(tmp_path / "_toc.yml")]) == 1
    assert "_toc.yml" in capsys.readouterr().err


@pytest.fixture
def make(tmp_path):
    (tmp_path / "cndp").mkdir()
    for name in ("Makefile", "pyproject.toml", "cndp/_version.py"):
        shutil.copy(ROOT / name, tmp_path / name)

    def make(*arguments, start_up="", python=sys.executable):
        (tmp_path / "sitecustomize.py").write_text(start_up)
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1", "MAKEFLAGS": ""}
        command = ["make", *arguments, f"PYTHON={python}"]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return make


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"start_up": "import sys; sys.version_info = (3, 10, 4)"}, "needs Python 3.11 or later"),
        ({"python": "no-such-python"}, "no-such-python is missing"),
        ({"start_up": "import sys; sys.modules['ensurepip'] = None"}, "install python3-venv"),
    ],
)
def test_make_says_what_python_lacks(make, tmp_path, fault, message):
    result = make("lab", **fault)
    assert result.returncode
    assert message in result.stdout
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize("fault", ["no pip", "its Python is gone"])
@pytest.mark.install
@pytest.mark.sweep
def test_make_mends_a_half_made_environment(make, tmp_path, fault):
    venv = tmp_path / ".venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    (venv / "mine.txt").touch()
    if fault == "its Python is gone":
        (venv / "base").touch()
        (venv / "bin/python").unlink()
        (venv / "bin/python").symlink_to(tmp_path / "gone")
    plan = make("--dry-run", "lab").stdout
    assert plan.index("-m venv .venv") < plan.index("pip install") < plan.index("cndp lab")
    assert make("venv").returncode == 0
    plan = make("--dry-run", "lab").stdout
    assert "-m venv" not in plan
    assert "pip install" in plan
    assert (venv / "mine.txt").exists()


def test_the_server_sends_a_kernels_messages_without_delay(monkeypatch):
    server = ServerApp()
    manage_kernels(server)
    kind = server.kernel_websocket_connection_class
    handler = mock.create_autospec(KernelWebsocketHandler, instance=True)
    monkeypatch.setattr(ZMQChannelsWebsocketConnection, "connect", lambda _: "connected")
    assert kind(websocket_handler=handler).connect() == "connected"
    handler.set_nodelay.assert_called_once_with(True)


def test_the_pdf_says_which_browser_it_needs(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("CNDP_CHROMIUM", str(tmp_path / "no browser"))
    assert _cli.main(["book", "--pdf", str(tmp_path)]) == 1
    assert "apt-get install chromium" in capsys.readouterr().err
    assert not (tmp_path / "_build").exists()


def test_a_flag_that_a_later_jupyter_adds_is_told_from_the_folder(monkeypatch):
    from jupyterlab.labapp import LabApp

    monkeypatch.setitem(LabApp.flags, "brand-new", ({}, ""))
    assert _cli.split(["lab", "--brand-new", "here"]) == (["lab", "here"], ["--brand-new"])
