import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from report.printed import rendered


def test_the_wheel_runs_outside_the_checkout(parameters, tmp_path):
    (wheel,) = WheelBuilder(str(parameters.parent)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    program = "import sys, dijkkans; dijkkans.render(sys.argv[1], name='case'); print(dijkkans.__file__)"
    case = tmp_path / "case.yaml"
    case.write_bytes((parameters / "wieringen.yaml").read_bytes())
    settings = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", program, case], cwd=tmp_path, env=settings, capture_output=True, check=True
    )
    assert Path(done.stdout.decode().strip()).is_relative_to(tmp_path / "site")
    for kind, data in rendered(case, formats=("html", "pdf")).items():
        assert (tmp_path / "reports" / f"case.{kind}").read_bytes() == data
