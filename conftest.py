"""For the tests and for the examples in docstrings."""

import pytest


@pytest.fixture(autouse=True)
def examples_write_into_a_folder_of_their_own(request, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem) or request.path.name == "test_docstrings.py":
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
