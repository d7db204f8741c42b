"""A start that fails says so, and leaves a log."""

import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QDesktopServices

from mokp_gui import launch, log, places
from mokp_gui.launch import find_obstacle


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(places, "data_folder", lambda: tmp_path / "data")
    monkeypatch.setattr(launch, "find_obstacle", lambda: None)


def test_a_part_that_will_not_load_is_named_and_logged(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "mokp_gui.shell.app", None)
    assert launch.main([]) == 1
    said = capsys.readouterr().err
    assert "could not start" in said and "mokp_gui.shell.app" in said and str(log.path()) in said
    assert "Traceback" in log.path().read_text("utf-8") and "Traceback" not in said


def test_without_a_display_or_a_library_the_launcher_says_what_to_do(monkeypatch, capsys):
    monkeypatch.setattr(launch, "find_obstacle", find_obstacle)
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert launch.main([]) == 2
    assert "mokp solve" in capsys.readouterr().err
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(launch, "_loads", lambda library: "cursor" not in library)
    assert "apt install libxcb-cursor0" in find_obstacle()


def test_without_a_folder_for_the_log_the_message_holds_the_details(monkeypatch, capsys, tmp_path):
    (tmp_path / "data").touch()
    monkeypatch.setitem(sys.modules, "mokp_gui.shell.app", None)
    assert launch.main([]) == 1
    assert "Traceback" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="only there does the environment move the log")
def test_a_qt_that_cannot_reach_the_screen_does_not_abort(tmp_path):
    environment = os.environ | {"QT_QPA_PLATFORM": "absent", "XDG_DATA_HOME": str(tmp_path)}
    run = subprocess.run([sys.executable, "-m", "mokp_gui"], env=environment, capture_output=True, text=True)
    assert run.returncode == 1 and "could not start" in run.stderr
    assert '"absent"' in (tmp_path / "mokp-explorer" / "log.txt").read_text("utf-8")


def test_the_log_stays_small_and_opens_in_the_viewer(monkeypatch):
    log.write("old\n" * 100_000 + "the last fault")
    log.start()
    assert log.path().stat().st_size < 110_000 and "the last fault" in log.path().read_text("utf-8")
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()) or True)
    log.show()
    assert opened == [log.path().as_posix()]
