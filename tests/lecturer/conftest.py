import pytest

from tests.browsing import ROOT
from tests.lecturer.manual import blocks, shell


@pytest.fixture(scope="session")
def desk(tmp_path_factory):
    """A folder in which the manual's first step has been taken."""
    desk = tmp_path_factory.mktemp("desk")
    (desk / "cndp").symlink_to(ROOT)
    shell(desk, blocks("edition", "sh")[0])
    return desk
