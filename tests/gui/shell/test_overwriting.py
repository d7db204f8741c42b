"""A colleague's changes to a shared project file are never overwritten unasked."""

import os
import shutil

from solver.storage.project_file import load_decision
from tests.support import FIXTURES


def test_saving_asks_only_when_the_content_has_changed_elsewhere(user):
    path = user.folder / "plan.mokp"
    shutil.copy(FIXTURES / "version-2.mokp", path)
    user.open(path)
    os.utime(path, (0, 0))
    for _ in range(2):
        assert user.through(lambda: user.press("Ctrl+S")) == []

    theirs = (FIXTURES / "version-1-rules.mokp").read_bytes()
    path.write_bytes(theirs)
    (said,) = user.through(lambda: user.press("Ctrl+S"), "Cancel")
    assert said.startswith("plan.mokp has been changed elsewhere") and path.read_bytes() == theirs

    user.through(lambda: user.press("Ctrl+S"), "Overwrite")
    assert load_decision(path.read_bytes())[0].table == user.document.table
    assert path.with_name("plan.mokp.bak").read_bytes() == theirs

    path.write_bytes(theirs)
    user.through(lambda: user.press("Ctrl+S"), "Save as", user.folder / "mine.mokp")
    assert path.read_bytes() == theirs and user.document.path == user.folder / "mine.mokp"
