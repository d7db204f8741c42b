import pytest

from tests.gui.decision.town import open_town


@pytest.fixture
def page(user, mokp):
    """The page, with the library and the clinic chosen for their jobs."""
    return open_town(user, mokp)
