import os
import shutil

import pytest
from batch.helpers import contents, listed, sections, write_case

from dijkkans.batch import workers
from dijkkans.batch.inputs import ParameterFile


def test_every_file_is_the_same_wherever_input_and_reports_lie(run, tmp_path):
    for place in ("here", "far/away"):
        folder = tmp_path / place
        write_case(folder / "a.yaml", more=sections("1", "2"))
        write_case(folder / "b.yaml", more="sections: b.csv")
        (folder / "b.csv").write_text("section.name;title\nx;one\n")
        write_case(folder / "refused.yaml", more="sections: absent.csv")
        write_case(folder / "twin.yaml")
        write_case(folder / "twin.yml")
    run("here", "--out", "one")
    for file in sorted((tmp_path / "far/away").glob("[abr]*.yaml"), reverse=True):
        run(file, "--out", "deep/down/other")
    run("far/away", "--out", "deep/down/other")
    assert contents(tmp_path / "one") == contents(tmp_path / "deep/down/other")


@pytest.fixture(params=["emptied", "not writable"])
def forgotten(request, run, inputs, cache):
    """Reports of which this machine does not know the input's paths."""
    write_case(inputs / "a.yaml", more=sections("1", "2"))
    write_case(inputs / "b.yaml")
    run(inputs)
    shutil.rmtree(cache)
    if request.param == "not writable":
        cache.touch()


@pytest.mark.usefixtures("forgotten")
def test_without_the_cache_unchanged_cases_are_still_skipped(run, made, inputs, out):
    before = contents(out)
    assert (run(inputs).exit_code, made, contents(out)) == (0, [], before)
    write_case(inputs / "b.yaml", 0.9)
    assert (run(inputs).exit_code, made, listed(out)["b"]) == (0, ["b"], "fail")


@pytest.mark.usefixtures("forgotten")
def test_without_the_cache_no_report_passes_for_current(run, inputs, out):
    (inputs / "b.yaml").unlink()
    run(write_case(inputs / "a.yaml", more=sections("1")))
    assert listed(out) == {"a/1": "pass", "b": "outdated"}
    assert (out / "_outdated/a/2.html").exists()
    run(inputs)
    assert listed(out) == {"a/1": "pass"}
    assert (out / "_outdated/b.html").exists()


def test_a_folder_that_was_put_back_from_a_copy_is_not_taken_for_current(run, inputs, out, tmp_path):
    a = write_case(inputs / "a.yaml")
    write_case(inputs / "b.yaml")
    run(inputs)
    shutil.copytree(out, tmp_path / "copy")
    write_case(inputs / "b.yaml", 0.9)
    run(inputs)
    shutil.copytree(tmp_path / "copy", out, dirs_exist_ok=True)
    run(a)
    assert listed(out) == {"a": "pass", "b": "outdated"}
    run(inputs)
    assert listed(out) == {"a": "pass", "b": "fail"}


@pytest.mark.skipif(os.name == "nt", reason="a link takes admin rights")
def test_a_link_that_is_pointed_at_another_table_counts_as_a_change(run, inputs, out):
    write_case(inputs / "a.yaml", more="sections: latest.csv")
    for factor, verdict in (("1.6", "pass"), ("0.9", "fail")):
        table = inputs / f"{verdict}.csv"
        table.write_text(f"name;without_overtopping.slip_planes.deep.safety_factor\nx;{factor}")
        (inputs / "latest.csv").unlink(missing_ok=True)
        (inputs / "latest.csv").symlink_to(table)
        run(inputs)
        assert listed(out) == {"a/x": verdict}


@pytest.mark.skipif(os.name == "nt", reason="there are no named pipes among files")
def test_no_command_waits_for_a_pipe(cli, run, inputs, out):
    run(write_case(inputs / "a.yaml"))
    for name in ("in/b.yaml", "in/t.csv", "in/t.stix", "in/t.flox", "in/t.html", "reports/c.json"):
        os.mkfifo(name)
    write_case(inputs / "c.yaml", more="sections: t.csv")
    (inputs / "d.yaml").write_text("method: STBI\ncross_section: t.stix\nwith_overtopping.hydra_nl: t.html")
    (inputs / "e.yaml").write_text("method: piping\nscenarios: [{flox: t.flox}]")
    for done in (cli("check", inputs), run(inputs)):
        assert done.stderr.count("is a pipe or a device") == 5
    assert cli("verify", out).exit_code == cli("diff", out, out).exit_code == 0
    assert cli("verify", "reports/c.json").exit_code == 2
    assert cli("diff", "reports/a.json", "reports/c.json").exit_code == 2
    assert cli("run", inputs, "--template", "reports/c.json").exit_code == 2


def test_a_refused_case_has_left_the_overview_before_a_kill_could_come(run, inputs, out, monkeypatch):
    run(write_case(inputs / "a.yaml"))
    write_case(inputs / "a.yaml", "much")
    write_case(inputs / "b.yaml")
    meanwhile = []
    monkeypatch.setattr(workers, "_render", lambda job: meanwhile.append(listed(out)) or "killed")
    run(inputs)
    assert meanwhile == [{"a": "refused", "b": "outdated"}]


@pytest.mark.parametrize("earlier", [{}, {"a": "outdated"}])
def test_ctrl_c_while_the_input_is_read_leaves_an_honest_overview(run, inputs, out, monkeypatch, earlier):
    def interrupt(file):
        raise KeyboardInterrupt

    if earlier:
        run(write_case(inputs / "a.yaml"))
    monkeypatch.setattr(ParameterFile, "entries", interrupt)
    done = run(write_case(inputs / "a.yaml", 0.9))
    assert (done.exit_code, listed(out)) == (130, earlier)
    assert "Interrupted" in done.stderr
