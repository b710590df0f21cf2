"""One run at a time in a report folder. The system ends the lock with its process, also after a kill."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path


class FolderInUseError(Exception):
    """The message is meant for the user."""


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    with contextlib.ExitStack() as stack:
        try:
            _lock(folder, stack)
        except BlockingIOError:
            raise FolderInUseError(
                f"another run is writing in {folder}; wait until it ends, or choose another --out"
            ) from None
        except OSError:
            pass  # Some network disks have no locks.
        yield


def _lock(folder: Path, stack: contextlib.ExitStack) -> None:
    if sys.platform == "win32":
        import msvcrt

        # A folder cannot be locked there. This file goes away when it is closed.
        descriptor = os.open(folder / ".dijkkans.lock", os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)
        stack.callback(os.close, descriptor)
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None
    else:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
