"""What the HTML and the PDF exporter share."""

from importlib.resources import files
from typing import Any

from math_core import LatexError
from nbconvert.exporters.exporter import Exporter
from nbformat import NotebookNode

from dijkkans.render.files import RenderError
from dijkkans.render.outline import Document, document


def template_text(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


class ReportExporter(Exporter):
    """An nbconvert exporter that writes a notebook's `Document`."""

    default_preprocessors: Any = ()

    def write(self, report: Document) -> Any:
        raise NotImplementedError

    def from_notebook_node(self, nb: NotebookNode, resources: Any = None, **kw: Any) -> tuple[Any, Any]:
        # The base class copies and validates the whole notebook, which only preprocessors need.
        if any(preprocessor.enabled for preprocessor in self._preprocessors):
            nb, resources = super().from_notebook_node(nb, resources, **kw)
        try:
            return self.write(document(nb)), self._init_resources(resources)
        except LatexError as error:
            raise RenderError(f"a formula in the template is not valid LaTeX: {error}") from None
