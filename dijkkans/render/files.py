"""Writing a report's files, so that none is ever half there."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

FORMATS = ("html", "pdf", "ipynb")
UNFINISHED = ".dijkkans-part"


class RenderError(Exception):
    """A report could not be made. The message is meant for the user."""


def write_atomically(files: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, then move them all in, with the JSON last."""
    # A PDF is the file that a viewer holds open; if it cannot be replaced, nothing has changed yet.
    order = sorted(files, key=lambda path: (path.suffix != ".pdf", path.suffix == ".json"))
    parts = {path: path.with_name(f".{os.getpid()}-{index}{UNFINISHED}") for index, path in enumerate(order)}
    try:
        for path, part in parts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with part.open("wb") as file:
                file.write(files[path])
                file.flush()
                os.fsync(file.fileno())
        for path, part in parts.items():
            part.replace(path)
    except OSError as error:
        error.filename, error.filename2 = str(path), None
        raise
    finally:
        for part in parts.values():
            with suppress(OSError):
                part.unlink()
