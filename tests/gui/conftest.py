import gc
import math
import threading
from functools import partialmethod

import pytest
from pytestqt.qtbot import QtBot

from solver.labeling.runtime import cache


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A wait runs out only for a hang, never because the computer is slow."""
    monkeypatch.setattr(QtBot, "waitUntil", partialmethod(QtBot.waitUntil, timeout=300_000))


@pytest.fixture(autouse=True, scope="module")
def collector(qapp):
    """As in the application. The last collection leaves no widget for another test's threads to destroy."""
    from mokp_gui.document.collector import collecting_here

    with collecting_here():
        yield
        gc.collect()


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
    from mokp_gui.document import asker, worker
    from tests.gui.user import User

    monkeypatch.setattr(places, "data_folder", lambda: tmp_path / "settings")
    monkeypatch.setattr(worker, "_PATIENCE", math.inf)  # so that a slow computer finds the same front
    monkeypatch.setattr(asker, "_SECONDS", 300)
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
