"""What the command prints, as other shells and code pages need it."""

import argparse
import shlex
import sys

import pytest

from solver.cli import common
from solver.text.shell import command_line
from solver.version import VERSION


def test_the_version_is_shown(mokp):
    assert mokp("--version").out == f"mokp {VERSION}\n"


def test_hints_are_quoted_for_the_shell(monkeypatch):
    words = ["--where", "Owner's area=Łódź|Kraków", "Jobs", '6" pipe', "a b\\"]
    monkeypatch.setattr(sys, "platform", "linux")
    assert shlex.split(command_line(words)) == words
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(words) == '''--where "Owner's area=Łódź|Kraków" Jobs "6"" pipe" "a b\\\\"'''


@pytest.mark.parametrize(
    ("platform", "kind", "mark"), [("win32", "csv", "\ufeff"), ("win32", "json", ""), ("linux", "csv", "")]
)
def test_redirected_text_is_utf_8_with_a_mark_only_for_excel(tmp_path, platform, kind, mark):
    with (
        (tmp_path / "out").open("w", encoding="cp1252") as out,
        (tmp_path / "err").open("w", encoding="cp1252", errors="backslashreplace") as err,
        pytest.MonkeyPatch.context() as patch,
    ):
        for name, value in (("platform", platform), ("stdout", out), ("stderr", err)):
            patch.setattr(sys, name, value)
        common.prepare_streams(argparse.Namespace(format=kind))
        common.show("Łódź")
        common.say("Łódź")
    assert (tmp_path / "out").read_text("utf-8") == f"{mark}Łódź"
    assert (tmp_path / "err").read_text("utf-8") == "Łódź\n"
