import errno
import os
import re
from pathlib import Path

import pytest

from grillage import ModelError
from grillage.io import atomic


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
def test_a_failure_while_writing_leaves_the_old_file(tmp_path, failure):
    atomic.write_text(tmp_path / "a.txt", "old")
    raised = ModelError if isinstance(failure, OSError) else KeyboardInterrupt
    for path in (tmp_path / "a.txt", tmp_path / "new" / "folder" / "b.txt"):
        with pytest.raises(raised), atomic.replacing(path) as draft:
            draft.write_text("half")
            raise failure
    assert contents(tmp_path) == {"a.txt": "old"}


@pytest.mark.parametrize("step", range(6))
def test_files_move_in_together_or_not_at_all(tmp_path, monkeypatch, step):
    for name in ("a", "b", "stale"):
        (tmp_path / name).write_text("old")
    moves, replace = iter(range(100)), Path.replace

    def failing(self, target):
        if next(moves) == step:
            raise PermissionError(errno.EACCES, "In use by another program")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", failing)
    with (
        pytest.raises(ModelError, match="in use by another program"),
        atomic.staging(tmp_path, stale=[tmp_path / "stale"]) as drafts,
    ):
        for name in "abc":
            (drafts / name).write_text("new")
    assert contents(tmp_path) == dict.fromkeys(("a", "b", "stale"), "old")


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_an_input_is_kept_by_any_name(tmp_path):
    (model := tmp_path / "model").write_text("input")
    (tmp_path / "soft").symlink_to(model)
    (tmp_path / "hard").hardlink_to(model)
    for name in ("model", "soft", "hard", f"../{tmp_path.name}/model", "absent/../model"):
        with pytest.raises(ModelError, match="is an input"):
            atomic.write_text(tmp_path / name, "output", keep=[model])
    assert set(contents(tmp_path).values()) == {"input"}


def test_a_folder_or_a_read_only_file_is_not_replaced(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "locked").touch(0o444)
    for name, cause in (("folder", "a folder"), ("locked", "read-only"), ("locked/x", "cannot")):
        with pytest.raises(ModelError, match=cause):
            atomic.write_text(tmp_path / name, "output")
    assert (tmp_path / "locked").read_text() == ""


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), PermissionError(errno.EACCES, "In use")])
@pytest.mark.parametrize("step", range(1, 6))
@pytest.mark.parametrize("stuck", [[], ["unlink"], ["unlink", "rename"]])
def test_old_files_that_cannot_be_put_back_survive(tmp_path, monkeypatch, step, failure, stuck):
    for name in ("a", "b", "stale"):
        (tmp_path / name).write_text(f"old {name}")
    moves, replace = iter(range(100)), Path.replace

    def refusing(*_, **__):
        raise PermissionError(errno.EACCES, "In use")

    def failing(self, target):
        if (move := next(moves)) == step:
            raise failure
        return replace(self, target) if move < step else refusing()

    monkeypatch.setattr(Path, "replace", failing)
    for method in stuck:
        monkeypatch.setattr(Path, method, refusing)
    with (
        pytest.raises(ModelError) as refused,
        atomic.staging(tmp_path, stale=[tmp_path / "stale"]) as drafts,
    ):
        for name in "abc":
            (drafts / name).write_text("new")
    message = str(refused.value)
    folder, names = re.search(r"safe in (.*?): (.*?)\. ", message).groups()
    moved = ["a", "b", "stale"][:step]
    assert contents(Path(folder)) == {name: f"old {name}" for name in moved}
    assert names == ", ".join(moved) and "Nothing was changed" not in message
    assert ("earlier-files" in folder) == ("rename" not in stuck)
    new = ["a", "b"][: max(step - 3, 0)] if stuck else []
    left = {path.name: path.read_text() for path in tmp_path.iterdir() if path.is_file()}
    assert left == dict.fromkeys(new, "new") | {n: f"old {n}" for n in ["a", "b", "stale"][step:]}
    assert (f"remain in {tmp_path}: {', '.join(new)}." in message) == bool(new)
