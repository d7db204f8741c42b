import threading

import pytest

from solver.labeling import cache


@pytest.fixture(scope="session")
def look(qapp, tmp_path_factory):
    from mokp_gui import places
    from mokp_gui.widgets import theme

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(places, "data_folder", lambda: tmp_path_factory.getbasetemp())
        theme.apply()
    cache.load_kernels()


@pytest.fixture
def launch(look, qtbot, tmp_path, monkeypatch):
    """Opens windows for a user. Afterwards no thread may be left."""
    from mokp_gui import places
    from tests.gui.user import User

    monkeypatch.setattr(places, "data_folder", lambda: tmp_path / "settings")
    users = []

    def launch():
        users.append(User(qtbot, tmp_path))
        return users[-1]

    yield launch
    for user in users:
        user.leave()
    assert [thread.name for thread in threading.enumerate() if thread.name.startswith("mokp")] == []


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def example(user):
    """A user looking at the solved example."""
    user.click(user.window.welcome.example)
    user.wait_for_front()
    return user
