"""The papermill engine that runs a template in this process, without starting a kernel."""

import functools
import logging
import pprint
import re
from typing import Any

import nbformat
from nbformat import NotebookNode
from papermill.engines import Engine, NotebookExecutionManager, papermill_engines
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook
from papermill.translators import PythonTranslator, papermill_translators

from dijkkans.render.files import RenderError
from dijkkans.render.shell import fresh_shell

NAME = "dijkkans"


class InProcessEngine(Engine):
    @classmethod
    def execute_managed_notebook(
        cls, nb_man: NotebookExecutionManager, kernel_name: str, **kwargs: Any
    ) -> None:
        position = count = 0
        with fresh_shell() as shell:
            for cell in nb_man.nb.cells:
                position += "injected-parameters" not in cell.metadata.tags
                if cell.cell_type != "code" or not cell.source.strip():
                    continue
                cell.execution_count = count = count + 1
                cell.outputs, error = shell.run(cell.source, count)
                if error is not None:
                    first_line = cell.source.strip().splitlines()[0][:80]
                    raise RenderError(
                        f"cell {position} of the template (`{first_line}`) failed with "
                        f"{type(error).__name__}: {error}"
                    ) from error


class _Literals(PythonTranslator):
    """Writes parameters the same way whether or not a code formatter is installed."""

    @classmethod
    def codify(cls, parameters: dict[str, Any], comment: str = "Parameters") -> str:
        lines = [
            f"{name} = {pprint.pformat(value, width=100, sort_dicts=False)}"
            for name, value in parameters.items()
        ]
        return "\n".join([f"# {comment}", *lines])


papermill_engines.register(NAME, InProcessEngine)
papermill_translators.register(NAME, _Literals)
# It would warn of a template without a parameters cell, once for each case.
logging.getLogger("papermill").setLevel(logging.ERROR)


@functools.lru_cache(maxsize=8)
def _read(template: str) -> NotebookNode:
    try:
        notebook = nbformat.reads(template.removeprefix("\ufeff"), as_version=4)
        nbformat.validate(notebook)
    except Exception as error:  # nbformat lets through whatever the malformed JSON causes.
        reason = str(error).splitlines()[0][:120]
        raise RenderError(
            f"the template is not a notebook ({reason}); save it from Jupyter as .ipynb"
        ) from None
    tagged = any("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    if not tagged and re.search(r"^case\s*=(?!.*\bcase\b)", code, re.MULTILINE):
        # papermill would put the case above the template's own `case = ...`, which would then win.
        raise RenderError(
            "the template has no cell tagged `parameters`; add that tag to the cell that sets case and language"
        )
    return load_notebook_node(notebook)


def execute(template: str, parameters: dict[str, Any]) -> NotebookNode:
    """Run the text of a notebook. The result holds no clock, path or random id."""
    # These are the steps of `papermill.execute_notebook`, which would also serialise the notebook twice.
    names = {"kernel_name": NAME, "engine_name": NAME}
    notebook = parameterize_notebook(
        nbformat.from_dict(_read(template)), parameters, language="python", **names
    )
    notebook = papermill_engines.execute_notebook_with_engine(nb=notebook, progress_bar=False, **names)
    del notebook.metadata["papermill"]
    notebook.metadata.setdefault(
        "kernelspec", {"name": "python3", "display_name": "Python 3", "language": "python"}
    )
    for number, cell in enumerate(notebook.cells, start=1):
        cell.id = f"cell-{number}"
        del cell.metadata["papermill"]
    return notebook
