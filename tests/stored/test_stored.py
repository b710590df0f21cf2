"""Reports as earlier releases stored them. Never renew these files: add a folder for a new format."""

from pathlib import Path

import pytest
from typer.testing import CliRunner

from dijkkans.cli import app
from dijkkans.version import FORMAT

HERE = Path(__file__).parent


def test_every_format_has_its_reports():
    assert {path.name for path in HERE.glob("format-*")} == {f"format-{n}" for n in range(1, FORMAT + 1)}


@pytest.mark.parametrize("path", sorted(HERE.glob("format-*/*")), ids=lambda path: path.name)
def test_a_stored_report_still_holds(path):
    outcome = CliRunner().invoke(app, ["verify", str(path)])
    assert outcome.exit_code == 0, outcome.output
