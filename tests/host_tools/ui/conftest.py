import pytest

from threadgauge.ui.desk import open_desk
from threadgauge.ui.server import serving


@pytest.fixture(scope="module")
def window(tmp_path_factory):
    """The desk and the address of one running window."""
    with open_desk(tmp_path_factory.mktemp("documents") / "threadgauge") as desk, serving(desk) as address:
        yield desk, address
