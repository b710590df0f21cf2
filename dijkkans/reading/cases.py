"""A parameter file or a mapping to its cases."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dijkkans.methods import Method
from dijkkans.methods.case import Case
from dijkkans.reading import limits
from dijkkans.reading.errors import Fault, InputError, listing
from dijkkans.reading.files import decode, read_bytes
from dijkkans.reading.keys import known, overlay, spelled_out, tidy
from dijkkans.reading.tree import Node, Source, tree_of
from dijkkans.reading.validation import validate
from dijkkans.reading.yaml_text import parse_yaml


@dataclass(frozen=True)
class Entry:
    """One case of a parameter file, or why it was refused."""

    name: str
    source: str
    section: str | None
    case: Case | None
    error: InputError | None
    files: tuple[Path, ...] = ()


def load(source: str | os.PathLike[str] | Mapping[str, Any] | Case, section: str | None = None) -> Case:
    """The case in a parameter file or a mapping. `section` chooses one from a file with `sections:`."""
    if isinstance(source, Case):
        return source
    entries = (
        list(_entries(tree_of(source, Source()), "")) if isinstance(source, Mapping) else read_cases(source)
    )
    chosen = [entry for entry in entries if section is None or entry.section in (None, str(section))]
    if len(chosen) != 1:
        message = f"choose one section with section=; it holds {listing(entry.name for entry in entries)}"
        raise InputError(Fault(entries[0].source, "", "sections", message))
    if chosen[0].case is None:
        raise chosen[0].error or InputError()
    return chosen[0].case


def read_cases(path: str | os.PathLike[str]) -> list[Entry]:
    """Every case of a parameter file. A refusal is an entry with an `error`, never an exception."""
    path = Path(path)
    try:
        source, content = read_bytes(path, path.name, limits.PARAMETER_FILE_BYTES)
        return list(_entries(parse_yaml(decode(content, source), source), path.stem))
    except ValueError as error:
        error = error if isinstance(error, InputError) else Source(path.name).error(str(error))
        return [Entry(path.stem, path.name, None, None, error, (path,))]


def _entries(root: Node, stem: str) -> Iterator[Entry]:
    if not isinstance(root.value, dict):
        raise root.source.error("this holds no keys with values; start from `dijkkans new METHOD`")
    values = dict(root.value)
    sections = values.pop("sections", None)
    given = root.get("method") or root
    try:
        method = Method.parse(given.value if given is not root else "")
    except ValueError as error:
        raise InputError(given.fault_at(("method",), str(error))) from None
    model = method.module.Case
    base = tidy(root.holding(values | {"method": given.holding(method.value)}), model)
    trees: list[tuple[str | None, Node]] = [(None, base)]
    if sections and isinstance(sections.value, list):
        tops = [tidy(item, model) for item in sections.value]
        trees = [
            (str((top.get("section", "name") or Node(n, Source())).value), overlay(base, top))
            for n, top in enumerate(tops, 1)
        ]
    files = (root.source.path,) if root.source.path else ()
    for name, tree in trees:
        tree = tree.holding({key: spelled_out(child, key) for key, child in tree.value.items()})
        try:
            yield Entry(
                name or stem, root.source.name, name, validate(model, tree, known(tree, model)), None, files
            )
        except InputError as error:
            yield Entry(name or stem, root.source.name, name, None, error, files)


def parameter_files(folder: str | os.PathLike[str]) -> list[Path]:
    """The parameter files under a folder, sorted, without hidden files and Excel's lock files."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(parent, name) for name in names if not name.startswith((".", "~$"))]
    return sorted((path for path in found if path.suffix.lower() in (".yaml", ".yml")), key=lambda p: p.parts)
