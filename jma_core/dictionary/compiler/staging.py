"""Puts a compiled dictionary in place only when all of it is written."""

import contextlib
import os
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path

from ...base.errors import JmaError


@contextlib.contextmanager
def staged_folder(destination: Path, outdated: Collection[str] = ()) -> Iterator[Path]:
    """Yields an empty folder, whose files go to `destination` if the block ends without an error.

    Other files of `destination` stay, except those named in `outdated`.
    """
    is_new = not destination.exists()
    if not is_new and not destination.is_dir():
        raise JmaError(f"{destination} is a file. Name a folder for the dictionary.")
    target = Path(os.path.realpath(destination))
    # Renaming is atomic only within a file system, and the destination may be a mount point.
    work = (target.parent if is_new else target) / f".jma-{os.urandom(6).hex()}.tmp"
    try:
        (work / "new").mkdir(parents=True)
        yield work / "new"
        if is_new:
            os.rename(work / "new", target)
        else:
            _swap(work / "new", target, work / "old", outdated)
    except OSError as error:
        raise JmaError(f"Cannot write {destination}: {error.strerror or error}.") from error
    finally:
        shutil.rmtree(work, ignore_errors=True)
        # Windows moves a mapped file but does not delete it, so an earlier run may have left some.
        for old in target.glob(".jma-*.tmp/old"):
            if not old.with_name("new").exists():
                shutil.rmtree(old.parent, ignore_errors=True)


def _swap(new: Path, target: Path, old: Path, outdated: Collection[str]) -> None:
    """All the old files go before a new one comes, so that no reader opens a mixture."""
    names = sorted(os.listdir(new))
    present = [name for name in sorted({*names, *outdated}) if os.path.lexists(target / name)]
    for name in present:
        if (target / name).is_dir():
            raise JmaError(f"Cannot write {target / name}: it is a folder. Move it away.")
    moves = [(target / name, old / name) for name in present]
    moves += [(new / name, target / name) for name in names]
    old.mkdir()
    try:
        for origin, goal in moves:
            os.rename(origin, goal)
    except BaseException:
        for origin, goal in reversed(moves):
            if os.path.lexists(goal) and not os.path.lexists(origin):
                os.rename(goal, origin)
        raise
