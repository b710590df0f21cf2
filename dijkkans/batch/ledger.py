"""What a report folder remembers between runs: what was written there, and from which files."""

import contextlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import TypeAdapter

from dijkkans.batch.fingerprint import data_digest
from dijkkans.render.files import write_atomically

LEDGER = ".dijkkans.jsonl"


@dataclass(frozen=True, kw_only=True)
class Listed:
    """A case of a parameter file; `clash` says why it may not write its files."""

    stem: str
    name: str
    clash: str = ""


@dataclass(frozen=True, kw_only=True)
class Origin:
    """A parameter file as it was last read. Paths run from the report folder; `base` is its own stem."""

    path: str
    base: str
    inputs: dict[str, str]
    cases: tuple[Listed, ...]

    @property
    def key(self) -> str:
        return f"{self.base} {self.path}"

    @property
    def stamp(self) -> str:
        return data_digest(self.inputs)


@dataclass(frozen=True, kw_only=True)
class Written:
    """The files of one stem, with their hashes by format. Without a fingerprint, they hold an error."""

    stem: str
    origin: str
    stamp: str
    settings: str
    fingerprint: str = ""
    refused: bool = False
    files: dict[str, str] = field(default_factory=dict)


_LINE: TypeAdapter[Origin | Written] = TypeAdapter(Origin | Written)


class Ledger:
    """A journal: each change is appended at once, so a killed run loses none of its finished reports."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / LEDGER
        self.origins: dict[str, Origin] = {}
        self.written: dict[str, Written] = {}
        try:
            self._stored = self._path.read_bytes()
        except OSError:
            self._stored = b""
        for line in self._stored.splitlines():
            # A torn or foreign line only means that its reports are made again.
            with contextlib.suppress(ValueError):
                self._hold(_LINE.validate_python(json.loads(line)))

    def note(self, item: Origin | Written) -> None:
        known = self.origins.get(item.key) if isinstance(item, Origin) else self.written.get(item.stem)
        if item != known:
            self._hold(item)
            self._stored = b""
            # Where this fails, `save` fails too, and says so.
            with contextlib.suppress(OSError), self._path.open("ab") as file:
                file.write(b"\n" + _line(item))

    def save(self) -> None:
        """Rewrite the journal as its outcome, in an order that does not depend on the run."""
        origins = [_line(self.origins[key]) for key in sorted(self.origins)]
        content = b"\n".join([*origins, *(_line(self.written[stem]) for stem in sorted(self.written))])
        if content != self._stored:
            write_atomically({self._path: content})

    def _hold(self, item: Origin | Written) -> None:
        if isinstance(item, Origin):
            self.origins[item.key] = item
        elif all(part not in ("", ".", "..") for part in item.stem.replace("\\", "/").split("/")):
            self.written[item.stem] = item


def _line(item: Origin | Written) -> bytes:
    return json.dumps(vars(item), default=vars).encode()
