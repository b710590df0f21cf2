"""Bytes and text from disk: the one place that finds, bounds, hashes and decodes a file."""

import codecs
import hashlib
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Hashable
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from dijkkans.reading import limits
from dijkkans.reading.errors import closest, short
from dijkkans.reading.tree import Node, Source

T = TypeVar("T")

# The sheet that makes a workbook a parameter file.
MAIN_SHEET = "dijkkans"

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f]")


def parameter_files(folder: str | os.PathLike[str]) -> list[Path]:
    """The parameter files under a folder, sorted, without hidden files and Excel's lock files."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(parent, name) for name in names if not name.startswith((".", "~$"))]
    return sorted(filter(_is_parameter_file, found), key=lambda path: path.parts)


def _is_parameter_file(path: Path) -> bool:
    if path.suffix.lower() not in (".xlsx", ".xlsm") or not path.is_file():
        return path.suffix.lower() in (".yaml", ".yml")
    try:
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as sheets:
            return f' name="{MAIN_SHEET}"'.encode() in sheets.read(limits.MEGABYTE).lower()
    except Exception:  # a locked or damaged workbook might be one, and is then refused by name
        return True


def read_bytes(path: Path, name: str, limit: int = limits.FILE_BYTES) -> tuple[Source, bytes]:
    """A file's source and content. Raises ValueError, with a remedy, where it cannot be read."""
    try:
        if path.is_dir():
            raise ValueError(f"'{name}' is a folder; name a file")
        # A pipe or a device might never end.
        if not path.is_file():
            raise ValueError(f"the file '{short(name, 200)}' does not exist; {_missing_hint(path)}")
        with path.open("rb") as file:
            content = file.read(min(path.stat().st_size, limit) + 1)
    except OSError as error:
        raise ValueError(
            f"'{short(name, 200)}' cannot be read ({error.strerror}); close it in other programs and try again"
        ) from None
    if len(content) > limit:
        raise ValueError(f"'{name}' is larger than the limit of {limit // limits.MEGABYTE} MB; split it")
    return Source(name, path, hashlib.sha256(content).hexdigest()), content


def _missing_hint(path: Path) -> str:
    neighbours = sorted(other.name for other in path.parent.iterdir()) if path.parent.is_dir() else []
    similar = closest(path.name, neighbours)
    return f"did you mean '{similar}'?" if similar else "check its name and folder"


def decode(content: bytes, source: Source) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, with plain line ends."""
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and content[:1000].count(0) > len(content[:1000]) / 4:
        encodings = ["utf-16-be" if content[:1000:2].count(0) > content[1:1000:2].count(0) else "utf-16-le"]
    remedy = "save it as plain text in UTF-8"
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        # Old Windows programs end a file with Ctrl-Z, and joined files keep their marks.
        text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a\x00")
        if control := _CONTROL.search(text):
            line = text.count("\n", 0, control.start()) + 1
            raise source.error(f"this is not text (character {ord(control[0])}); {remedy}", f"line {line}")
        return unicodedata.normalize("NFC", text)
    raise source.error(f"this is not text in UTF-8, UTF-16 or Windows-1252; {remedy}")


def locate(written: str, beside: Source) -> tuple[Path, str]:
    """The path that a file refers to, and its name for a report, which holds no folder of this machine."""
    name = written.strip().replace("\\", "/")
    if "\x00" in name or not name:
        raise ValueError("this is no file name; write the path of a file")
    folder = beside.path.parent if beside.path else Path()
    return folder / name, PureWindowsPath(name).name if PureWindowsPath(name).anchor else name


class Files:
    """The files behind one parameter file. Each is read and parsed once, however many sections use it."""

    def __init__(self) -> None:
        self._parsed: dict[Hashable, Any] = {}
        # Also those that could not be read: a case is done again when one of them turns up.
        self.paths: dict[Path, None] = {}
        self.workbooks: dict[Source, Any] = {}

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._parsed:
            try:
                self._parsed[key] = make()
            except ValueError as error:
                self._parsed[key] = error
        if isinstance(self._parsed[key], ValueError):
            raise self._parsed[key].with_traceback(None)
        return self._parsed[key]

    def parse(self, reference: Node, parser: Callable[[bytes, Source], T]) -> tuple[Source, T]:
        """The file that `reference` names, through `parser`. Raises ValueError or InputError."""
        if not isinstance(reference.value, str):
            raise ValueError("this is no file name; write the path of a file")
        path, name = locate(reference.value, reference.source)
        self.paths[path] = None

        def read() -> tuple[Source, T]:
            source, content = read_bytes(path, name)
            return source, parser(content, source)

        return self.once((path, parser), read)
