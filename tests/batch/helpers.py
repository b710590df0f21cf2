import json
import textwrap

CASE = """\
method: macro_stability
title: {title}
trajectory: {{lower_limit: 1/3000, length: 3000}}
schematisation_factor: 1.1
without_overtopping: {{slip_planes: [{{name: deep, model: uplift_van, safety_factor: {factor}}}]}}
with_overtopping: {{overtopping_probability: 1e-8}}
"""


def write_case(path, factor=1.6, more="", title="Test"):
    """A case that passes with a factor of 1.6 and fails with 0.9."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(CASE.format(factor=factor, title=json.dumps(title)) + more, encoding="utf-8")
    return path


def sections(*names):
    return "sections:\n" + "".join(f"  - section: {{name: {json.dumps(name)}}}\n" for name in names)


def write_template(path, code=""):
    """The smallest report, so that these tests are about the batch."""
    body = """
        import dijkkans
        from dijkkans.report import Report
        case = dijkkans.load(case)
        report = Report(case, dijkkans.assess(case), language)
        report.title()
        report.colophon()
    """
    sources = ["case = None\nlanguage = 'nl'", textwrap.dedent(body), textwrap.dedent(code)]
    cells = [
        {"cell_type": "code", "id": f"c{n}", "source": source, "outputs": [], "execution_count": None}
        | {"metadata": {"tags": [] if n else ["parameters"]}}
        for n, source in enumerate(sources)
    ]
    path.write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}))
    return path


def contents(folder):
    """Every file by its path."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def listed(out):
    """The overview's standing per case."""
    from bs4 import BeautifulSoup

    rows = BeautifulSoup((out / "index.html").read_bytes(), "html.parser").select("tbody tr")
    return {row.th["data-sort"]: row["data-standing"] for row in rows}


def stored(path):
    return json.loads(path.read_bytes())
