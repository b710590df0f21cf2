"""A parameter file as a tree: YAML, or the workbook that `dijkkans new` makes."""

from pathlib import Path
from typing import TYPE_CHECKING

from dijkkans.notation import folded
from dijkkans.reading import limits
from dijkkans.reading.columns import REMARK, Column
from dijkkans.reading.errors import InputError, short
from dijkkans.reading.files import MAIN_SHEET, Files, read_bytes
from dijkkans.reading.grid import letters
from dijkkans.reading.tables import open_table
from dijkkans.reading.tree import Node, Source
from dijkkans.reading.yaml_text import given_twice, parse_yaml

if TYPE_CHECKING:
    from dijkkans.reading.workbook import Workbook


def read_document(path: Path, files: Files) -> Node:
    try:
        source, content = read_bytes(path, path.name, limits.PARAMETER_FILE_BYTES)
    except ValueError as error:
        raise Source(path.name).error(str(error)) from None
    opened = open_table(content, source)
    if isinstance(opened, str):
        if path.suffix.lower() in (".csv", ".tsv"):
            raise source.error("a table is no parameter file; name it in one, as in `sections: file.csv`")
        return parse_yaml(opened, source, strict_numbers=path.suffix.lower() == ".json")
    files.workbooks[source] = opened
    return _main_sheet(opened)


def _main_sheet(book: "Workbook") -> Node:
    """The sheet with a row for each dotted key. Its other columns only explain."""
    sheet = book.find(MAIN_SHEET)
    grid = book.grid(sheet) if sheet else None
    for start, heading in enumerate(grid.rows if grid else ()):
        names = {folded(str(cell)): index for index, cell in heading.cells.items()}
        if grid and {"key", "value"} <= names.keys():
            break
    else:
        raise book.source.error(
            f"a workbook is a parameter file only with a sheet '{MAIN_SHEET}' that has the columns key and value; "
            "start from `dijkkans new METHOD`, or name this table in a YAML file"
        )
    values: dict[str, Node] = {}
    for row in grid.rows[start + 1 :]:
        key = str(row.cells.get(names["key"], ""))
        if names["value"] not in row.cells or key.startswith(REMARK):
            continue
        value = row.cells[names["value"]]
        place = Node(None, book.source, grid.where(row.number, names["value"]))
        if not key:
            message = f"'{short(value)}' has no key; write one in column {letters(names['key'])}"
            raise InputError(place.fault_at((), message))
        if node := Column(tuple(key.split("."))).node(value, place):
            values[key] = given_twice(values[key], node) if key in values else node
    return Node(values, book.source, f"sheet {sheet}")
