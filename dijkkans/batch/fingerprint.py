"""Hashes that tell whether a report would come out the same again."""

import contextlib
import functools
import hashlib
import json
from importlib import metadata
from pathlib import Path
from typing import Any

# The libraries whose version can show in a report's numbers or bytes.
_LIBRARIES = (
    "babel",
    "brotli",
    "font-source-sans-pro",
    "fonttools",
    "math-core",
    "matplotlib",
    "mistune",
    "nbconvert",
    "nbformat",
    "numba",
    "numpy",
    "papermill",
    "pydantic",
    "scipy",
    "tex2typst",
    "typst",
    "ziamath",
)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def data_digest(*values: Any) -> str:
    return digest(json.dumps(values).encode())


def file_digest(path: Path) -> str:
    """Empty for a file that cannot be read."""
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


@functools.cache
def code_fingerprint() -> str:
    """Of the package with its templates, fonts and translations: the same in a checkout and a wheel."""
    package = Path(__file__).parent.parent
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*") if path.is_file()}
    if not (package / "notebooks").is_dir():
        files |= {f"notebooks/{path.name}": path for path in (package.parent / "notebooks").glob("*.ipynb")}
    ours = sorted(name for name in files if "__pycache__" not in name and "/." not in f"/{name}")
    return data_digest(
        [(name, file_digest(files[name])) for name in ours],
        [metadata.version(library) for library in _LIBRARIES],
    )
