import pytest

from tests.homework.classes import deal


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return deal(tmp_path_factory.mktemp("homework"), title="<i>A/B</i> & *C* $1$")
