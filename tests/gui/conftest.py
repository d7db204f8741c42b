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
    """In one font that the checks install, whichever others the computer has."""
    from PySide6.QtGui import QFont

    from mokp_gui import places
    from mokp_gui.widgets import theme

    qapp.setFont(QFont("DejaVu Sans", 9))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(places, "data_folder", lambda: tmp_path_factory.getbasetemp())
        theme.apply()
    cache.load_kernels()


@pytest.fixture
def launch(look, qtbot, tmp_path, monkeypatch, request):
    """Opens windows for a user. Afterwards no thread may be left.

    Searches have all the time they need, so that a slow computer finds the same plans, unless the test uses
    `real_limits`.
    """
    from mokp_gui import places
    from mokp_gui.document import asker, worker
    from tests.gui.user import User

    monkeypatch.setattr(places, "data_folder", lambda: tmp_path / "settings")
    if "real_limits" not in request.fixturenames:
        monkeypatch.setattr(worker, "_PATIENCE", math.inf)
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
def real_limits():
    """Leaves searches the time limits that users get."""


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def example(user):
    """A user looking at the solved example that has one budget and four criteria."""
    user.window.files.open_capital_example()
    user.wait_for_front()
    return user
