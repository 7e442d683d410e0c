"""The setting that `cndp enable` has written since version 1.6, under a plain Jupyter server."""

import json
import sys
import urllib.request

import pytest

from cndp import _cli
from tests.browsing import jupyter

RELEASED = {"ServerApp": {"jpserver_extensions": {"cndp._cli.classroom": True}}}


@pytest.mark.slow
def test_the_stored_setting_gives_a_server_the_course(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert _cli.main(["enable"]) == 0
    assert json.loads((tmp_path / "etc/jupyter/jupyter_server_config.d/cndp.json").read_text()) == RELEASED
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(tmp_path / "etc/jupyter"))
    with jupyter(tmp_path, "--allow-root", "--ip=127.0.0.1", command=[sys.executable, "-m", "jupyterlab"]) as server:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.addheaders = [("Authorization", f"token {server['token']}")]
        assert opener.open(server["url"]).url.endswith("cndp-course/notebooks/00-welcome.md")
        assert json.load(opener.open(f"{server['url']}cndp/outputs/cndp-course/notebooks/00-welcome.md"))["original"]
