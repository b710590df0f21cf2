"""Where the templates are: the page's and the PDF's in this folder, the notebooks one level up."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[2]


def template_path(method: str) -> Path:
    """A method's notebook: inside the installed package, or beside the package in a checkout."""
    installed = _PACKAGE / "notebooks"
    return (installed if installed.is_dir() else _PACKAGE.parent / "notebooks") / f"{method}.ipynb"
