"""Output that appears whole or not at all."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path

from grillage.errors import ModelError
from grillage.progress import uninterrupted

StrPath = str | PathLike[str]


def write_bytes(path: StrPath, content: bytes, *, keep: Iterable[StrPath] = ()) -> None:
    with replacing(path, keep=keep) as draft:
        draft.write_bytes(content)


def write_text(path: StrPath, text: str, *, keep: Iterable[StrPath] = ()) -> None:
    """In UTF-8, with the line ends as they are."""
    write_bytes(path, text.encode(errors="replace"), keep=keep)


def create(path: StrPath, content: bytes) -> None:
    """Writes a file only if there is none of that name."""
    with _reported(path):
        try:
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            Path(path).touch(exist_ok=False)
        except FileExistsError as error:
            raise ModelError(f"{error.filename} exists already; choose another name.") from None
        try:
            write_bytes(path, content)
        except BaseException:
            Path(path).unlink(missing_ok=True)
            raise


@contextmanager
def replacing(path: StrPath, *, keep: Iterable[StrPath] = ()) -> Iterator[Path]:
    """Yields a path of the same name to write to, which replaces `path` if all goes well.

    `keep` lists the inputs, which are never replaced. Failure to write is a `ModelError`.
    """
    with _reported(path):
        refuse_input(Path(path), keep)
        target = Path(os.path.realpath(path))
        with staging(target.parent, shown=path) as drafts:
            yield drafts / Path(path).name
            (drafts / Path(path).name).rename(drafts / target.name)


@contextmanager
def staging(
    folder: StrPath,
    *,
    keep: Iterable[StrPath] = (),
    stale: Iterable[Path] = (),
    shown: StrPath | None = None,
) -> Iterator[Path]:
    """Yields an empty folder, whose files move into `folder` together if all goes well.

    The `stale` files, left by an earlier run, are removed at the same time.
    """
    home, inputs = Path(folder), list(keep)
    work = home / f".grillage-{secrets.token_hex(6)}"
    with _reported(shown or folder):
        made = [path for path in (home, *home.parents) if not path.exists()]
        is_replaced = False
        try:
            (work / "new").mkdir(parents=True)
            (work / "old").mkdir()
            yield work / "new"
            drafts = sorted((work / "new").iterdir())
            targets = {home / draft.name for draft in drafts}
            for target in targets:
                refuse_input(target, inputs)
                _refuse_special(target)
            for draft in drafts:
                _settle(draft, home / draft.name)
            gone = [path for path in stale if path not in targets and not _among(path, inputs)]
            _move_in(drafts, gone, home, work / "old")
            is_replaced = True
        finally:
            with uninterrupted():
                shutil.rmtree(work if is_replaced else work / "new", ignore_errors=True)
                # An earlier file that could not be put back keeps its folder.
                for path in (work / "old", work, *made):
                    with suppress(OSError):
                        path.rmdir()


def refuse_input(target: Path, inputs: Iterable[StrPath]) -> None:
    """Refuses to write over an input, by whatever name or link it is reached."""
    if _among(target, inputs):
        raise ModelError(f"{target} is an input, so it is not overwritten; choose another name.")


def _among(target: Path, paths: Iterable[StrPath]) -> bool:
    for path in paths:
        with suppress(OSError, ValueError):
            if Path(os.path.realpath(target)).samefile(path):
                return True
    return False


def _refuse_special(target: Path) -> None:
    if target.exists():
        if not target.is_file():
            raise ModelError(f"cannot write {target}: it is a folder or a device; name a file.")
        if not target.stat().st_mode & stat.S_IWUSR:
            raise ModelError(f"cannot write {target}: it is read-only.")


def _settle(draft: Path, target: Path) -> None:
    """A full disk may show only when the data is flushed."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    with suppress(OSError):
        shutil.copymode(target, draft)


def _move_in(drafts: list[Path], stale: list[Path], home: Path, old: Path) -> None:
    if len(drafts) == 1 and not stale:
        drafts[0].replace(home / drafts[0].name)
        return
    try:
        for name in [path.name for path in (*drafts, *stale)]:
            if os.path.lexists(home / name):
                (home / name).replace(old / name)
        for draft in drafts:
            draft.replace(home / draft.name)
    except BaseException as error:
        # A file open in Excel, or Ctrl-C: do not leave the results of two runs mixed.
        with uninterrupted():
            left = _rolled_back(drafts, home, old)
        if left:
            cause = _reason(error) if isinstance(error, OSError) else "the run was interrupted"
            raise ModelError(f"cannot write {home}: {cause}. {left}") from None
        raise


def _rolled_back(drafts: list[Path], home: Path, old: Path) -> str:
    """Undoes all the moves that it can, and says what it could not undo."""
    new = {draft.name for draft in drafts if not draft.exists()}
    for name in sorted(new):
        with suppress(OSError):
            (home / name).unlink(missing_ok=True)
            new.remove(name)
    for earlier in sorted(old.iterdir()):
        with suppress(OSError):
            earlier.replace(home / earlier.name)
            new.discard(earlier.name)
    said = []
    if stranded := sorted(path.name for path in old.iterdir()):
        with suppress(OSError):
            # Out of the hidden folder, where a user can find them.
            old = old.rename(home / old.parent.name.replace(".grillage", "earlier-files"))
        said.append(
            f"These earlier files could not be put back, and are safe in {old}: "
            f"{', '.join(stranded)}."
        )
    if new:
        said.append(f"These files of the failed run remain in {home}: {', '.join(sorted(new))}.")
    if said:
        said.append("Close any program that has the files open, and run again.")
    return " ".join(said)


@contextmanager
def _reported(path: StrPath) -> Iterator[None]:
    if "\0" in str(path):
        raise ModelError(f"cannot write {str(path)!r}: that is not a file name.")
    try:
        yield
    except OSError as error:
        raise ModelError(f"cannot write {path}: {_reason(error)}. Nothing was changed.") from None


def _reason(error: OSError) -> str:
    reason = (error.strerror or str(error)).rstrip(".")
    return reason[:1].lower() + reason[1:]
