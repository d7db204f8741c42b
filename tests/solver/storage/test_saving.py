"""Saving never costs the old file or the new work."""

import errno
import os
import stat
from dataclasses import replace
from pathlib import Path

import pytest

import solver
from solver.importing.formats.sources import open_source
from solver.storage import held, saving
from solver.storage.atomic import write_atomically
from solver.storage.project_file import dump_decision, load_decision
from solver.storage.saving import save_decision
from tests.support import FIXTURES

OLD = (FIXTURES / "version-1.mokp").read_bytes()
WORK = load_decision(OLD)[0]
posix = pytest.mark.skipif(os.name != "posix", reason="groups and modes are POSIX's")


@pytest.fixture
def path(tmp_path):
    (tmp_path / "plan.mokp").write_bytes(OLD)
    return tmp_path / "plan.mokp"


def files_beside(path):
    return {each.name: each.read_bytes() for each in path.parent.iterdir()}


def test_the_version_before_is_kept_and_saving_twice_does_not_lose_it(path):
    assert [save_decision(path, WORK) for _ in range(2)] == [[], []]
    assert files_beside(path) == {"plan.mokp": dump_decision(WORK), "plan.mokp.bak": OLD}


def test_a_full_disk_leaves_the_old_file_whole(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(solver.InputError, match="No space left"):
        save_decision(path, WORK)
    assert files_beside(path) == {"plan.mokp": OLD}


def hold(monkeypatch, owner, name, times, file):
    """Make a call on the file fail at first, as it does on Windows while another program has the file open."""
    usual, left = getattr(owner, name), iter(range(times))

    def call(*arguments, **named):
        if file in arguments and next(left, None) is not None:
            error = PermissionError(errno.EACCES, "Permission denied")
            error.winerror = 32
            raise error
        return usual(*arguments, **named)

    monkeypatch.setattr(owner, name, call)
    monkeypatch.setattr(held, "_PAUSES", (0,) * 6)


def test_a_file_that_is_briefly_held_is_saved_and_read(path, monkeypatch):
    hold(monkeypatch, os, "replace", 3, path)
    assert save_decision(path, WORK) == []
    assert files_beside(path) == {"plan.mokp": dump_decision(WORK), "plan.mokp.bak": OLD}
    hold(monkeypatch, type(path), "open", 3, path)
    assert open_source(path).decision.table == WORK.table


def test_a_file_that_stays_open_elsewhere_is_called_so_and_keeps_its_backup(path, monkeypatch):
    saving.backup_of(path).write_bytes(b"older")
    hold(monkeypatch, os, "replace", 99, path)
    with pytest.raises(solver.InputError, match="it is open in another program"):
        save_decision(path, WORK)
    assert files_beside(path) == {"plan.mokp": OLD, "plan.mokp.bak": b"older"}
    hold(monkeypatch, type(path), "open", 99, path)
    with pytest.raises(solver.InputError, match="it is open in another program"):
        open_source(path)


def test_a_disk_that_drops_bytes_is_found_out(path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda descriptor: os.ftruncate(descriptor, 2))
    with pytest.raises(solver.InputError, match="reads back differently"):
        write_atomically(path, b"new content")
    assert files_beside(path) == {"plan.mokp": OLD}


def test_work_that_would_not_open_again_never_replaces_the_file(path):
    broken = replace(WORK, table=replace(WORK.table, current=(99,)))
    with pytest.raises(solver.InputError, match="would not open again"):
        save_decision(path, broken)
    assert files_beside(path) == {"plan.mokp": OLD}


def test_fronts_that_make_the_file_too_large_give_way(path, monkeypatch):
    for part, most in (("previous front", WORK), ("front", replace(WORK, previous=None))):
        monkeypatch.setattr(saving, "MAX_FILE_BYTES", len(dump_decision(most)) - 1)
        (notice,) = save_decision(path, WORK)
        decision = load_decision(path.read_bytes())[0]
        assert notice.startswith(f"Saved without the {part}, with which the file would be over")
        assert (decision.previous, decision.result is None) == (None, part == "front")
        assert (decision.table, decision.shortlist, decision.intent) == (WORK.table, WORK.shortlist, WORK.intent)


def test_a_backup_that_cannot_be_written_does_not_stop_the_save(path):
    saving.backup_of(path).mkdir()
    assert save_decision(path, WORK) == ["The version before could not be kept as plan.mokp.bak."]
    assert path.read_bytes() == dump_decision(WORK)


@posix
def test_the_group_and_permissions_pass_to_the_new_file_and_the_backup(path):
    group = 4321 if os.geteuid() == 0 else max(os.getgroups(), default=os.getgid())
    os.chown(path, -1, group)
    path.chmod(0o660)
    os.utime(path, (0, 0))
    save_decision(path, WORK)
    for status in (path.stat(), saving.backup_of(path).stat()):
        assert (status.st_gid, stat.S_IMODE(status.st_mode)) == (group, 0o660)
    assert path.stat().st_mtime > 0


@posix
def test_a_link_stays_a_link(path):
    link = path.with_name("link.mokp")
    link.symlink_to(path)
    save_decision(link, WORK)
    assert link.is_symlink() and path.read_bytes() == dump_decision(WORK)


def test_the_null_device_is_written_and_a_root_folder_refused(tmp_path):
    write_atomically(Path(os.devnull), b"content")
    assert not os.path.isfile(os.devnull)
    with pytest.raises(solver.InputError, match="could not be written"):
        write_atomically(Path(tmp_path.anchor), b"content")
